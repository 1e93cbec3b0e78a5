#pragma once

#include "liestep/scheme.hpp"

namespace liestep::detail {

/// The scheme with I for i, if i is a factor of its step, as in exp(-i dt T).
Scheme with_imaginary_unit(const Scheme& scheme);

/// The scheme in which h stands where this formula stood. Throws input_error if some coefficient
/// lacks its power of the formula.
Scheme with_named_step(const Scheme& scheme, const std::string& step);

/// The names whose meaning changes when a scheme's common step is taken as h. Where a formula
/// mentions one, the scheme is to stay as it was written.
std::vector<std::string> names_changed_by_step(const Scheme& written, const Scheme& stepped);

}  // namespace liestep::detail
