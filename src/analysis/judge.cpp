#include "analysis/judge.hpp"

#include <fmt/format.h>

#include <cmath>

#include "analysis/correction.hpp"
#include "math/algebraic.hpp"
#include "math/convert.hpp"
#include "math/symbols.hpp"
#include "numeric/newton.hpp"
#include "numeric/random.hpp"
#include "scheme/rounding.hpp"

namespace liestep {
namespace {

// Rounding moves an entry by half a unit, and one that was worked out from others by more.
constexpr double allowed_units = 2;
constexpr double doubtful_units = 20;
// Many tables were computed in doubles and printed with more digits than they have.
constexpr double double_precision = 2e-13;
// With a coarser unit a small true error can hide within the rounding.
constexpr double coarse_unit = 2e-7;
// Distances are doubles, so no more digits than these are ever claimed.
constexpr long finest_places = 290;

// Fractions take each function for a new variable, and so miss sin^2 + cos^2 = 1.
bool hides_zero(const Fraction& value) {
  const auto is_function = [](const ex& g) {
    return GiNaC::is_a<GiNaC::function>(g) && !is_root_of(g);
  };
  return std::ranges::any_of(value.field().generators(), is_function) &&
         seems_to_vanish(value.to_formula());
}

double unit_of(const Number& number) {
  return std::pow(10.0, -static_cast<double>(std::min(number.places, finest_places)));
}

}  // namespace

Judge::Judge(Scheme scheme) : scheme_(std::move(scheme)) {
  if (scheme_.rounding) classify_decimals();
  if (!rounded()) return;
  for (const Rounding::Decimal& decimal : scheme_.rounding->decimals) tape_.input(decimal.symbol);
  // What holds for arbitrary values of the symbols holds for all.
  Random random(1);
  for (const ex& free : symbols_of(coefficients_of(scheme_.rounding->factors))) {
    if (!contains(tape_.inputs(), free)) {
      tape_.bind(free, tape_.constant(exactly(random.between(0.1, 0.4))));
    }
  }
  traced_.emplace(tape_, Scheme(scheme_.rounding->factors).factors(), scheme_.is_symmetric());
}

// A decimal is exact if it is much shorter than the others, or if all are short.
void Judge::classify_decimals() {
  const auto& decimals = scheme_.rounding->decimals;
  long longest = 0;
  for (const auto& decimal : decimals) {
    longest = std::max(longest, decimal.number.significant_digits);
  }
  if (longest < 3) return;
  const long shortest_rounded = std::min(8L, (7 * longest + 9) / 10);
  const Number* coarsest = nullptr;
  for (const auto& [symbol, number] : decimals) {
    if (number.significant_digits < shortest_rounded) continue;
    if (coarsest == nullptr || number.places < coarsest->places) coarsest = &number;
  }
  if (coarsest == nullptr) return;
  for (const auto& decimal : decimals) {
    rounded_.push_back(decimal.number.places >= coarsest->places);
  }
  unit_ = unit_of(*coarsest);
  written_digits_ = static_cast<int>(
      std::min(finest_places, std::max(coarsest->places, coarsest->significant_digits)));
  precision_ = bits_for_digits(longest) + 100;
}

Expansion<Fraction>& Judge::exact() { return exact_ ? *exact_ : exact_.emplace(scheme_); }

std::vector<Ball> Judge::decimals() const {
  std::vector<Ball> values;
  for (const auto& decimal : scheme_.rounding->decimals) {
    values.emplace_back(to_rational(decimal.number.value), precision_);
  }
  return values;
}

std::vector<Node> Judge::anchors() {
  std::vector<Node> nodes;
  for (size_t j = 0; j < rounded_.size(); ++j) {
    const auto& [symbol, number] = scheme_.rounding->decimals[j];
    if (!rounded_[j]) nodes.push_back(tape_(symbol) - tape_(number.value));
  }
  return nodes;
}

bool Judge::solution_is_near(std::vector<Node> conditions) {
  for (const Node anchor : anchors()) conditions.push_back(anchor);
  const auto point = polish(tape_, conditions, decimals(), 24, 10);
  return point &&
         std::ranges::equal(to_doubles(*point), to_doubles(decimals()),
                            [&](double a, double b) { return std::abs(a - b) < 100 * unit_; });
}

Judge::Outcome Judge::judge_rounded(const std::vector<Node>& conditions, int degree, Lower& lower) {
  Outcome outcome;
  if (std::ranges::all_of(conditions, &Node::is_zero)) return outcome;
  Function<Ball> precise(tape_, conditions, precision_);
  Function<double> quick(tape_, conditions);
  const std::vector<Ball> residuals = precise(decimals());
  quick(to_doubles(decimals()));
  const std::vector<double> jacobian = quick.jacobian();

  const double allowed = std::max(allowed_units * unit_, double_precision);
  bool short_ones_explain = true;
  for (size_t row = 0; row < residuals.size(); ++row) {
    if (residuals[row].is_finite() && residuals[row].contains_zero()) continue;
    double sensitivity = 0;
    double short_slack = 0;
    for (size_t j = 0; j < rounded_.size(); ++j) {
      const double slope = std::abs(jacobian[row * rounded_.size() + j]);
      const Number& number = scheme_.rounding->decimals[j].number;
      if (rounded_[j]) sensitivity += slope;
      if (!rounded_[j] && number.significant_digits >= 4) {
        short_slack += slope * unit_of(number) / 2;
      }
    }
    const double residual = std::max(std::abs(residuals[row].to_double()), 1e-305);
    lower.exact = false;
    outcome.distance = std::max(outcome.distance, residual / sensitivity);
    if (residual <= allowed * sensitivity) continue;
    if (outcome.holds) outcome.first_failure = row / precise.rows_per_output();
    outcome.holds = false;
    short_ones_explain = short_ones_explain && residual <= allowed * sensitivity + short_slack;
  }
  std::vector<Node> all = lower.conditions;
  all.insert(all.end(), conditions.begin(), conditions.end());

  if (outcome.holds && unit_ > coarse_unit && !lower.exact && !solution_is_near(all)) {
    outcome.holds = false;
    outcome.doubt = fmt::format(
        "rounding could explain each residual of degree {}, but no scheme "
        "nearby makes them all vanish",
        degree);
  } else if (!outcome.holds && outcome.distance < doubtful_units * unit_) {
    outcome.doubt = fmt::format("degree {} fails by only {:.0f} units in the last place", degree,
                                outcome.distance / unit_);
  } else if (!outcome.holds && short_ones_explain) {
    outcome.doubt =
        fmt::format("degree {} may hold if the short decimals are rounded, not exact", degree);
  }
  if (!outcome.holds) return outcome;
  held_.insert(held_.end(), conditions.begin(), conditions.end());
  lower.conditions = std::move(all);
  return outcome;
}

template <class Conditions>
Judge::Outcome Judge::judge(const Conditions& conditions, int degree, Lower& lower) {
  Outcome outcome;
  if (rounded()) {
    const std::vector<Node> nodes = conditions(*traced_, degree);
    outcome = judge_rounded(nodes, degree, lower);
    // That balls hold zero does not prove an identity.
    const bool seems_exact = outcome.holds && lower.exact;
    if (!seems_exact || std::ranges::all_of(nodes, &Node::is_zero)) return outcome;
  }
  const std::vector<Fraction> values = conditions(exact(), degree);
  const auto failure = std::ranges::find_if_not(values, [&](const Fraction& value) {
    if (value.is_zero() || !hides_zero(value)) return value.is_zero();
    outcome.distance = 0.5e-100;
    return true;
  });
  outcome.holds = failure == values.end();
  outcome.first_failure = static_cast<size_t>(failure - values.begin());
  return outcome;
}

template <class Conditions>
Order Judge::climb(int last_degree, const Conditions& conditions) {
  Order order;
  Lower lower;
  double distance = 0;
  for (order.at_least = true; order.value < last_degree; ++order.value) {
    const Outcome outcome = judge(conditions, order.value + 1, lower);
    if (!outcome.holds) {
      order.at_least = false;
      order.doubt = outcome.doubt;
      break;
    }
    distance = std::max(distance, outcome.distance);
  }
  if (distance > 0) {
    order.digits = std::min(written_digits_, static_cast<int>(-std::log10(distance)));
  }
  return order;
}

Order Judge::order(Algebra algebra, int last_degree) {
  return climb(last_degree, [&](auto& expansion, int n) { return expansion.errors(algebra, n); });
}

Order Judge::effective_order(Algebra algebra, int last_degree) {
  Order effective = climb(last_degree, [&](auto& expansion, int n) {
    // A symmetric scheme has a corrector of even degrees, and so no conditions of even degree.
    if (n % 2 == 0 && expansion.symmetric()) return expansion.errors(algebra, n);
    return correct(expansion.through(algebra, n), algebra, expansion.one()).conditions.back();
  });
  if (effective.doubt.empty()) return effective;
  Order plain = order(algebra, last_degree);
  return plain.value > effective.value ? plain : effective;
}

std::vector<int> Judge::generalized_order() {
  constexpr int last_degree = 25;
  constexpr uint64_t most_words = 4000;
  const Order classical = order(Algebra::free);
  if (classical.value == 0 || classical.at_least || !classical.doubt.empty()) return {};
  std::vector<int> orders;
  Lower lower;
  for (int n = 1; rounded() && n <= classical.value; ++n) {
    std::ranges::copy(traced_->errors(Algebra::free, n), std::back_inserter(lower.conditions));
  }
  lower.exact = !classical.digits;
  for (int count_v = 1; orders.size() < 2 || orders.back() > classical.value; ++count_v) {
    const auto conditions = [&](auto& expansion, int n) {
      return expansion.lyndon_class(n, count_v);
    };
    int found = classical.value;
    for (; orders.empty() || found < orders.back(); ++found) {
      if (found == last_degree || choose(found + 1, count_v) > most_words) return {};
      const Outcome outcome = judge(conditions, found + 1, lower);
      if (!outcome.doubt.empty()) return {};
      if (!outcome.holds) break;
    }
    orders.push_back(found);
  }
  return orders;
}

std::vector<LieTerm> Judge::errors(Algebra algebra, int degree) {
  std::vector<ex> values;
  if (rounded() && scheme_.symbols().empty()) {
    const std::vector<Node> nodes = traced_->errors(algebra, degree);
    Function<Ball> function(tape_, nodes, precision_);
    std::vector<Ball> rows = function(decimals());
    std::ranges::replace_if(rows, &Ball::contains_zero, Ball());
    for (size_t i = 0; i < nodes.size(); ++i) {
      values.push_back(output_value(rows, i, function.rows_per_output()).to_exact());
    }
  } else {
    for (const Fraction& value : exact().errors(algebra, degree)) {
      values.push_back(hides_zero(value) ? ex(0) : value.to_formula());
    }
  }
  std::vector<LieTerm> terms;
  for (size_t i = 0; i < values.size(); ++i) {
    terms.push_back({coefficient_name(algebra, degree, i),
                     right_nested_basis(algebra, degree).bracket(i), degree, values[i]});
  }
  return terms;
}

size_t Judge::first_failure(Algebra algebra, int degree) {
  Lower lower;
  const auto conditions = [&](auto& expansion, int n) { return expansion.errors(algebra, n); };
  return judge(conditions, degree, lower).first_failure;
}

Order order_of(const Scheme& scheme, Algebra algebra) { return Judge(scheme).order(algebra); }

}  // namespace liestep
