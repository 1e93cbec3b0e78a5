// The operations of a formula that can fail or run away, with their checks.
#pragma once

#include "liestep/formula.hpp"

namespace liestep {

/// In lower case, or as Mathematica spells it.
bool is_builtin_function(const std::string& name);
const std::vector<std::string>& builtin_function_names();
/// Whether the function needs the sign of its argument, which a rounded decimal hides.
bool needs_exact_argument(const std::string& name);
ex apply_builtin_function(const std::string& name, const std::vector<ex>& arguments);

/// base^exponent for a rational exponent.
ex checked_power(const ex& base, const ex& exponent);

}  // namespace liestep
