#include "scheme/rounding.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formula/spelling.hpp"
#include "math/symbols.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep {

bool is_plain_constant(const Number& number) {
  const GiNaC::numeric denominator = number.value.denom();
  const long halvings = denominator.int_length() - 1;
  // More zeros at its end, as in 0.50000, tell of a table's digits.
  return denominator == GiNaC::numeric(2).power(halvings) && number.places - halvings <= 2;
}

std::vector<Standing> standings_of(const std::vector<Rounding::Decimal>& decimals, long fewest) {
  long longest = 0;
  for (const auto& [symbol, number] : decimals) {
    if (!is_plain_constant(number)) longest = std::max(longest, number.significant_digits);
  }
  // One that is much shorter than the longest was chosen, as a free parameter is.
  const long shortest_rounded = std::clamp((7 * longest + 9) / 10, fewest, 8L);
  std::optional<long> coarsest;
  for (const auto& [symbol, number] : decimals) {
    if (is_plain_constant(number) || number.significant_digits < shortest_rounded) continue;
    coarsest = std::min(coarsest.value_or(number.places), number.places);
  }
  std::vector<Standing> standings;
  for (const auto& [symbol, number] : decimals) {
    const bool whole = is_plain_constant(number) && number.value.is_integer();
    const bool rounded = coarsest && number.places >= *coarsest;
    const bool doubtful = number.significant_digits >= fewest || number.places >= 3;
    const bool padded = coarsest && !is_plain_constant(number);
    standings.push_back(whole      ? Standing::exact
                        : rounded  ? Standing::rounded
                        : doubtful ? Standing::doubtful
                        : padded   ? Standing::padded
                                   : Standing::exact);
  }
  return standings;
}

bool has_rounded_decimals(const Scheme& scheme) {
  return scheme.rounding &&
         std::ranges::count(standings_of(scheme.rounding->decimals), Standing::rounded) != 0;
}

GiNaC::numeric last_unit(const Number& number) {
  const long unvouched = number.marked_digits == 0
                             ? 0
                             : std::max(0L, number.significant_digits - number.marked_digits);
  return GiNaC::numeric(10).power(unvouched - number.places);
}

long precision_for(const std::vector<Rounding::Decimal>& decimals) {
  long longest = 0;
  for (const auto& [symbol, number] : decimals) {
    longest = std::max({longest, number.significant_digits, number.places});
  }
  return bits_for_digits(longest) + 100;
}

std::string spelling_of(const Number& number) {
  return to_decimal(number.value, static_cast<int>(number.significant_digits));
}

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
