// The parts of check that other analyses use.
#pragma once

#include "analysis/judge.hpp"

namespace liestep {

/// The report without the orders in other algebras, the stability limit and the diagnosis.
CheckReport summarize(const Scheme& scheme, Judge& judge, Algebra algebra,
                      int last_degree = Judge::usual_degree);

/// Whether no drift and no kick is negative; for complex ones, their real parts.
std::optional<bool> is_forward(const Scheme& scheme);

/// The usual faults of a table that would each explain why it misses this order.
std::vector<Repair> find_repairs(const Scheme& scheme, Algebra algebra, int order);

}  // namespace liestep
