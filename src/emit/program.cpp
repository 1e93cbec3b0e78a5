#include "emit/program.hpp"

#include <algorithm>

namespace liestep {
namespace {

size_t place_in(std::vector<ex>& table, const ex& value) {
  const ex simple = simplify(value);
  const auto found =
      std::ranges::find_if(table, [&](const ex& known) { return known.is_equal(simple); });
  if (found != table.end()) return static_cast<size_t>(found - table.begin());
  table.push_back(simple);
  return table.size() - 1;
}

StepProgram::Weight weight(std::vector<ex>& table, const ex& own, const ex& shared = 0) {
  const size_t at_edge = place_in(table, own);
  return {place_in(table, own + shared), at_edge};
}

class Builder {
 public:
  explicit Builder(bool hessian_free) : hessian_free_(hessian_free) {}

  StepProgram program;

  // For a kick, and for one more that has the same position.
  StepProgram::Evaluation evaluation(const Stage& kick, const Stage& shared = {}) {
    if (kick.gradient.is_zero() && shared.gradient.is_zero()) return {};
    if (!hessian_free_) return {true, {}};
    // v F(q + (2u/v) h^2 F) = v F + u h^2 grad |F|^2 + O(h^4).
    const ex v = simplify(kick.weight + shared.weight);
    const ex u = simplify(kick.gradient + shared.gradient);
    const ex shift = 2 * (u.is_zero() ? kick.gradient : u) / (v.is_zero() ? 1 : v);
    program.shift_errors.push_back(u * shift);
    return {true, place_in(program.shifts, shift)};
  }

  StepProgram::Move move(const Stage& kick, const Stage& shared = {}) {
    StepProgram::Move result{weight(program.kicks, kick.weight, shared.weight), {}, {}};
    if (!kick.gradient.is_zero() || !shared.gradient.is_zero()) {
      result.gradient = weight(program.gradients, kick.gradient, shared.gradient);
    }
    return result;
  }

 private:
  bool hessian_free_;
};

}  // namespace

StepProgram step_program(std::vector<Stage> stages, bool hessian_free) {
  Builder builder(hessian_free);
  StepProgram& program = builder.program;
  program.kick_first = !stages.front().drift && !stages.back().drift;
  if (program.kick_first) {
    const auto outer = builder.evaluation(stages.front(), stages.back());
    program.opening.push_back({outer, {}, {}});
    for (size_t i = 0; i + 1 < stages.size(); i += 2) {
      auto move = builder.move(stages[i], i == 0 ? stages.back() : Stage());
      move.drift = weight(program.drifts, stages[i + 1].weight);
      program.step.push_back(
          {{}, move, i + 3 == stages.size() ? outer : builder.evaluation(stages[i + 2])});
    }
    program.closing.push_back({{}, builder.move(stages.back()), {}});
    return program;
  }
  ex first_drift = 0;
  if (stages.front().drift) {
    first_drift = stages.front().weight;
    program.opening.push_back(
        {{}, StepProgram::Move{{}, {}, weight(program.drifts, first_drift)}, {}});
    stages.erase(stages.begin());
  }
  if (!stages.back().drift) stages.push_back({true, 0, 0});
  for (size_t i = 0; i < stages.size(); i += 2) {
    auto move = builder.move(stages[i]);
    move.drift =
        weight(program.drifts, stages[i + 1].weight, i + 2 == stages.size() ? first_drift : 0);
    program.step.push_back({builder.evaluation(stages[i]), move, {}});
  }
  return program;
}

}  // namespace liestep
