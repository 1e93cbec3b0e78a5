#include "tuning/ansatz.hpp"

#include <fmt/format.h>

#include "numeric/newton.hpp"
#include "order/expansion.hpp"
#include "scheme/cost.hpp"

namespace liestep::detail {

Ansatz::Ansatz(const Scheme& family, int order, Algebra algebra) : family_(family) {
  for (const ex& each : family.symbols()) tape_.input(each);
  const std::vector<Stage> stages = require_stages(family, "tuning");
  Stepping shape;
  shape.cost = cost_of(stages).total();
  std::vector<Node> weights;
  conditions_ = {-tape_.one(), -tape_.one()};
  for (const Stage& stage : stages) {
    shape.kernel.push_back({stage.drift, 0, 0, !stage.gradient.is_zero()});
    weights.push_back(tape_(stage.weight));
    conditions_[stage.drift ? 0 : 1] += weights.back();
    weights.push_back(tape_(stage.gradient));
  }
  const bool symmetric = order > 1 && family.is_symmetric();
  if (order > (symmetric ? 2 : 1)) {
    Expansion<Node> expansion(tape_, family, symmetric);
    for (int degree = 2; degree <= order; ++degree) {
      if (symmetric && degree % 2 == 0) continue;
      std::ranges::copy(expansion.errors(algebra, degree), std::back_inserter(conditions_));
    }
  }
  numeric_.emplace(Numeric{shape, Function<double>(tape_, weights),
                           Function<double>(tape_, conditions_),
                           1.5 * static_cast<double>(tape_.steps().size())});
}

std::optional<GiNaC::exmap> Ansatz::values_near(const std::vector<double>& point) {
  constexpr long bits = 80;
  const auto exact = polish(tape_, conditions_, to_balls(point, 64), bits);
  if (!exact) return {};
  GiNaC::exmap values;
  const std::vector<ex> symbols = family_.symbols();
  for (size_t i = 0; i < symbols.size(); ++i) values[symbols[i]] = (*exact)[i].to_exact();
  return values;
}

Flows Ansatz::Numeric::flows_at(const std::vector<double>& point) {
  const std::vector<double> values = weights(point);
  Flows flows = shape.kernel;
  for (size_t i = 0; i < flows.size(); ++i) {
    flows[i].weight = values[2 * i];
    flows[i].gradient = values[2 * i + 1];
  }
  return flows;
}

std::vector<double> Ansatz::Numeric::point_of(const Flows& flows) {
  std::vector<double> point(weights.columns());
  weights(point);
  const std::vector<double> slopes = weights.jacobian();
  for (size_t i = 0; i < slopes.size(); ++i) {
    const size_t row = i / point.size();
    if (slopes[i] == 0) continue;
    point[i % point.size()] = row % 2 == 0 ? flows[row / 2].weight.real() : flows[row / 2].gradient;
  }
  return point;
}

double Ansatz::Numeric::gradient_unit() const {
  return 2 / static_cast<double>(shape.kernel.size() * shape.kernel.size());
}

Scheme pattern_of(const Flows& flows) {
  const bool symmetric = are_symmetric(flows);
  std::vector<Factor> factors;
  for (size_t i = 0; i < flows.size(); ++i) {
    const size_t number = (symmetric ? std::min(i, flows.size() - 1 - i) : i) / 2 + 1;
    const auto named = [&](char letter) { return symbol(fmt::format("{}{}", letter, number)); };
    factors.push_back(flows[i].drift ? Factor{{"T", named('t')}} : Factor{{"V", named('v')}});
    if (flows[i].with_gradient) factors.back()[gradient_letters('V')] = named('u');
  }
  return Scheme(factors);
}

bool are_symmetric(const Flows& flows) {
  return std::equal(flows.begin(), flows.end(), flows.rbegin(), [](const Flow& a, const Flow& b) {
    return a.drift == b.drift && a.with_gradient == b.with_gradient &&
           std::abs(a.weight - b.weight) + std::abs(a.gradient - b.gradient) < 1e-13;
  });
}

bool are_forward(const Flows& flows) {
  return std::ranges::all_of(flows, [](const Flow& flow) { return flow.weight.real() >= 0; });
}

bool have_gradient(const Flows& flows) { return std::ranges::any_of(flows, &Flow::with_gradient); }

}  // namespace liestep::detail
