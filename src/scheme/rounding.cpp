#include "scheme/rounding.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formula/parser.hpp"
#include "formula/spelling.hpp"
#include "math/symbols.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

class DecimalRecorder : public Vocabulary {
 public:
  ex decimal(const Number& number) override { return rounding.stand_in(number); }
  Rounding rounding;
};

}  // namespace

ex Rounding::stand_in(const Number& number) {
  // A symbol for the 2.0 of sqrt(2.0) would only make the formula too large to work with.
  if (is_plain_constant(number) && number.value.is_integer()) return number.value;
  const auto [entry, added] = places.try_emplace(number.value, decimals.size());
  if (added) decimals.push_back({symbol(fmt::format("#{}", entry->second)), number});
  Decimal& known = decimals[entry->second];
  if (number.places > known.number.places) known.number = number;
  return known.symbol;
}

GiNaC::exmap Rounding::values() const {
  GiNaC::exmap result;
  for (const Decimal& decimal : decimals) result[decimal.symbol] = decimal.number.value;
  return result;
}

std::shared_ptr<const Rounding> Rounding::without_unused() const {
  GiNaC::exset used;
  const auto note = [&](const ex& weight) {
    for (const ex& each : symbols_of(weight)) used.insert(each);
    return weight;
  };
  auto result = std::make_shared<Rounding>();
  result->steps = map_weights(steps, note);
  result->processor = map_weights(processor, note);
  for (const Decimal& decimal : decimals) {
    if (!used.contains(decimal.symbol)) continue;
    result->places[decimal.number.value] = result->decimals.size();
    result->decimals.push_back(decimal);
  }
  return result->decimals.empty() ? nullptr : result;
}

std::shared_ptr<const Rounding> Rounding::of_kernel() const {
  return Rounding{decimals, steps, {}, places}.without_unused();
}

Scheme with_stand_ins(const Scheme& scheme, const GiNaC::exmap& values) {
  const auto given = [&](const Steps& steps) {
    return values.empty() ? steps : substitute(steps, values);
  };
  Scheme result = Scheme::of_steps(scheme.operators(), given(scheme.rounding->steps),
                                   given(scheme.rounding->processor));
  result.prints_steps = scheme.prints_steps;
  return result;
}

Scheme scheme_of(const std::vector<std::string>& operators, Rounding rounding) {
  const GiNaC::exmap values = rounding.values();
  Scheme scheme = Scheme::of_steps(operators, substitute(rounding.steps, values),
                                   substitute(rounding.processor, values));
  if (!values.empty()) scheme.rounding = std::make_shared<Rounding>(std::move(rounding));
  return scheme;
}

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

Scheme rounded_scheme(const Scheme& family, const BallValues& values, int digits) {
  const Ball noise(Rational(1, pow(Integer(10), digits + 4)), 64);
  const long precision = 2 * bits_for_digits(digits) + 128;  // near a pole, digits cancel
  BallValues centres;
  for (const auto& [symbol, value] : values) {
    centres[symbol] = Ball(value.midpoint().get(), precision);
  }
  DecimalRecorder recorder;
  const auto round = [&](const ex& weight) -> ex {
    if (is_constant(weight)) return weight;
    Ball value = evaluate(weight, precision, centres);
    if ((abs(value.imag()) - noise).sign() < 0) value = value.real();
    if ((abs(value) - noise).sign() < 0) return 0;
    const Source text(to_decimal(value, digits), "");
    return parse_formula(text, text.all(), recorder);
  };
  Rounding& rounding = recorder.rounding;
  if (family.prints_steps) rounding.processor = map_weights(family.processor(), round);
  rounding.steps =
      map_weights(family.prints_steps ? family.steps() : steps_of(family.factors()), round);
  Scheme result = scheme_of(family.operators(), std::move(rounding));
  result.prints_steps = family.prints_steps;
  return result;
}

}  // namespace liestep::detail
