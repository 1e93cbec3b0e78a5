// A scheme as a short program of evaluations and moves, from which every language is printed.
#pragma once

#include "scheme/factors.hpp"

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
  };
  struct Instruction {
    std::optional<Evaluation> before;
    std::optional<Move> move;
    std::optional<Evaluation> after;
  };

  std::vector<ex> drifts;
  std::vector<ex> kicks;
  std::vector<ex> gradients;
  std::vector<ex> shifts;
  /// Without a Hessian a step gains an error h^5 V_ijk V_j V_k times the sum of these.
  std::vector<ex> shift_errors;
  /// Whether the edge is the first step, which is so if the scheme begins and ends with a kick.
  bool kick_first = false;
  std::vector<Instruction> opening;
  std::vector<Instruction> step;
  std::vector<Instruction> closing;
};

/// The stages must hold a drift and a kick.
StepProgram step_program(std::vector<Stage> stages, bool hessian_free);

/// The preprocessor is V(kicks[0]) T(drifts[0]) V(kicks[1]) ..., and the postprocessor its inverse.
struct Processor {
  std::vector<ex> kicks;
  std::vector<ex> drifts;
  int order = 0;
};

/// Throws input_error if no corrector raises the scheme's order.
Processor derive_processor(const Scheme& scheme, int digits);

}  // namespace liestep
