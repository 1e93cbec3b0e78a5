// What a step costs in a long run, where its last stage meets the next step's first.
#pragma once

#include "scheme/factors.hpp"

namespace liestep::detail {

struct Cost {
  int forces = 0;
  int gradients = 0;
  int total() const { return forces + 2 * gradients; }
};
Cost cost_of(const std::vector<Stage>& stages);

/// For each operator, and for the kernel alone. Potentials commute in the rkn algebra, and so are
/// evaluated once between two drifts. Empty if a factor is not the flow of one operator.
std::vector<OperatorCost> costs_of(const Scheme& scheme, Algebra algebra);

/// The evaluations, with a gradient as two, each times its operator's price. That is 1 unless it is
/// given, and 0 for the first operator. Throws input_error for a name that is no operator's.
ex work_of(const std::vector<OperatorCost>& costs, const Prices& prices = {});
void check_prices(const Scheme& scheme, const Prices& prices);

}  // namespace liestep::detail
