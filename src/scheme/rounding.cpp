#include "scheme/rounding.hpp"

#include <fmt/format.h>

#include "math/symbols.hpp"
#include "print/formula.hpp"
#include "print/scheme_text.hpp"

namespace liestep {

void check_table_digits(int digits) {
  check_digits(digits);
  if (digits < 4) throw input_error("a table needs 4 digits or more to keep its order");
}

Number round_decimal(const GiNaC::numeric& value, int digits) {
  const Source text(to_decimal(GiNaC::abs(value), digits), "");
  Number number = Scanner(text, text.all()).number();
  if (value.is_negative()) number.value = -number.value;
  return number;
}

Scheme rounded_scheme(const std::vector<Factor>& factors, const BallValues& values, int digits) {
  const Ball noise(Rational(1, pow(Integer(10), digits + 4)), 64);
  const long precision = 2 * bits_for_digits(digits) + 128;  // near a pole, digits cancel
  BallValues centres;
  for (const auto& [symbol, value] : values) {
    centres[symbol] = Ball(value.midpoint().get(), precision);
  }
  const auto spell = [&](const ex& coefficient) {
    if (is_constant(coefficient)) return to_string(coefficient);
    Ball value = evaluate(coefficient, precision, centres);
    if ((abs(value.imag()) - noise).sign() < 0) value = value.real();
    return (abs(value) - noise).sign() < 0 ? "0" : to_decimal(value, digits);
  };
  return parse_scheme(
      fmt::format("{}", fmt::join(factor_texts(factors, Notation::plain, spell), " ")), "");
}

}  // namespace liestep
