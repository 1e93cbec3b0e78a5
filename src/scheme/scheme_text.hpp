#pragma once

#include <functional>

#include "liestep/scheme.hpp"

namespace liestep {

/// Each factor as it stands in a product, with its coefficients spelled by the caller.
std::vector<std::string> factor_texts(const std::vector<Factor>& factors, Notation notation,
                                      const std::function<std::string(const ex&)>& spell);
/// The factors of a scheme. Decimals stay decimals, with the digits that they were given.
std::vector<std::string> factor_texts(const Scheme& scheme, Notation notation);

/// A scheme file that reads back as the same scheme.
std::string scheme_file_text(const Scheme& scheme);

/// The scheme's name, or else its product, shortened.
std::string title_of(const Scheme& scheme);

}  // namespace liestep
