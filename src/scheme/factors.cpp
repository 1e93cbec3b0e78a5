#include "scheme/factors.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <deque>

#include "base/wording.hpp"
#include "math/algebraic.hpp"
#include "math/symbols.hpp"

namespace liestep {
ex coefficient_of(const Factor& factor, const std::string& letters) {
  const auto found = factor.find(letters);
  return found == factor.end() ? ex(0) : found->second;
}

std::vector<ex> coefficients_of(const std::vector<Factor>& factors) {
  std::vector<ex> coefficients;
  for (const Factor& factor : factors) {
    for (const auto& term : factor) coefficients.push_back(term.second);
  }
  return coefficients;
}

std::vector<ex> weights_of(const Scheme& scheme) {
  std::vector<ex> weights;
  GiNaC::exset seen{0};
  for (const Factor& factor : scheme.factors()) {
    for (const ex& weight : {coefficient_of(factor, "T"), coefficient_of(factor, "V")}) {
      if (seen.insert(weight).second) weights.push_back(weight);
    }
  }
  return weights;
}

std::vector<Factor> substitute(std::vector<Factor> factors, const GiNaC::exmap& values) {
  for (Factor& factor : factors) {
    for (auto& term : factor) term.second = substitute(term.second, values);
  }
  return factors;
}

bool is_complex(const Scheme& scheme) {
  return std::ranges::any_of(coefficients_of(scheme.factors()), has_complex_part);
}

std::optional<std::vector<Stage>> stages_of(const std::vector<Factor>& factors) {
  std::vector<Stage> stages;
  for (const Factor& factor : factors) {
    const bool drift = factor.size() == 1 && factor.contains("T");
    if (!drift && factor.size() != factor.count("V") + factor.count("VTV")) return {};
    Stage stage{drift, coefficient_of(factor, drift ? "T" : "V"), coefficient_of(factor, "VTV")};
    if (!stages.empty() && stages.back().drift == drift) {
      stage.weight = simplify(stage.weight + stages.back().weight);
      stage.gradient = simplify(stage.gradient + stages.back().gradient);
      stages.pop_back();
    }
    if (!stage.weight.is_zero() || !stage.gradient.is_zero()) stages.push_back(stage);
  }
  return stages;
}

std::vector<Stage> require_stages(const Scheme& scheme, std::string_view purpose) {
  if (auto stages = stages_of(scheme.factors())) return *stages;
  const auto odd =
      std::ranges::find_if(scheme.factors(), [](const Factor& f) { return !stages_of({f}); });
  throw input_error(fmt::format("{} needs drifts T(t) and kicks V(v, u), and factor {} is neither",
                                purpose, odd - scheme.factors().begin() + 1));
}

void require_numbers(const Scheme& scheme, std::string_view purpose) {
  const std::vector<std::string> names = names_of(scheme.symbols());
  if (names.empty()) return;
  throw input_error(
      worded("{} needs numbers; give {} a value with --set", purpose, fmt::join(names, ", ")));
}

Cost cost_of(const std::vector<Stage>& stages) {
  // In a run of steps the last stage meets the first. If they cancel, their neighbours meet.
  std::deque<Stage> cycle(stages.begin(), stages.end());
  while (cycle.size() > 1 && cycle.front().drift == cycle.back().drift) {
    Stage& first = cycle.front();
    first.weight = simplify(first.weight + cycle.back().weight);
    first.gradient = simplify(first.gradient + cycle.back().gradient);
    cycle.pop_back();
    if (first.weight.is_zero() && first.gradient.is_zero()) cycle.pop_front();
  }
  Cost cost;
  for (const Stage& stage : cycle) {
    cost.forces += stage.drift ? 0 : 1;
    cost.gradients += stage.gradient.is_zero() ? 0 : 1;
  }
  return cost;
}

}  // namespace liestep
