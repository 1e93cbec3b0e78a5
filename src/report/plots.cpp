// What goes into each kind of plot.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "math/symbols.hpp"
#include "numeric/function.hpp"
#include "report/plot.hpp"
#include "scheme/cost.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep::detail {

Range interesting_range(const Scheme& scheme, const SpecialPoints& points) {
  const auto forward = forward_range(scheme);
  if (forward && forward->variable.is_equal(points.variable) && !forward->intervals.empty()) {
    const Interval& first = forward->intervals[0];
    if (first.low && first.high && !first.low->is_equal(*first.high)) {
      return {to_double(*first.low), to_double(*first.high)};
    }
  }
  const double low = points.points.empty() ? 0 : to_double(points.points.front().place);
  const double high = points.points.empty() ? 0 : to_double(points.points.back().place);
  const double margin = high > low ? (high - low) / 4 : low != 0 ? std::abs(low) : 1;
  return {low - margin, high + margin};
}

Plot family_plot(const std::string& label, const ex& formula, const SpecialPoints& points,
                 const Range& range) {
  constexpr int samples = 1200;
  Plot plot{
      name_of(points.variable),
      points.unit.is_equal(1) ? label : fmt::format("{} / ({})", label, to_string(points.unit)),
      Plot::Axes::linear,
      range,
      {},
      {{}},
      {}};
  for (const SpecialPoint& point : points.points) {
    const double place = to_double(point.place);
    if (point.kind == SpecialPoint::Kind::pole && place >= range.first && place <= range.second) {
      plot.poles.push_back(place);
    }
  }
  Tape tape;
  tape.input(points.variable);
  Function<Ball> function(
      tape, {tape(points.unit.is_equal(1) ? formula : simplify(formula / points.unit))}, 192);
  std::vector<double> heights;
  const double step = (range.second - range.first) / samples;
  for (int i = 0; i <= samples; ++i) {
    const double x = range.first + i * step;
    const Ball y = function(to_balls({x}, 192))[0];
    const auto passed = [&](double pole) { return x - step < pole && pole <= x; };
    const bool broken = std::ranges::any_of(plot.poles, passed) || !y.is_finite() || !y.is_real();
    plot.curves[0].points.emplace_back(x, broken ? NAN : y.to_double());
    if (!broken) heights.push_back(y.to_double());
  }
  if (plot.poles.empty() || heights.empty()) return plot;
  // A pole must not flatten the rest.
  std::ranges::sort(heights);
  const double low = std::min(0.0, heights[heights.size() / 8]);
  const double high = std::max(0.0, heights[heights.size() * 7 / 8]);
  const double margin = (high - low) / 2;
  plot.y_range = {std::max(low - margin, std::min(0.0, heights.front() * 1.1)),
                  std::min(high + margin, std::max(0.0, heights.back() * 1.1))};
  return plot;
}

Plot frequency_plot(const std::vector<Scheme>& schemes) {
  constexpr long precision = 256;
  Plot plot{"omega h", "|omega_A/omega - 1|", Plot::Axes::logarithmic, {}, {}, {}, {}};
  for (const Scheme& scheme : schemes) {
    std::vector<std::tuple<bool, Ball, Ball>> stages;
    for (const Stage& stage : require_stages(scheme, "this plot")) {
      stages.emplace_back(stage.drift, evaluate(stage.weight, precision),
                          evaluate(stage.gradient, precision));
    }
    plot.curves.push_back({title_of(scheme), {}});
    for (int i = 0; i <= 200; ++i) {
      const Ball h(std::complex(0.03 * std::pow(100, i / 200.0)), precision);
      Ball trace;
      for (const bool position : {true, false}) {
        Ball q = position ? 1 : 0;
        Ball p = position ? 0 : 1;
        for (const auto& [drift, weight, gradient] : stages) {
          drift ? q += weight* h* p : p -= (weight - 2 * gradient * h * h) * h * q;
        }
        trace += position ? q : p;
      }
      const bool stable = (abs(trace) - 2).sign() < 0;
      plot.curves.back().points.emplace_back(
          h.to_double(), stable ? abs((trace / 2).map(acb_acos) / h - 1).to_double() : NAN);
    }
  }
  return plot;
}

Plot work_precision_plot(const std::vector<Scheme>& schemes, const Orbit& orbit) {
  Plot plot{"forces + 2 gradients in a period",
            "largest relative energy error",
            Plot::Axes::logarithmic,
            {},
            {},
            {},
            {}};
  for (const Scheme& scheme : schemes) {
    const long cost = std::max(1, cost_of(require_stages(scheme, "this plot")).total());
    plot.curves.push_back({title_of(scheme), {}, Plot::Line::marked});
    for (long work = 200; work <= 12800; work *= 2) {
      const long steps = std::max(1L, work / cost);
      const KeplerRun run = kepler(scheme, orbit, {steps, 1});
      const double error = std::abs(run.peak_energy_error) * std::pow(run.step, run.order);
      plot.curves.back().points.emplace_back(static_cast<double>(steps * cost),
                                             error < 0.1 ? error : NAN);
    }
  }
  return plot;
}

}  // namespace liestep::detail
