#include "verify/decimals.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "math/algebraic.hpp"
#include "math/convert.hpp"
#include "math/radicals.hpp"
#include "math/symbols.hpp"
#include "numeric/random.hpp"
#include "numeric/residuals.hpp"

namespace liestep::detail {
namespace {

using GiNaC::numeric;

bool is_power_of_ten(numeric value) {
  if (value < 1) value = value.inverse();
  while (GiNaC::irem(value.numer(), 10).is_zero()) value /= 10;
  return value == 1;
}

// Whether the formula is a product of signs, I, pi, symbols of the scheme and a power of ten.
bool is_unit(const ex& formula) {
  if (GiNaC::is_a<GiNaC::mul>(formula)) return std::all_of(formula.begin(), formula.end(), is_unit);
  if (GiNaC::is_a<numeric>(formula)) {
    const auto& value = GiNaC::ex_to<numeric>(formula);
    return (value.real() * value.imag()).is_zero() &&
           is_power_of_ten(GiNaC::abs(value.real() + value.imag()));
  }
  const ex base = GiNaC::is_a<GiNaC::power>(formula) ? formula.op(0) : formula;
  if (!GiNaC::is_a<GiNaC::symbol>(base)) return base.is_equal(GiNaC::Pi);
  return is_letter(name_of(base)[0]);  // no decimal, and no quantity
}

// Whether the decimal is the whole coefficient of a term, so that it cannot excuse another number.
bool is_whole_coefficient(const ex& decimal, const ex& expanded) {
  const ex terms = GiNaC::is_a<GiNaC::add>(expanded) ? expanded : ex(GiNaC::lst{expanded});
  const auto term =
      std::find_if(terms.begin(), terms.end(), [&](const ex& t) { return t.has(decimal); });
  if (term == terms.end() || !is_unit(*term / decimal)) return false;
  return std::count_if(terms.begin(), terms.end(), [&](const ex& other) {
           const ex ratio = other * decimal / *term;
           return other.has(decimal) ||
                  (ordinary_symbols(ratio).empty() && !has_complex_part(ratio));
         }) == 1;
}

// A table's rule, but a formula may give its numbers to two digits, or a coefficient to one.
std::vector<Standing> standings_in(const std::vector<ex>& sides, const Rounding& rounding) {
  std::vector<Standing> standings = standings_of(rounding.decimals, 2);
  // On the derived side, a coefficient would face the numbers of the other sides.
  const bool others_are_zero =
      std::all_of(sides.begin() + 1, sides.end(), std::mem_fn(&ex::is_zero));
  std::vector<ex> expanded;
  for (size_t i = others_are_zero ? 0 : 1; i < sides.size(); ++i) {
    expanded.push_back(sides[i].expand());
  }
  for (size_t j = 0; j < standings.size(); ++j) {
    const auto& [decimal, number] = rounding.decimals[j];
    if (is_plain_constant(number)) standings[j] = Standing::exact;
    const bool whole = is_plain_constant(number) && number.value.is_integer();
    for (const ex& side : expanded) {
      // The 1.0 of 1.0*x + y is how a program spells 1, but 2.0e3 alone is a value.
      if (whole && GiNaC::is_a<GiNaC::add>(side)) continue;
      if (is_whole_coefficient(decimal, side)) standings[j] = Standing::rounded;
    }
  }
  return standings;
}

// Half a unit, or a whole one before dots. If the decimal is how a double prints, the value was
// first rounded to that double.
numeric radius_of(const Number& number) {
  numeric radius = last_unit(number) / (number.truncated ? 1 : 2);
  if (number.significant_digits < 16 || number.significant_digits > 17) return radius;
  const double nearest = std::strtod(spelling_of(number).c_str(), nullptr);
  if (!std::isnormal(nearest)) return radius;
  for (const std::string& print : {fmt::format("{}", nearest), fmt::format("{:.17g}", nearest)}) {
    if (!parse_formula(print).is_equal(number.value)) continue;
    return radius + exactly(std::nextafter(nearest, HUGE_VAL) - nearest) / 2;
  }
  return radius;
}

// Whether no radicand with symbols is negative there, and no part is beyond what doubles hold.
bool is_in_domain(const ex& formula, const GiNaC::exmap& point) {
  BallValues values;
  for (const auto& [s, value] : point) values[s] = evaluate(value, 128);
  return std::all_of(formula.preorder_begin(), formula.preorder_end(), [&](const ex& part) {
    if (is_constant(part) || !(is_radical(part) || GiNaC::is_a<GiNaC::function>(part))) return true;
    const Ball value = evaluate(part, 128, values);
    return value.is_finite() && std::abs(value.to_complex()) < 1e50 &&
           (value.is_real() || has_complex_part(part));
  });
}

// Formulas in the decimals alone that all vanish if the formula does: its coefficients, or where it
// is no polynomial, its values at more points than there are decimals to fit them.
void add_parts(const ex& formula, const GiNaC::exmap& written, std::vector<ex>& parts) {
  const std::vector<ex> symbols = ordinary_symbols(formula);
  if (symbols.empty()) return parts.push_back(formula);
  const ex expanded = formula.expand();
  const auto x =
      std::ranges::find_if(symbols, [&](const ex& s) { return expanded.is_polynomial(s); });
  if (x != symbols.end()) {
    for (int k = 0; k <= expanded.degree(*x); ++k) add_parts(expanded.coeff(*x, k), written, parts);
    return;
  }
  // Of all sizes and signs, since a radical may be x - 10 on one side and 10 - x on the other.
  constexpr int most_tries = 2000;
  Random random(1);
  size_t wanted = symbols_of(formula).size() + 30;
  for (int tries = 0; tries < most_tries && wanted > 0; ++tries) {
    GiNaC::exmap point;
    for (const ex& s : symbols) {
      const numeric scale = numeric(10).power(std::lround(random.between(-2.5, 4.5)));
      point[s] = scale * numeric(std::lround(random.between(-1e6, 1e6)), 1000003);
    }
    if (!is_in_domain(substitute(formula, written), point)) continue;
    parts.push_back(substitute(formula, point));
    --wanted;
  }
  if (wanted > 0) parts.emplace_back(1);  // nothing shows that it holds
}

// Algebraic numbers give way to close fractions, since one field for them all may be huge.
ex with_fractions(const ex& formula, long bits) {
  if (formula.info(GiNaC::info_flags::crational)) return formula;
  if (is_constant(formula)) return approximate(formula, bits).to_exact();
  if (is_radical(formula)) {
    return principal_power(with_fractions(formula.op(0), bits), formula.op(1));
  }
  GiNaC::pointer_to_map_function_1arg<long> each(with_fractions, bits);
  return formula.map(each);
}

// The claim as conditions on the decimals that may move.
class Fit {
 public:
  Fit(const DecimalClaim& written, const Rounding& rounding, const std::vector<bool>& moves)
      : bits_(precision_for(rounding.decimals)), written_(rounding.values()) {
    for (size_t j = 0; j < moves.size(); ++j) {
      const auto& [decimal, number] = rounding.decimals[j];
      const auto has_it = [&, d = decimal](const ex& f) { return f.has(d); };
      if (!moves[j] || std::ranges::none_of(written.differences, has_it)) {
        fixed_[decimal] = number.value;
        continue;
      }
      tape_.input(decimal);
      centre_.emplace_back(to_rational(number.value), bits_);
      radii_.emplace_back(to_rational(radius_of(number)), bits_);
      const long vouched =
          number.marked_digits > 0 ? number.marked_digits : number.significant_digits;
      given_ = std::min({given_, vouched, number.significant_digits});
    }
    if (centre_.empty()) return;
    const auto is_complex = [&](const ex& f) { return has_complex_part(substitute(f, written_)); };
    if (std::ranges::any_of(written.claimed, is_complex)) tape_.expect_complex();
    for (const ex& difference : written.differences) add(substitute(difference, fixed_));
    for (const ex& claimed : written.claimed) count_digits(substitute(claimed, fixed_));
  }

  bool has_decimals() const { return !centre_.empty(); }
  /// Where decimals cancel, a formula has fewer digits than they have, and perhaps none.
  long digits_given() const { return given_; }

  /// 0 if it holds.
  long digits_lost() {
    if (impossible_) return given_;
    Residuals residuals(tape_, conditions_, centre_);
    if (residuals.vanish_within(radii_)) return 0;
    return std::lround(std::clamp(std::ceil(std::log10(residuals.distance(radii_))), 1.0, 1e6));
  }

 private:
  std::vector<Node> traced(const ex& formula) {
    std::vector<ex> parts;
    add_parts(formula, written_, parts);
    std::vector<Node> nodes;
    for (const ex& part : parts) {
      nodes.push_back(is_constant(part) && is_exactly_zero(part)
                          ? tape_.zero()
                          : tape_(with_fractions(part, 2 * bits_)));
    }
    return nodes;
  }

  void add(const ex& difference) {
    ex above = difference;
    if (!ordinary_symbols(difference).empty()) {
      const Fraction value = to_fraction(with_positive_radicands(difference));
      const Ratio ratio = lowest_terms(value);
      above = value.field().to_formula(ratio.above);
      // Decimals that can make the denominator vanish can make the numerator vanish with it.
      const ex below = value.field().to_formula(ratio.below);
      if (has_decimal(below) && Residuals(tape_, traced(below), centre_).vanish_within(radii_)) {
        given_ = 0;
      }
    }
    impossible_ = impossible_ || (!has_decimal(above) && !is_exactly_zero(above));
    if (has_decimal(above)) std::ranges::copy(traced(above), std::back_inserter(conditions_));
  }

  void count_digits(const ex& claimed) {
    if (!has_decimal(claimed)) return;
    GiNaC::exmap sample;
    for (const ex& s : ordinary_symbols(claimed)) {
      sample[s] = numeric(1009, 2003 + 997 * std::ssize(sample));
    }
    const std::vector<Node> value{tape_(with_fractions(substitute(claimed, sample), bits_))};
    const double halves = Residuals(tape_, value, centre_).distance(radii_);
    // A value of zero has no digits to count, and at one sample a formula may be small by chance.
    if (halves == 0 || !std::isfinite(halves) || (!sample.empty() && halves > 2)) return;
    given_ = std::clamp(std::lround(std::floor(std::log10(halves / 2) + 1e-9)) + 1, 0L, given_);
  }

  long bits_;
  GiNaC::exmap written_;
  Tape tape_;
  GiNaC::exmap fixed_;
  std::vector<Ball> centre_;
  Radii radii_;
  std::vector<Node> conditions_;
  long given_ = 1L << 30;
  bool impossible_ = false;
};

}  // namespace

std::vector<ex> ordinary_symbols(const ex& formula) {
  std::vector<ex> symbols = symbols_of(formula);
  std::erase_if(symbols, [](const ex& s) { return name_of(s)[0] == '#'; });
  return symbols;
}

bool has_decimal(const ex& formula) {
  return ordinary_symbols(formula).size() < symbols_of(formula).size();
}

void judge_decimals(const DecimalClaim& written, const Rounding& rounding, Claim& claim) {
  const std::vector<Standing> standings = standings_in(written.sides, rounding);
  std::vector<bool> moves(standings.size());
  for (size_t j = 0; j < moves.size(); ++j) moves[j] = standings[j] == Standing::rounded;
  Fit fit(written, rounding, moves);
  if (fit.has_decimals()) {
    const long given = fit.digits_given();
    const long lost = fit.digits_lost();
    claim.holds = lost == 0 && given > 0;
    claim.digits_given = static_cast<int>(given);
    claim.digits_agreeing = static_cast<int>(std::max(0L, given - lost));
    if (given == 0) claim.note = "undecided: the decimals leave no digit of the formula certain";
    if (claim.holds || given == 0) return;
  }
  std::vector<std::string> doubtful;
  for (size_t j = 0; j < moves.size(); ++j) {
    if (standings[j] != Standing::doubtful) continue;
    moves[j] = true;
    doubtful.push_back(spelling_of(rounding.decimals[j].number));
  }
  if (doubtful.empty()) return;
  Fit looser(written, rounding, moves);
  if (looser.has_decimals() && looser.digits_given() > 0 && looser.digits_lost() == 0) {
    claim.note = fmt::format("undecided: it holds if {} {} rounded, not exact",
                             fmt::join(doubtful, ", "), doubtful.size() == 1 ? "is" : "are");
  }
}

}  // namespace liestep::detail
