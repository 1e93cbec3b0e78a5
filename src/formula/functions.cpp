#include "formula/functions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/limits.hpp"
#include "formula/formula_size.hpp"
#include "formula/source.hpp"
#include "math/algebraic.hpp"
#include "math/radicals.hpp"
#include "math/symbols.hpp"

namespace liestep::detail {
namespace {

using GiNaC::numeric;

std::string standard_name(const std::string& name) {
  std::string lower = lower_case(name);
  if (lower.starts_with("arc")) return "a" + lower.substr(3);
  if (lower == "ln") return "log";
  return lower == "cuberoot" ? "cbrt" : lower;
}

// CRootOf(polynomial, k): real root number k, from 0 and rising.
ex real_root(const ex& polynomial, const ex& index) {
  const std::vector<ex> variables = symbols_of(polynomial);
  if (variables.size() != 1 || !polynomial.is_polynomial(variables[0]) ||
      polynomial.degree(variables[0]) > limits::radical_index ||
      !polynomial.expand().info(GiNaC::info_flags::rational_polynomial)) {
    throw input_error(
        fmt::format("CRootOf needs a polynomial in one variable, with rational "
                    "coefficients and of degree {} at most",
                    limits::radical_index));
  }
  const Fraction value = to_fraction(polynomial);
  if (value.numerator().bits() > 4096) throw limit_error("this polynomial's numbers are too long");
  if (value.is_rational() ||
      !gcd(value.numerator(), value.numerator().derivative(0)).is_constant()) {
    throw input_error("CRootOf needs a polynomial with roots, none of them repeated");
  }
  const std::vector<ex> roots = real_roots(polynomial, variables[0]);
  if (!index.info(GiNaC::info_flags::nonnegint) ||
      GiNaC::ex_to<numeric>(index) >= numeric(roots.size())) {
    throw input_error(
        fmt::format("the polynomial has {} real roots, numbered from 0", roots.size()));
  }
  return roots[static_cast<size_t>(GiNaC::ex_to<numeric>(index).to_long())];
}

ex transcendental(const std::string& name, const ex& argument) {
  if (is_constant(argument) && !(std::abs(evaluate(argument, 64).to_complex()) <= 1e4)) {
    throw limit_error(fmt::format("the argument of {} may be 10000 at most in size", name));
  }
  try {
    return GiNaC::function(GiNaC::function::find_function(name, 1), argument);
  } catch (const std::domain_error&) {
    throw input_error(fmt::format("{} has a pole here", name));
  }
}

}  // namespace

const std::vector<std::string>& builtin_function_names() {
  static const std::vector<std::string> names{"sqrt", "cbrt", "exp",      "log",   "sin",    "cos",
                                              "tan",  "sinh", "cosh",     "tanh",  "asin",   "acos",
                                              "atan", "abs",  "rational", "power", "crootof"};
  return names;
}

bool is_builtin_function(const std::string& name) {
  return std::ranges::count(builtin_function_names(), standard_name(name)) != 0;
}

int odd_root_sign(const ex& radicand) {
  return is_constant(radicand) && is_real_number(radicand) && sign_of(radicand) < 0 ? -1 : 1;
}

ex apply_builtin_function(const std::string& name, const std::vector<ex>& arguments,
                          const std::function<ex(const ex&)>& as_written) {
  const std::string standard = standard_name(name);
  const size_t count =
      standard == "rational" || standard == "power" || standard == "crootof" ? 2 : 1;
  if (arguments.size() != count) {
    throw input_error(
        fmt::format("{} takes {}", name, count == 1 ? "one argument" : "two arguments"));
  }
  const ex& x = arguments[0];
  if (standard == "rational") return x * checked_power(arguments[1], -1);
  if (standard == "power") return checked_power(x, arguments[1]);
  if (standard == "crootof") return real_root(x, arguments[1]);
  if (standard == "sqrt") return checked_power(x, numeric(1, 2));
  const bool real = is_algebraic_number(x) && is_real_number(x);
  if (standard == "abs" && real) return x * sign_of(x);
  if (standard == "abs" && has_complex_part(x)) return principal_sqrt(x * conjugate_of(x));
  if (standard == "cbrt") {  // the real root, unlike x^(1/3)
    const ex number = as_written(x);
    if (!is_constant(number)) {
      throw input_error(
          "cbrt is the real root of a number; for a symbol write x^(1/3), the principal root");
    }
    const int sign = odd_root_sign(number);
    return sign * checked_power(sign * x, numeric(1, 3));
  }
  if (!is_constant(x)) return transcendental(standard, x);
  const ex angle = simplify(x / GiNaC::I);
  if (standard == "exp" && simplify(angle / GiNaC::Pi).info(GiNaC::info_flags::rational)) {
    return GiNaC::cos(angle) + GiNaC::I * GiNaC::sin(angle);
  }
  return transcendental(standard, simplify(x));
}

ex checked_power(const ex& base, const ex& exponent) {
  check_size(exponent);
  const ex power = simplify(exponent);
  if (!power.info(GiNaC::info_flags::rational)) {
    throw input_error("an exponent must be a rational number; for e^x write exp(x)");
  }
  const auto& value = GiNaC::ex_to<numeric>(power);
  if (value.denom() > limits::radical_index) {
    throw limit_error(fmt::format("a radical's index may be {} at most", limits::radical_index));
  }
  check_size(base, value);
  if (!value.is_positive() && vanishes(base)) {
    throw input_error(value.is_zero() ? "0^0 has no value" : "division by zero");
  }
  return principal_power(base, power);
}

}  // namespace liestep::detail
