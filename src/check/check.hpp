// The parts of check that other analyses use.
#pragma once

#include "order/judge.hpp"

namespace liestep::detail {

/// What needs no judge: the symmetry, whether it is forward, and the cost.
CheckReport properties_of(const Scheme& scheme, Algebra algebra, const Prices& prices = {});

/// 1 / (work^order norm), with the report's work.
std::optional<double> efficiency_of(const CheckReport& report, int order,
                                    std::optional<double> norm);

/// The report without the orders in other algebras, the stability limit and the diagnosis.
CheckReport summarize(const Scheme& scheme, Judge& judge, Algebra algebra,
                      int last_degree = Judge::usual_degree, const Prices& prices = {});

/// Adds the effective order, and if a corrector gains anything, the errors that it leaves.
void add_kernel(Judge& judge, CheckReport& report);

/// Adds the orders and effective orders in every algebra, the generalised order, and what
/// a corrector makes of the scheme.
void add_all_orders(Judge& judge, CheckReport& report, int last_degree = Judge::usual_degree);

/// Whether no drift and no kick is negative; for complex ones, their real parts.
std::optional<bool> is_forward(const Scheme& scheme);

}  // namespace liestep::detail
