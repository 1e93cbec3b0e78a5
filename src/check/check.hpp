// The parts of check that other analyses use.
#pragma once

#include "order/judge.hpp"

namespace liestep {

/// The report without the orders in other algebras, the stability limit and the diagnosis.
CheckReport summarize(const Scheme& scheme, Judge& judge, Algebra algebra,
                      int last_degree = Judge::usual_degree);

/// Adds the orders and effective orders in every algebra, and the generalised order.
void add_all_orders(Judge& judge, CheckReport& report, int last_degree = Judge::usual_degree);

/// Whether no drift and no kick is negative; for complex ones, their real parts.
std::optional<bool> is_forward(const Scheme& scheme);

/// Appends the usual faults of a table that would each explain why it misses this order, as they
/// are found.
void find_repairs(const Scheme& scheme, Algebra algebra, int order, std::vector<Repair>& repairs);

}  // namespace liestep
