// A power is never written out to be counted. Each repetition after the second adds what its base
// costs in a run of its own, so the product is counted with every power cut down to a square.
#include "scheme/cost.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/work.hpp"
#include "formula/parser.hpp"
#include "math/algebraic.hpp"
#include "math/symbols.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

// Each stage in turn goes round to the end, and is joined there if it can be.
std::deque<Stage> cycle_of(std::deque<Stage> stages, Kicks kicks) {
  for (size_t left = stages.size(); left > 0 && stages.size() > 1; --left) {
    const Stage first = stages.front();
    stages.pop_front();
    append_stage(stages, first, kicks);
  }
  return stages;
}

class Counter {
 public:
  Counter(const Scheme& scheme, Kicks kicks) : kicks_(kicks) {
    for (const std::string& name : scheme.operators()) costs.push_back({name, 0, 0});
  }

  /// Adds the cost of so many steps of a run. False if a factor is no flow.
  bool add_run(const Steps& product, const ex& times, bool is_base) {
    std::deque<Stage> stages;
    if (!append_cut(product, stages)) return false;
    stages = cycle_of(std::move(stages), kicks_);
    const bool merges = stages.size() < 2 ||
                        (kicks_ == Kicks::commute && std::ranges::none_of(stages, &Stage::drift));
    if (is_base && merges) return true;  // all its repetitions are one
    for (const Stage& stage : stages) {
      OperatorCost& cost = costs[place_of(stage.letter())];
      cost.evaluations += times;
      if (!stage.gradient.is_zero()) cost.gradients += times;
    }
    add_repetitions(product, times);
    return true;
  }

  std::vector<OperatorCost> costs;

 private:
  bool append_cut(const Steps& product, std::deque<Stage>& stages) const {
    for (const Step& part : product) {
      spend(2e4);
      if (part.kind == Step::Kind::product) {
        if (!append_cut(part.steps, stages) || !append_cut(part.steps, stages)) return false;
      } else if (const auto stage = stage_of(part.exponent)) {
        append_stage(stages, *stage, kicks_);
      } else {
        return false;
      }
    }
    return true;
  }

  void add_repetitions(const Steps& product, const ex& times) {
    for (const Step& part : product) {
      if (part.kind != Step::Kind::product) continue;
      add_run(part.steps, times * (part.count - 2), /*is_base=*/true);
      add_repetitions(part.steps, times * 2);
    }
  }

  Kicks kicks_;
};

ex price_of(const std::string& name, const Prices& prices, const ex& otherwise) {
  const auto given = std::ranges::find_if(
      prices, [&](const auto& entry) { return !match_name(entry.first, {name}).empty(); });
  return given == prices.end() ? otherwise : given->second;
}

}  // namespace

Cost cost_of(const std::vector<Stage>& stages) {
  Cost cost;
  for (const Stage& stage : cycle_of({stages.begin(), stages.end()}, Kicks::commute)) {
    cost.forces += stage.drift ? 0 : 1;
    cost.gradients += stage.gradient.is_zero() ? 0 : 1;
  }
  return cost;
}

std::vector<OperatorCost> costs_of(const Scheme& scheme, Algebra algebra) {
  Counter counter(scheme, algebra == Algebra::rkn ? Kicks::commute : Kicks::keep_order);
  if (!counter.add_run(scheme.kernel().product(), 1, /*is_base=*/false)) return {};
  for (OperatorCost& cost : counter.costs) {
    cost.evaluations = cost.evaluations.expand();
    cost.gradients = cost.gradients.expand();
  }
  return counter.costs;
}

void check_prices(const Scheme& scheme, const Prices& prices) {
  for (const auto& [name, price] : prices) {
    if (match_name(name, scheme.operators()).empty()) {
      throw input_error(fmt::format("a cost is given for {}, and the operators are {}", name,
                                    fmt::join(scheme.operators(), ", ")));
    }
    if (!is_constant(price) || !is_real_number(price) || sign_of(price) < 0) {
      throw input_error(fmt::format("the cost of {} must be a number that is not negative", name));
    }
  }
}

ex work_of(const std::vector<OperatorCost>& costs, const Prices& prices) {
  ex work;
  for (const OperatorCost& cost : costs) {
    work += price_of(cost.name, prices, &cost == costs.data() ? 0 : 1) *
            (cost.evaluations + 2 * cost.gradients);
  }
  return work.expand();
}

}  // namespace liestep::detail
