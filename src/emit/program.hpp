// A scheme as a short program of evaluations and moves, from which every language is printed.
#pragma once

#include "scheme/cost.hpp"

namespace liestep {

struct StepProgram {
  /// Places in a table of coefficients. Steps share their outer stage, so the first or the last
  /// step of a run has another coefficient there than the others.
  struct Weight {
    size_t usual = 0;
    size_t at_edge = 0;
  };
  /// One pass over the state: a kick, if any, and then a drift, if any.
  struct Move {
    std::optional<Weight> kick;
    std::optional<Weight> gradient;
    std::optional<Weight> drift;
  };
  struct Evaluation {
    bool gradient = false;
    /// Without a Hessian: how far, in units of h^2 F, the second force is taken from q.
    std::optional<size_t> shift;
    /// False where the force at this position is known already.
    bool force = true;
  };
  struct Instruction {
    std::optional<Evaluation> before;
    std::optional<Move> move;
    std::optional<Evaluation> after;
    /// It only evaluates what the closing leaves behind, so a run that goes on may skip it.
    bool reusable = false;
  };

  std::vector<ex> drifts;
  std::vector<ex> kicks;
  std::vector<ex> gradients;
  std::vector<ex> shifts;
  /// Without a Hessian a step gains an error h^5 V_ijk V_j V_k times the sum of these.
  std::vector<ex> shift_errors;
  /// Whether the edge is the first step, which is so if the scheme begins and ends with a kick.
  bool kick_first = false;
  /// Whether the edge is the last step, which is so if the scheme begins with a drift.
  bool drift_first = false;
  /// Whether the end of a step undoes some of the next one's beginning. That part is then only in
  /// the opening and the closing, and the two flags above speak of the rest.
  bool cancels = false;
  std::vector<Instruction> opening;
  std::vector<Instruction> step;
  std::vector<Instruction> closing;
};

/// The stages must hold a drift and a kick.
StepProgram step_program(std::vector<Stage> stages, bool hessian_free);

/// What the code evaluates in each step. A gradient without a Hessian is a force.
Cost evaluations_of(const StepProgram& program);

/// The preprocessor is V(kicks[0]) T(drifts[0]) V(kicks[1]) ..., and the postprocessor its inverse.
struct Processor {
  std::vector<ex> kicks;
  std::vector<ex> drifts;
  int order = 0;
};

/// Throws input_error if no corrector raises the scheme's order.
Processor derive_processor(const Scheme& scheme, int digits);

}  // namespace liestep
