#include "formula/aliases.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"
#include "formula/functions.hpp"
#include "formula/source.hpp"
#include "math/algebraic.hpp"

namespace liestep::detail {
namespace {

std::string meaning_of_stem(const std::string& stem) {
  if (stem == "pow") return "power";
  if (stem == "fabs") return "abs";
  if (stem == "fraction") return "rational";
  if (stem == "cmplx") return "complex";
  if (stem == "conjg" || stem == "conjugate") return "conj";
  const bool own = is_one_of(stem, {"complex", "conj", "factorial", "inv"});
  return own || is_builtin_function(stem) ? stem : "";
}

// C marks the precision after a function's name, and Fortran before it: sqrtf, dsqrt, csqrtl.
std::string meaning_of_alias(const std::string& name) {
  const std::string lower = lower_case(name);
  if (is_one_of(lower, {"dble", "real", "float", "double", "float32", "float64", "big", "bigfloat",
                        "mpf"})) {
    return "cast";
  }
  if (lower.size() < 3) return "";
  for (const size_t before : {0, 1}) {
    for (const size_t after : {0, 1}) {
      if (before == 1 && !is_one_of(lower.front(), "dcqz")) continue;
      if (after == 1 && !is_one_of(lower.back(), "flq")) continue;
      std::string meaning = meaning_of_stem(lower.substr(before, lower.size() - before - after));
      if (!meaning.empty()) return meaning;
    }
  }
  return "";
}

ex checked_factorial(const ex& n) {
  if (!n.info(GiNaC::info_flags::nonnegint)) {
    throw input_error("a factorial needs a whole number that is not negative");
  }
  if (GiNaC::ex_to<GiNaC::numeric>(n) > limits::exponent) {
    throw limit_error(fmt::format("a factorial may have {} factors at most", limits::exponent));
  }
  return GiNaC::factorial(GiNaC::ex_to<GiNaC::numeric>(n));
}

}  // namespace

bool is_library_name(std::string_view name) {
  return is_one_of(name, {"np", "numpy", "jnp", "math", "cmath", "mp", "mpmath", "sp", "sympy",
                          "scipy", "torch", "std", "Math", "Base"});
}

bool is_function_alias(const std::string& name) {
  return !is_builtin_function(name) && !meaning_of_alias(name).empty();
}

ex apply_function(const std::string& name, std::vector<ex> arguments,
                  const std::function<ex(const ex&)>& as_written) {
  const std::string meaning = meaning_of_alias(name);
  if (meaning == "power" && arguments.size() == 2) arguments[1] = as_written(arguments[1]);
  if (is_builtin_function(name)) return apply_builtin_function(name, arguments, as_written);
  if (is_builtin_function(meaning)) return apply_builtin_function(meaning, arguments, as_written);
  if (meaning == "complex" && arguments.size() == 2) return arguments[0] + GiNaC::I * arguments[1];
  if (meaning == "cast" && arguments.size() == 1 && has_complex_part(as_written(arguments[0]))) {
    throw input_error(name + " is read as a change of type, and takes only a real number");
  }
  if (arguments.size() != 1) throw input_error(name + " has too many arguments");
  if (meaning == "factorial") return checked_factorial(as_written(arguments[0]));
  if (meaning == "inv") return checked_power(arguments[0], -1);
  if (meaning == "complex" || meaning == "cast") return arguments[0];
  // With a root of a negative or complex number, to turn the sign of I is not to conjugate.
  const ex left_open = GiNaC::conjugate_function(GiNaC::wild()).hold();
  ex turned = arguments[0].conjugate();
  if (turned.has(left_open)) {
    ex number = as_written(arguments[0]).conjugate();
    if (!number.has(left_open)) return number;
    throw input_error("write this conjugate out");
  }
  return turned;
}

std::optional<ex> code_constant(std::string_view name) {
  if (name == "M_PI") return GiNaC::Pi;
  if (name == "M_SQRT2") return checked_power(2, GiNaC::numeric(1, 2));
  if (name == "M_SQRT1_2") return checked_power(2, GiNaC::numeric(-1, 2));
  return {};
}

ex mathematica_root(const ex& polynomial, const ex& index) {
  if (!index.info(GiNaC::info_flags::posint)) throw input_error("Root counts its roots from 1");
  try {
    return apply_builtin_function("CRootOf", {polynomial, index - 1});
  } catch (const input_error& problem) {
    throw input_error(fmt::format("Root[p, k] is read as the real root CRootOf(p, k - 1), and {}",
                                  problem.what()));
  }
}

bool is_imaginary_suffix(std::string_view suffix) {
  return is_one_of(suffix, {"j", "J", "i", "im", "if", "il"});
}

bool is_precision_suffix(std::string_view suffix) {
  return is_one_of(suffix, {"f", "F", "l", "L", "Q", "f0", "q0", "Q0", "f32", "f64", "f128"});
}

}  // namespace liestep::detail
