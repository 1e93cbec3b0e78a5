// The two ways to solve equations.
#pragma once

#include <variant>

#include "liestep/solve.hpp"

namespace liestep::detail {

struct Equations {
  std::vector<ex> equations;
  /// The earlier ones are solved for in the later ones.
  std::vector<ex> unknowns;
  /// Formulas whose poles are no solutions.
  std::vector<ex> domain;
  /// For Newton's method: the usual size of each unknown.
  std::vector<double> sizes;
};

/// As solve, for conditions that are given. One of degree 0 is the user's, and its name is the
/// equation as it was written, with the poles that it has there.
Solutions solve_conditions(const Scheme& scheme, const std::vector<Condition>& conditions,
                           const SolveOptions& options);

/// Elimination might succeed with more work.
struct OutOfBudget {};

/// What no amount of work gets elimination past.
struct Impasse {
  /// It reads on from "elimination cannot solve these equations: ".
  std::string reason;

  /// For a formula with functions that a Field takes for nonzero, such as log(4) - 2 log(2).
  static Impasse unproved_zero(const ex& formula);
};

std::variant<Solutions, OutOfBudget, Impasse> solve_exactly(const Equations& system,
                                                            const SolveOptions& options);

/// By Newton's method from many starts. The equations may have no symbol but the unknowns.
Solutions solve_numerically(const Equations& system, const SolveOptions& options);

}  // namespace liestep::detail
