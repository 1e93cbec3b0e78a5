// What programming languages and Mathematica call the functions and constants of a formula.
#pragma once

#include <functional>
#include <optional>

#include "liestep/formula.hpp"

namespace liestep::detail {

/// np, math, std and the like, which may stand before a function.
bool is_library_name(std::string_view name);
/// pow, dsqrt, cbrtl, complex, factorial and the like.
bool is_function_alias(const std::string& name);
/// A built-in function or an alias. `as_written` puts numbers for stand-ins.
ex apply_function(const std::string& name, std::vector<ex> arguments,
                  const std::function<ex(const ex&)>& as_written);
/// The value of M_PI and its kin.
std::optional<ex> code_constant(std::string_view name);
/// Root[polynomial, index], if it is real.
ex mathematica_root(const ex& polynomial, const ex& index);

/// The j of 1j, and the f of 0.5f.
bool is_imaginary_suffix(std::string_view suffix);
bool is_precision_suffix(std::string_view suffix);

}  // namespace liestep::detail
