// The two ways to solve equations.
#pragma once

#include "liestep/solve.hpp"

namespace liestep {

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

/// None if the budget does not do, or the equations are not algebraic.
std::optional<Solutions> solve_exactly(const Equations& system, const SolveOptions& options);

/// By Newton's method from many starts. The equations may have no symbol but the unknowns.
Solutions solve_numerically(const Equations& system, const SolveOptions& options);

}  // namespace liestep
