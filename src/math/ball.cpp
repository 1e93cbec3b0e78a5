#include "math/ball.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/limits.hpp"
#include "base/work.hpp"
#include "math/algebraic.hpp"
#include "math/convert.hpp"
#include "math/grouping.hpp"
#include "math/mention.hpp"
#include "math/radicals.hpp"

namespace liestep::detail {

using GiNaC::ex_to;
using GiNaC::is_a;

Ball::Ball(const Rational& value, long precision) : precision_(precision) {
  acb_set_fmpq(get(), value.get(), precision);
}

Ball::Ball(std::complex<double> value, long precision) : precision_(precision) {
  acb_set_d_d(get(), value.real(), value.imag());
}

Ball::Ball(const acb_struct* value, long precision) : precision_(precision) {
  acb_set(get(), value);
}

int Ball::sign() const { return arb_sgn_nonzero(&value_.real); }

Ball Ball::real() const {
  Ball result = *this;
  arb_zero(&result.value_.imag);
  return result;
}

Ball Ball::imag() const {
  Ball result = *this;
  acb_div_onei(result.get(), get());
  return result.real();
}

Ball Ball::midpoint() const {
  Ball result = *this;
  acb_get_mid(result.get(), get());
  return result;
}

std::complex<double> Ball::to_complex() const {
  return {arf_get_d(&value_.real.mid, ARF_RND_NEAR), arf_get_d(&value_.imag.mid, ARF_RND_NEAR)};
}

ex Ball::to_exact() const {
  Rational real;
  Rational imaginary;
  arf_get_fmpq(real.get(), &value_.real.mid);
  arf_get_fmpq(imaginary.get(), &value_.imag.mid);
  return to_numeric(real) + GiNaC::I * to_numeric(imaginary);
}

Ball Ball::map(void (*function)(acb_struct*, const acb_struct*, slong)) const {
  Ball result = *this;
  function(result.get(), get(), precision_);
  return result;
}

Ball abs(const Ball& a) {
  Ball result = a.real();
  acb_abs(&result.value_.real, a.get(), a.precision_);
  return result;
}

double log10(const Ball& value) { return value.map(acb_log).to_double() / std::log(10.0); }

Ball root(Ball radicand, ulong index) {
  acb_root_ui(radicand.get(), radicand.get(), index, radicand.precision());
  return radicand;
}

Ball apply_function(const std::string& name, const Ball& argument) {
  static const std::map<std::string, void (*)(acb_struct*, const acb_struct*, slong)> functions{
      {"exp", acb_exp},   {"log", acb_log},   {"sin", acb_sin},   {"cos", acb_cos},
      {"tan", acb_tan},   {"sinh", acb_sinh}, {"cosh", acb_cosh}, {"tanh", acb_tanh},
      {"atan", acb_atan}, {"asin", acb_asin}, {"acos", acb_acos}, {"sign", acb_sgn}};
  if (name == "abs") return abs(argument);
  if (!functions.contains(name)) {
    throw input_error(fmt::format("the function {} cannot be evaluated here", name));
  }
  return argument.map(functions.at(name));
}

namespace {

Ball evaluate_power(const ex& formula, long precision, const BallValues& values) {
  const ex exponent = formula.op(1);
  Ball base = evaluate(formula.op(0), precision, values);
  // A negative number that was reached through complex ones lies on the cut, and its ball on both
  // sides at every precision.
  const bool straddles = !base.is_real() && base.sign() < 0 && base.imag().contains_zero();
  if (straddles && is_radical(formula) && is_algebraic_number(formula.op(0)) &&
      is_real_number(formula.op(0))) {
    base = base.real();
  }
  if (!exponent.info(GiNaC::info_flags::rational)) {
    return pow(base, evaluate(exponent, precision, values));
  }
  const Rational power = to_rational(exponent);
  base = root(std::move(base), fmpz_get_ui(power.denominator().get()));
  acb_pow_fmpz(base.get(), base.get(), power.numerator().get(), precision);
  return base;
}

}  // namespace

Ball evaluate(const ex& formula, long precision, const BallValues& values) {
  if (is_a<GiNaC::numeric>(formula)) {
    const auto& number = ex_to<GiNaC::numeric>(formula);
    Ball result(to_rational(number.imag()), precision);
    acb_mul_onei(result.get(), result.get());
    return result + Ball(to_rational(number.real()), precision);
  }
  if (is_a<GiNaC::add>(formula)) {
    Ball sum;
    for (const ex& term : formula) sum += evaluate(term, precision, values);
    return sum;
  }
  if (is_a<GiNaC::mul>(formula)) {
    Ball product = 1;
    for (const ex& factor : formula) product *= evaluate(factor, precision, values);
    return product;
  }
  if (is_a<GiNaC::power>(formula)) return evaluate_power(formula, precision, values);
  if (is_guard(formula) || is_group(formula)) return evaluate(formula.op(0), precision, values);
  if (formula.is_equal(GiNaC::Pi)) {
    Ball pi(Rational(), precision);
    acb_const_pi(pi.get(), precision);
    return pi;
  }
  if (is_root_of(formula)) return enclose_root(formula, precision);
  if (is_a<GiNaC::function>(formula)) {
    return apply_function(ex_to<GiNaC::function>(formula).get_name(),
                          evaluate(formula.op(0), precision, values));
  }
  const auto found = values.find(formula);
  if (found != values.end()) return found->second;
  if (!is_a<GiNaC::symbol>(formula)) throw input_error("this kind of formula has no value");
  throw input_error(fmt::format("a number is needed, but {} has no value",
                                ex_to<GiNaC::symbol>(formula).get_name()));
}

Ball approximate(const ex& number, long bits) {
  constexpr long most_cancellation = 1L << 20;
  bool may_be_zero = true;
  for (long extra = 32; extra <= most_cancellation; extra *= 4) {
    Ball value = evaluate(number, bits + extra);
    if (value.is_finite() && value.accuracy() >= bits) return value;
    if (may_be_zero && value.contains_zero() && vanishes(number)) return {};
    may_be_zero = may_be_zero && !value.contains_zero();
  }
  throw limit_error(fmt::format("cannot tell {} from zero or from a pole", mention(number)));
}

long doubled(long precision) {
  if (2 * precision > limits::precision) {
    throw limit_error(fmt::format("{} bits do not tell two numbers apart", precision));
  }
  spend(static_cast<double>(precision) * 1e3);
  return 2 * precision;
}

void check_digits(int digits) {
  if (digits < 1 || digits > limits::digits) {
    throw limit_error(fmt::format("digits must be from 1 to {}, not {}", limits::digits, digits));
  }
}

}  // namespace liestep::detail
