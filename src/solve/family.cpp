// Families of one parameter: zeros, poles, extrema and the forward range, all exact.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/wording.hpp"
#include "base/work.hpp"
#include "liestep/analysis.hpp"
#include "math/algebraic.hpp"
#include "math/symbols.hpp"
#include "math/tower.hpp"
#include "scheme/factors.hpp"

namespace liestep {

using namespace detail;

namespace {

// With radicals of the variable, also the roots of their conjugates.
std::vector<ex> roots_in(const Field& field, const Polynomial& polynomial, const ex& variable) {
  const auto norm = norm_over(field, polynomial, [&](const ex& g) { return g.has(variable); });
  if (!norm) {
    throw input_error(
        fmt::format("exact points need a formula that is algebraic in {}, without functions of it",
                    name_of(variable)));
  }
  const ex formula = field.to_formula(*norm);
  return formula.has(variable) ? real_roots(formula, variable) : std::vector<ex>();
}

// Whether the size grows without bound on the way to a place, from either side.
bool grows_toward(const ex& function, const ex& variable, const ex& place) {
  constexpr long precision = 1L << 15;  // a multiple root that is multiplied out cancels deeply
  return std::ranges::any_of(std::array{1, -1}, [&](int side) {
    const auto size_at = [&](long closeness) {
      const Ball near = approximate(place, precision) +
                        Ball(Rational(side, pow(Integer(2), closeness)), precision);
      return abs(evaluate(function, precision, {{variable, near}}));
    };
    return (size_at(128) - size_at(64) * 2).sign() > 0;
  });
}

// The places where a formula can change its sign or stop being real, rising.
class Breakpoints {
 public:
  explicit Breakpoints(ex variable) : variable_(std::move(variable)) {}

  void add(const ex& formula) {
    const Fraction value = to_fraction(formula);
    for (const Polynomial* part : {&value.numerator(), &value.denominator()}) {
      for (const ex& root : roots_in(value.field(), *part, variable_)) {
        if (!contains(places_, root)) places_.push_back(root);
      }
    }
    for (const ex& generator : value.field().generators()) {
      if (is_radical(generator) && generator.has(variable_)) add(generator.op(0));
    }
    std::ranges::sort(places_, number_less);
  }

  const std::vector<ex>& places() const { return places_; }

  /// A rational number below place i and above the one before; i may be one past the last.
  ex before(size_t i) const {
    if (places_.empty()) return 0;
    return rational_between(i == 0 ? places_[0] - 1 : places_[i - 1],
                            i == places_.size() ? places_[i - 1] + 1 : places_[i]);
  }

  /// The value at a place; none at a pole or where it is not real.
  std::optional<ex> real_value(const ex& formula, const ex& place) const {
    try {
      const ex value = substitute(formula, {{variable_, place}});
      return is_real_number(value) ? std::optional(value) : std::nullopt;
    } catch (const input_error&) {
      return {};
    }
  }

 private:
  ex variable_;
  std::vector<ex> places_;
};

// The factor with the other symbols, without a number in front.
ex unit_of(const Fraction& formula, const ex& variable) {
  const Field& field = formula.field();
  ex unit = 1;
  for (const long sign : {1, -1}) {
    for (const auto& [factor, times] :
         (sign > 0 ? formula.numerator() : formula.denominator()).factors()) {
      const ex part = field.to_formula(factor);
      const std::vector<ex> symbols = symbols_of(part);
      if (symbols.size() > 1 && contains(symbols, variable)) {
        throw input_error(
            worded("the formula must be a function of {} alone, but has {}; give "
                   "the others values with --set or --where",
                   name_of(variable), fmt::join(names_of(symbols), ", ")));
      }
      if (!symbols.empty() && !contains(symbols, variable)) unit *= GiNaC::pow(part, sign * times);
    }
  }
  return unit;
}

}  // namespace

SpecialPoints special_points(const ex& formula, const ex& variable) {
  const Task task("finding zeros, poles and extrema", "ask for a shorter formula");
  using Kind = SpecialPoint::Kind;
  if (!simplify(formula).has(variable)) {
    throw input_error("the formula does not depend on " + name_of(variable));
  }
  if (has_complex_part(formula)) throw input_error("zeros, poles and extrema need a real formula");
  SpecialPoints result{variable, unit_of(to_fraction(formula), variable), {}};
  // Clearing a radical from a denominator would make poles that are none.
  const bool radical = to_fraction(formula).field().algebraic_count() > 0;
  ex function = simplify(formula / result.unit);
  if (radical && result.unit.is_equal(1)) function = formula;
  Breakpoints breaks(variable);
  breaks.add(function);
  const std::vector<ex> candidates = breaks.places();
  const ex slope = function.diff(GiNaC::ex_to<GiNaC::symbol>(variable));
  breaks.add(slope);
  const auto slope_before = [&](size_t i) {
    const auto value = breaks.real_value(slope, breaks.before(i));
    return value ? sign_of(*value) : 0;
  };
  for (size_t i = 0; i < breaks.places().size(); ++i) {
    const ex& place = breaks.places()[i];
    const bool candidate = contains(candidates, place);
    const auto value =
        candidate ? breaks.real_value(function, place) : substitute(function, {{variable, place}});
    if (!value) {
      if (!radical || grows_toward(function, variable, place)) {
        result.points.push_back({Kind::pole, place, 0});
      }
      continue;
    }
    const bool zero = candidate && (!radical || vanishes(*value));
    if (zero) result.points.push_back({Kind::zero, place, 0});
    const int left = slope_before(i);
    if (left * slope_before(i + 1) < 0) {
      result.points.push_back(
          {left < 0 ? Kind::minimum : Kind::maximum, place, zero ? ex(0) : *value});
    }
  }
  return result;
}

std::optional<ForwardRange> forward_range(const Scheme& scheme) {
  const Task task("finding the forward range", "give the symbol a value with --set");
  const std::vector<ex> weights = weights_of(scheme);
  const std::vector<ex> symbols = symbols_of(weights);
  if (symbols.size() != 1 || is_complex(scheme)) return {};
  Breakpoints breaks(symbols[0]);
  try {
    for (const ex& weight : weights) breaks.add(weight);
  } catch (const input_error&) {  // a weight that is not algebraic
    return {};
  }
  const auto is_forward_at = [&](const ex& place) {
    return std::ranges::all_of(weights, [&](const ex& weight) {
      const auto value = breaks.real_value(weight, place);
      return value && sign_of(*value) >= 0;
    });
  };
  // Gaps and places alternate; neighbours that are forward join into one interval.
  ForwardRange range{symbols[0], {}};
  const std::vector<ex>& places = breaks.places();
  bool open = false;
  for (size_t piece = 0; piece <= 2 * places.size(); ++piece) {
    const size_t i = piece / 2;
    const bool point = piece % 2 == 1;
    const bool forward = is_forward_at(point ? places[i] : breaks.before(i));
    if (forward && !open) {
      Interval& opened = range.intervals.emplace_back();
      if (piece > 0) opened.low = places[(piece - 1) / 2];
      opened.has_low = point;
    }
    if (forward) {
      range.intervals.back().high = i == places.size() ? std::optional<ex>() : places[i];
      range.intervals.back().has_high = point;
    }
    open = forward;
  }
  return range;
}

}  // namespace liestep
