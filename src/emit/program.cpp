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

  StepProgram::Move drift(const Stage& stage) {
    return {{}, {}, weight(program.drifts, stage.weight)};
  }

 private:
  bool hessian_free_;
};

bool are_opposite(const ex& a, const ex& b) { return simplify(a + b).is_zero(); }

void add_kick_first(Builder& builder, const std::vector<Stage>& stages) {
  StepProgram& program = builder.program;
  program.kick_first = true;
  const auto outer = builder.evaluation(stages.front(), stages.back());
  const bool gradients_cancel =
      outer.gradient && are_opposite(stages.front().gradient, stages.back().gradient);
  const auto between_steps = gradients_cancel ? StepProgram::Evaluation() : outer;
  program.opening.push_back({outer, {}, {}, program.opening.empty()});
  for (size_t i = 0; i + 1 < stages.size(); i += 2) {
    auto move = builder.move(stages[i], i == 0 ? stages.back() : Stage());
    move.drift = weight(program.drifts, stages[i + 1].weight);
    program.step.push_back(
        {{}, move, i + 3 == stages.size() ? between_steps : builder.evaluation(stages[i + 2])});
  }
  program.closing.push_back({{}, builder.move(stages.back()), {}});
  if (gradients_cancel) {
    program.cancels = true;
    program.closing.back().before = {true, outer.shift, false};
  }
}

void add_drift_last(Builder& builder, std::vector<Stage> stages) {
  StepProgram& program = builder.program;
  ex first_drift = 0;
  program.drift_first = stages.front().drift;
  if (program.drift_first) {
    first_drift = stages.front().weight;
    program.opening.push_back({{}, builder.drift(stages.front()), {}});
    stages.erase(stages.begin());
  }
  if (!stages.back().drift) stages.push_back({true, 0, 0});
  for (size_t i = 0; i < stages.size(); i += 2) {
    auto move = builder.move(stages[i]);
    move.drift =
        weight(program.drifts, stages[i + 1].weight, i + 2 == stages.size() ? first_drift : 0);
    program.step.push_back({builder.evaluation(stages[i]), move, {}});
  }
}

}  // namespace

StepProgram step_program(std::vector<Stage> stages, bool hessian_free) {
  Builder builder(hessian_free);
  StepProgram& program = builder.program;
  // (P K P^-1)^n = P K^n P^-1, as long as K keeps a drift and a kick.
  size_t outer = 0;
  std::vector<StepProgram::Instruction> undoing;
  for (; 2 * outer + 4 < stages.size(); ++outer) {
    const Stage& first = stages[outer];
    const Stage& last = stages[stages.size() - 1 - outer];
    if (first.drift != last.drift || !are_opposite(first.weight, last.weight) ||
        !are_opposite(first.gradient, last.gradient)) {
      break;
    }
    program.cancels = true;
    if (first.drift) {
      program.opening.push_back({{}, builder.drift(first), {}});
      undoing.push_back({{}, builder.drift(last), {}});
    } else {
      const auto evaluation = builder.evaluation(first, last);
      program.opening.push_back({evaluation, {}, {}, outer == 0});
      program.opening.push_back({{}, builder.move(first), {}});
      undoing.push_back({evaluation, builder.move(last), {}});
    }
  }
  stages.resize(stages.size() - outer);
  stages.erase(stages.begin(), stages.begin() + static_cast<long>(outer));
  if (!stages.front().drift && !stages.back().drift) {
    add_kick_first(builder, stages);
  } else {
    add_drift_last(builder, stages);
  }
  program.closing.insert(program.closing.end(), undoing.rbegin(), undoing.rend());
  return program;
}

Cost evaluations_of(const StepProgram& program) {
  Cost cost;
  for (const StepProgram::Instruction& instruction : program.step) {
    for (const auto& evaluation : {instruction.before, instruction.after}) {
      if (evaluation && evaluation->force) ++cost.forces;
      if (evaluation && evaluation->gradient) ++(evaluation->shift ? cost.forces : cost.gradients);
    }
  }
  return cost;
}

}  // namespace liestep
