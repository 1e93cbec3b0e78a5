#include "emit/program.hpp"

#include <set>

#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

std::vector<Step> processor_steps(const Processor& processor) {
  std::vector<Step> steps;
  for (size_t i = 0; i < processor.kicks.size(); ++i) {
    steps.push_back(Step::of(Factor{{"V", processor.kicks[i]}}));
    steps.push_back(Step::of(Factor{{"T", processor.drifts[i]}}));
  }
  return steps;
}

Routines routines_of(const Scheme& scheme, const std::vector<Step>& processor, Supplied supplied) {
  const auto schedule = [&](const std::vector<Step>& steps) {
    Schedule result = schedule_of(steps, scheme.operators().size(), supplied);
    // What cancels altogether, as a commutator of potentials does, is still a routine to call.
    if (result.empty() && !steps.empty()) result.emplace_back().calls[0] = {};
    return result;
  };
  return {run_of(schedule(scheme.steps()), supplied), schedule(processor),
          schedule(inverse(processor))};
}

}  // namespace

void Routines::for_each_call_of_a_step(const CallVisitor& visit) const {
  for_each_call(steps.body, visit);
  for_each_call(steps.between, visit);
}

bool Routines::takes_gradient(size_t callable) const {
  bool found = false;
  for (const Schedule* part :
       {&steps.opening, &steps.body, &steps.between, &steps.closing, &preprocessor}) {
    for_each_call(*part, [&](size_t called, const Action::Weights& call, const ex& /*times*/) {
      found = found || (called == callable && !call.gradient.is_zero());
    });
  }
  return found;
}

StepProgram step_program(const Scheme& scheme, const Processor& derived) {
  std::set<size_t> used;
  for_each_call(schedule_of(scheme.steps(), scheme.operators().size(), Supplied::flows),
                [&](size_t flow, const Action::Weights& /*call*/, const ex& /*times*/) {
                  used.insert(flow);
                });
  if (used.size() < 2) throw input_error("a stepper needs a drift and a kick, or two other flows");

  const std::vector<Step> processor =
      derived.order > 0 ? processor_steps(derived) : scheme.processor();
  StepProgram program;
  const auto add = [&](Supplied supplied, const std::vector<Step>& around) {
    program[supplied] = routines_of(scheme, around, supplied);
  };
  add(Supplied::flows, processor);
  if (!is_complex(scheme)) add(Supplied::forces, processor);
  const Steps whole = whole_steps(scheme);
  if (is_symmetric_composition(whole)) add(Supplied::symmetric, scheme.processor());
  if (is_composition(whole)) add(Supplied::adjoint, scheme.processor());
  return program;
}

}  // namespace liestep::detail
