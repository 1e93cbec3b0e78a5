// The lowest layer of a branch: variables that have finitely many values.
#pragma once

#include "solve/completion.hpp"

namespace liestep::detail {

/// The solutions of a branch that has isolated variables. Throws Budget::Exhausted or Impasse.
Findings solve_from_isolated(const BranchInContext& context, Budget& budget);

}  // namespace liestep::detail
