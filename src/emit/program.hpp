// All the routines of a stepper, from which every language is printed.
#pragma once

#include "emit/schedule.hpp"
#include "scheme/factors.hpp"

namespace liestep::detail {

/// The preprocessor is V(kicks[0]) T(drifts[0]) V(kicks[1]) ..., and the postprocessor its inverse.
struct Processor {
  std::vector<ex> kicks;
  std::vector<ex> drifts;
  int order = 0;
};

/// Throws input_error if no corrector raises the scheme's order.
Processor derive_processor(const Scheme& scheme, int digits);

/// The scheme on one kind of callable.
struct Routines {
  Repetition steps;
  /// Both are empty without a processor.
  Schedule preprocessor;
  Schedule postprocessor;

  /// Visits the calls of one step within a long run.
  void for_each_call_of_a_step(const CallVisitor& visit) const;
  /// Whether any of the routines takes this callable's gradient.
  bool takes_gradient(size_t callable) const;
};

/// Flows always; forces if the scheme is real; the others if it is a composition.
using StepProgram = std::map<Supplied, Routines>;

/// A derived processor has no part in the compositions, whose steps have no drifts and kicks.
StepProgram step_program(const Scheme& scheme, const Processor& derived);

}  // namespace liestep::detail
