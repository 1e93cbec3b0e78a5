// A search as functions on a tape.
#pragma once

#include "liestep/solve.hpp"
#include "solve/unknowns.hpp"

namespace liestep::detail {

struct Problem {
  enum class Objective { norm, largest };

  Problem(const Scheme& scheme, const SearchOptions& options);

  Tape tape;
  Unknowns unknowns;
  /// None of them is a linear combination of the others.
  std::vector<Node> equalities;
  /// Their real parts must not be negative.
  std::vector<Node> inequalities;
  /// The objective is the Euclidean norm of these, or the largest of them.
  std::vector<Node> terms;
  Objective objective = Objective::norm;
};

}  // namespace liestep::detail
