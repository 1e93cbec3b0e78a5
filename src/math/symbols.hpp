#pragma once

#include <string>
#include <vector>

#include "liestep/formula.hpp"

namespace liestep::detail {

using liestep::symbols_of;

std::string name_of(const ex& symbol);
std::vector<std::string> names_of(const std::vector<ex>& symbols);
/// Alphabetical, but with runs of digits compared as numbers.
bool natural_less(const std::string& a, const std::string& b);
std::vector<ex> symbols_of(const std::vector<ex>& formulas);
bool contains(const std::vector<ex>& formulas, const ex& formula);
bool is_constant(const ex& formula);

/// Substitution for symbols. Throws input_error where it divides by zero.
ex substitute(const ex& formula, const GiNaC::exmap& values);

}  // namespace liestep::detail
