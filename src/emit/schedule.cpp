#include "emit/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "math/symbols.hpp"
#include "scheme/factors.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

using Weights = Action::Weights;

bool is_idle(const Weights& call) { return call.weight.is_zero() && call.gradient.is_zero(); }

Weights sum_of(const Weights& a, const Weights& b) {
  return {simplify(a.weight + b.weight), simplify(a.gradient + b.gradient)};
}

Action single_call(size_t callable, const ex& weight, const ex& gradient = 0) {
  Action action;
  action.calls[callable] = {simplify(weight), simplify(gradient)};
  return action;
}

// S(a) S(b) is not S(a + b), so compositions join nothing.
bool can_join(const Action& a, const Action& b, Supplied supplied) {
  if (a.is_loop() || b.is_loop()) return false;
  if (supplied == Supplied::forces) return a.is_drift() == b.is_drift();
  return supplied == Supplied::flows && a.calls.begin()->first == b.calls.begin()->first;
}

void append_joined(Schedule& schedule, const Schedule& more, Supplied supplied) {
  for (const Action& action : more) {
    if (schedule.empty() || !can_join(schedule.back(), action, supplied)) {
      schedule.push_back(action);
      continue;
    }
    auto& calls = schedule.back().calls;
    for (const auto& [callable, call] : action.calls) {
      calls[callable] = sum_of(calls[callable], call);
      if (is_idle(calls[callable])) calls.erase(callable);
    }
    if (calls.empty()) schedule.pop_back();
  }
}

bool are_inverse(const Action& a, const Action& b, Supplied supplied) {
  Schedule both{a};
  append_joined(both, {b}, supplied);
  return both.empty();
}

// (P K P^-1)^n = P K^n P^-1.
Repetition without_conjugation(const Schedule& round, Supplied supplied) {
  auto first = round.begin();
  auto end = round.end();
  for (; end - first > 2 && are_inverse(*first, end[-1], supplied); --end) ++first;
  return {{round.begin(), first}, {first, end}, {}, {end, round.end()}, first != round.begin()};
}

// A kick and the drift after it are one pass over the state, so they are taken out together.
void take_out_ends(Repetition& rounds, Supplied supplied) {
  Schedule& body = rounds.body;
  const auto is_pass = [&](size_t i) { return body[i].is_kick() && body[i + 1].is_drift(); };
  const long head_size = body.front().is_loop() ? 0 : body.size() > 2 && is_pass(0) ? 2 : 1;
  const Schedule head(body.begin(), body.begin() + head_size);
  body.erase(body.begin(), body.begin() + head_size);
  const long tail_size = body.empty() || body.back().is_loop()         ? 0
                         : body.size() > 1 && is_pass(body.size() - 2) ? 2
                                                                       : 1;
  rounds.between.assign(body.end() - tail_size, body.end());
  body.erase(body.end() - tail_size, body.end());
  rounds.opening.insert(rounds.opening.end(), head.begin(), head.end());
  rounds.closing.insert(rounds.closing.begin(), rounds.between.begin(), rounds.between.end());
  append_joined(rounds.between, head, supplied);
}

Schedule power_of(const Schedule& round, const ex& count, Supplied supplied) {
  if (round.empty() || count.is_equal(1)) return round;
  if (count.is_zero()) return {};
  if (is_constant(count) && count > longest_loop) {
    throw limit_error(fmt::format("a stepper's loop may have {} rounds at most", longest_loop));
  }
  Repetition rounds = without_conjugation(round, supplied);
  Schedule result = rounds.opening;
  if (rounds.body.size() == 1 && can_join(rounds.body[0], rounds.body[0], supplied)) {
    for (auto& [callable, call] : rounds.body[0].calls) {
      call = {simplify(call.weight * count), simplify(call.gradient * count)};
    }
    append_joined(result, rounds.body, supplied);
  } else {
    if (supplied == Supplied::forces || supplied == Supplied::flows) {
      take_out_ends(rounds, supplied);
    }
    result = rounds.opening;
    const bool runs_once = rounds.body.empty() && count.is_equal(2);
    append_joined(result,
                  runs_once ? rounds.between : Schedule{{{}, count, rounds.body, rounds.between}},
                  supplied);
  }
  append_joined(result, rounds.closing, supplied);
  return result;
}

class Scheduler {
 public:
  Scheduler(size_t operators, Supplied supplied) : operators_(operators), supplied_(supplied) {}

  Schedule product(const std::vector<Step>& steps, const ex& size, int loops) {
    // Python allows 20 blocks within each other, and lines have their ends.
    constexpr int most_loops = 8;
    if (loops > most_loops) {
      throw limit_error(fmt::format("a stepper may nest {} powers at most", most_loops));
    }
    Schedule schedule;
    for (Step step : steps) {
      step.count = simplify(step.count);
      if (step.count.info(GiNaC::info_flags::negint)) {
        step.count = -step.count;
        step = inverse({step})[0];
      }
      const Schedule round = once(step, size * step.size, loops + (step.count.is_equal(1) ? 0 : 1));
      append_joined(schedule, power_of(round, step.count, supplied_), supplied_);
    }
    return schedule;
  }

 private:
  Schedule once(const Step& step, const ex& size, int loops) {
    if (step.kind == Step::Kind::product) return product(step.steps, size, loops);
    if (step.kind == Step::Kind::exponential) return exponential(step.exponent, size);
    if (supplied_ == Supplied::symmetric) return {single_call(0, size)};
    if (supplied_ == Supplied::adjoint) {
      if (step.kind == Step::Kind::symmetric) {
        return {single_call(0, size / 2), single_call(1, size / 2)};
      }
      return {single_call(step.kind == Step::Kind::method ? 0 : 1, size)};
    }
    Schedule schedule;
    for (const Factor& factor : factors_of(Step::of(step.kind, 1), operators_)) {
      append_joined(schedule, exponential(factor, size), supplied_);
    }
    return schedule;
  }

  Schedule exponential(const Factor& exponent, const ex& size) {
    ++factors_;
    if (exponent.empty()) return {};
    const std::optional<Stage> stage = stage_of(exponent);
    if (!stage) {
      throw input_error(fmt::format(
          "a stepper needs drifts T(t) and kicks V(v, u), one operator at a time, and factor {} "
          "is neither",
          factors_));
    }
    const Action action = single_call(place_of(stage->letter()), stage->weight * size,
                                      stage->gradient * GiNaC::pow(size, 3));
    return is_idle(action.calls.begin()->second) ? Schedule() : Schedule{action};
  }

  size_t operators_;
  Supplied supplied_;
  size_t factors_ = 0;
};

// Kicks that meet between steps are one kick there. At the ends of a run they are apart, but must
// take the gradient at the same point, or a run in two parts would differ from a run in one.
void share_evaluations(Action& first, Action& last, bool& cancels) {
  if (!first.is_kick() || !last.is_kick()) return;
  for (auto& [potential, kick] : first.calls) {
    if (!last.calls.contains(potential)) continue;
    Weights& other = last.calls[potential];
    Weights both = sum_of(kick, other);
    cancels = cancels || is_idle(both);
    if (kick.gradient.is_zero() && other.gradient.is_zero()) continue;
    if (both.gradient.is_zero()) {
      cancels = true;
      both.gradient = kick.gradient;
    }
    kick.shared_shift = other.shared_shift = shift_of(both);
  }
}

}  // namespace

Schedule schedule_of(const std::vector<Step>& steps, size_t operators, Supplied supplied) {
  return Scheduler(operators, supplied).product(steps, 1, 0);
}

Repetition run_of(const Schedule& step, Supplied supplied) {
  Repetition run = without_conjugation(step, supplied);
  const size_t conjugated = run.opening.size();
  const bool ends_join = run.body.size() > 1 && can_join(run.body.back(), run.body[0], supplied);
  if (ends_join) take_out_ends(run, supplied);
  if (supplied != Supplied::forces || run.opening.empty()) return run;
  for (size_t i = 0; i < conjugated + (ends_join ? 1 : 0); ++i) {
    share_evaluations(run.opening[i], run.closing[run.closing.size() - 1 - i], run.cancels);
  }
  for (auto& [potential, kick] : run.opening[0].calls) {
    kick.reusable = potential > 0 && run.closing.back().calls.contains(potential);
  }
  return run;
}

// v F(q + (2u/v) h^2 F) = v F + u h^2 grad |F|^2 + O(h^4).
ex shift_of(const Action::Weights& kick) {
  if (kick.shared_shift) return *kick.shared_shift;
  return simplify(2 * kick.gradient / (kick.weight.is_zero() ? 1 : kick.weight));
}

void for_each_call(const Schedule& schedule, const CallVisitor& visit, const ex& times) {
  for (const Action& action : schedule) {
    for (const auto& [callable, call] : action.calls) visit(callable, call, times);
    if (!action.is_loop()) continue;
    for_each_call(action.body, visit, times * action.count);
    for_each_call(action.between, visit, times * (action.count - 1));
  }
}

}  // namespace liestep::detail
