#include "order/traced_decimals.hpp"

#include <cmath>

#include "base/limits.hpp"
#include "math/convert.hpp"
#include "math/symbols.hpp"
#include "numeric/random.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

// The error of degree n in m steps is m^(n - 1) times smaller than the terms that cancel to it.
long bits_lost_to_powers(const Steps& product) {
  long most = 0;
  for (const Step& part : product) {
    if (part.kind != Step::Kind::product) continue;
    const bool known = GiNaC::is_a<GiNaC::numeric>(part.count);
    const long bits = known ? GiNaC::ex_to<GiNaC::numeric>(part.count).int_length() : 0;
    most = std::max(most, limits::right_nested_degree * bits + bits_lost_to_powers(part.steps));
  }
  return most;
}

}  // namespace

TracedDecimals::TracedDecimals(const Scheme& scheme) {
  const auto& decimals = scheme.rounding->decimals;
  const std::vector<Standing> standings = standings_of(decimals);
  const long precision = precision_for(decimals) + bits_lost_to_powers(scheme.product());
  if (is_complex(scheme)) tape_.expect_complex();
  GiNaC::exmap exact;
  const Number* coarsest = nullptr;
  for (size_t j = 0; j < decimals.size(); ++j) {
    const auto& [symbol, number] = decimals[j];
    if (standings[j] == Standing::exact) {
      exact[symbol] = number.value;
      continue;
    }
    tape_.input(symbol);
    places_.push_back(j);
    standings_.push_back(standings[j]);
    centre_.emplace_back(to_rational(number.value), precision);
    units_.emplace_back(to_rational(last_unit(number)), 64);
    if (standings[j] == Standing::rounded && (units_.back() - coarsest_unit_).sign() > 0) {
      coarsest = &number;
      coarsest_unit_ = units_.back();
    }
  }
  const Scheme family = with_stand_ins(scheme, exact);

  std::vector<ex> symbols = family.symbols();
  // A symbol that cancels in the product still stands in the steps.
  map_weights(whole_steps(family), [&](const ex& weight) {
    for (const ex& each : symbols_of(weight)) {
      if (!contains(symbols, each)) symbols.push_back(each);
    }
    return weight;
  });
  std::erase_if(symbols, [&](const ex& s) { return contains(tape_.inputs(), s); });
  constexpr size_t samples_of_a_family = 3;
  const bool symmetric = scheme.is_symmetric() && family.is_symmetric();
  Random random(1);
  while (samples_.size() < (symbols.empty() ? 1 : samples_of_a_family)) {
    for (const ex& free : symbols) {
      tape_.bind(free, tape_.constant(exactly(random.between(0.1, 0.4))));
    }
    samples_.emplace_back(tape_, family, symmetric);
  }
  if (coarsest == nullptr) return;
  written_digits_ = static_cast<int>(std::max(coarsest->places, coarsest->significant_digits));
  lost_digits_ = std::max(0, written_digits_ - digits_of_coefficients());
}

// 100.57 - 100.32 has fewer digits than either. This is the worst case, which a sum of a few
// decimals hardly reaches, so one that has two digits is granted another.
int TracedDecimals::digits_of_coefficients() {
  std::vector<Node> coefficients;
  const std::function<void(const ProductOf<Node>&)> add = [&](const ProductOf<Node>& product) {
    for (const PartOf<Node>& part : product) {
      for (const auto& term : part.exponent) coefficients.push_back(term.second);
      add(part.base);
    }
  };
  add(samples_[0].product());
  Function<Ball> function(tape_, coefficients);
  const std::vector<Ball> values = function(centre_);
  const std::vector<Ball> moves = residuals(coefficients).reach(radii(0.5));
  double digits = limits::digits;
  for (size_t i = 0; i < moves.size(); ++i) {
    if (moves[i].is_zero()) continue;
    const Ball ratio = (abs(output_value(values, i, function.rows_per_output())) + 1) / moves[i];
    digits = std::clamp(ratio.is_finite() ? std::floor(log10(ratio)) : 0, 0.0, digits);
  }
  return static_cast<int>(digits) + (digits >= 2 ? 1 : 0);
}

Residuals TracedDecimals::residuals(const std::vector<Node>& nodes) {
  using Slopes = Residuals::Slopes;
  return {tape_, nodes, centre_,
          is_written_out(family()) ? Slopes::from_doubles : Slopes::faint_ones_from_balls};
}

Radii TracedDecimals::radii(double units, const Ball& floor) const {
  Radii result(units_.size());
  for (size_t j = 0; j < units_.size(); ++j) {
    const bool rounded = standings_[j] == Standing::rounded;
    result[j] = (rounded ? units_[j] : coarsest_unit_) * to_ball(units);
    if (rounded && (floor - result[j]).sign() > 0) result[j] = floor;
  }
  return result;
}

Radii TracedDecimals::with_doubtful(Radii radii) const {
  for (size_t j = 0; j < units_.size(); ++j) {
    if (standings_[j] == Standing::doubtful) radii[j] = units_[j] / 2;
  }
  return radii;
}

}  // namespace liestep::detail
