// The operations of a formula that can fail or run away, with their checks.
#pragma once

#include <functional>

#include "liestep/formula.hpp"

namespace liestep::detail {

/// In lower case, or as Mathematica spells it.
bool is_builtin_function(const std::string& name);
const std::vector<std::string>& builtin_function_names();
/// `as_written` puts numbers for stand-ins, where a function needs the sign of its argument.
ex apply_builtin_function(const std::string& name, const std::vector<ex>& arguments,
                          const std::function<ex(const ex&)>& as_written = std::identity());

/// -1 for a negative number, whose odd root is minus that of its size; else 1.
int odd_root_sign(const ex& radicand);

/// base^exponent for a rational exponent.
ex checked_power(const ex& base, const ex& exponent);

}  // namespace liestep::detail
