#include "check/check.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/limits.hpp"
#include "base/wording.hpp"
#include "base/work.hpp"
#include "math/algebraic.hpp"
#include "math/symbols.hpp"
#include "models/stability.hpp"
#include "order/repairs.hpp"
#include "scheme/composition.hpp"
#include "scheme/cost.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

void add_notes(Judge& judge, CheckReport& report) {
  const Order& order = report.order.at(report.algebra);
  const std::string& doubt = report.effective_order.at(report.algebra).doubt;
  if (!order.doubt.empty() || !doubt.empty()) {
    report.notes.push_back(fmt::format("The digits given cannot decide the {}order: {}.",
                                       order.doubt.empty() ? "effective " : "",
                                       order.doubt.empty() ? doubt : order.doubt));
  }
  if (!judge.rounded()) return;
  int digits = judge.written_digits();
  for (const auto* orders : {&report.order, &report.effective_order}) {
    for (const auto& entry : *orders) {
      digits = std::min(digits, entry.second.digits.value_or(digits));
    }
  }
  if (digits < judge.written_digits() - 1) {
    report.notes.push_back(fmt::format(
        "The decimals have {} digits or more, but the conditions hold to only {}; refine polishes "
        "them.",
        judge.written_digits(), digits));
  }
  if (!order.doubt.empty()) return;
  if (const auto rough = judge.rough_order(report.algebra, order.value)) {
    report.notes.push_back(worded(
        "Order {0} holds to {1} digits, of the {2} that are written. If it is meant, a digit may "
        "be mistyped: --expect-order {0} looks for it, and refine --order {0} polishes the table.",
        rough->value, rough->digits.value(), judge.written_digits()));
  }
}

// What check can do without gets a few seconds' work, and a note if that is not enough.
void add_part(CheckReport& report, const char* name, const std::function<void()>& part) {
  if (completes_within(Judge::optional_work, part)) return;
  report.notes.push_back(
      worded("Finding {} takes too much work; a larger --effort may allow it.", name));
}

void add_cost(const Scheme& scheme, const Prices& prices, CheckReport& report) {
  report.costs = costs_of(scheme, report.algebra);
  if (report.costs.empty()) return;
  report.work = work_of(report.costs, prices);
  const auto total = [&](ex OperatorCost::*part) -> std::optional<int> {
    ex sum;
    for (size_t k = 1; k < report.costs.size(); ++k) sum += report.costs[k].*part;
    if (!is_constant(sum) || sum > std::numeric_limits<int>::max()) return {};
    return GiNaC::ex_to<GiNaC::numeric>(sum).to_int();
  };
  report.forces = total(&OperatorCost::evaluations);
  if (report.forces) report.gradients = total(&OperatorCost::gradients);
}

}  // namespace

std::optional<double> efficiency_of(const CheckReport& report, int order,
                                    std::optional<double> norm) {
  if (!norm || order == 0 || !report.work || !is_constant(*report.work)) return {};
  return 1 / (std::pow(to_double(*report.work), order) * *norm);
}

std::optional<bool> is_forward(const Scheme& scheme) {
  const std::vector<ex> weights = weights_of(scheme);
  const auto is_negative = [](const ex& w) {
    return is_constant(w) && approximate(w, 128).sign() < 0;
  };
  if (std::ranges::any_of(weights, is_negative)) return false;
  GiNaC::exmap positive;  // a count is, and so is 1/m
  for (const ex& count : count_symbols(scheme)) positive[count] = GiNaC::possymbol();
  const auto is_settled = [&](const ex& w) {
    return is_constant(w) || w.subs(positive).info(GiNaC::info_flags::positive);
  };
  return std::ranges::all_of(weights, is_settled) ? std::optional(true) : std::nullopt;
}

CheckReport properties_of(const Scheme& scheme, Algebra algebra, const Prices& prices) {
  CheckReport report;
  report.algebra = algebra;
  report.symmetric = scheme.is_symmetric();
  report.forward = is_forward(scheme);
  add_cost(scheme, prices, report);
  return report;
}

CheckReport summarize(const Scheme& scheme, Judge& judge, Algebra algebra, int last_degree,
                      const Prices& prices) {
  CheckReport report = properties_of(scheme, algebra, prices);
  const Order order = report.order[algebra] = judge.order(algebra, last_degree);
  if (!order.at_least && order.value < algebra_of(scheme, algebra)->highest_degree()) {
    report.leading_errors = judge.errors(algebra, order.value + 1);
  }
  if (!report.leading_errors.empty() && scheme.symbols().empty()) {
    double norm = 0;
    for (const LieTerm& term : report.leading_errors) {
      norm = std::hypot(norm, std::abs(approximate(term.coefficient, 60).to_complex()));
    }
    report.error_norm = norm;
  }
  report.efficiency = efficiency_of(report, order.value, report.error_norm);
  return report;
}

void add_kernel(Judge& judge, CheckReport& report) {
  const Order order = judge.effective_order(report.algebra);
  report.effective_order[report.algebra] = order;
  const bool gains = order.value > report.order.at(report.algebra).value;
  if (order.value == 0 || (!gains && judge.scheme().processor().empty())) return;
  KernelReport& kernel = report.kernel.emplace();
  if (order.at_least || !judge.scheme().symbols().empty()) return;
  kernel.error_norm = judge.error_norm_after_correction(report.algebra, order.value + 1);
  kernel.efficiency = efficiency_of(report, order.value, kernel.error_norm);
}

void add_all_orders(Judge& judge, CheckReport& report, int last_degree) {
  std::vector<Algebra> algebras = judge.algebras();
  if (std::ranges::count(algebras, report.algebra) == 0) algebras.push_back(report.algebra);
  for (const Algebra algebra : algebras) report.order[algebra] = judge.order(algebra, last_degree);
  for (const Algebra algebra : algebras) {
    report.effective_order[algebra] = judge.effective_order(algebra, last_degree);
  }
  add_part(report, "the generalised order", [&] {
    report.generalized_order = judge.generalized_order();
    const Order& order = report.order.at(Algebra::free);
    if (judge.rounded() && report.generalized_order.empty() && order.doubt.empty() &&
        order.value > 0) {
      report.notes.emplace_back("The digits given cannot decide the generalised order.");
    }
  });
  add_part(report, "the error after correction", [&] {
    add_kernel(judge, report);
    if (report.kernel) report.kernel->generalized_order = judge.effective_generalized_order();
  });
}

}  // namespace liestep::detail

namespace liestep {

using namespace detail;

CheckReport check(const Scheme& scheme, const CheckOptions& options) {
  const Scheme judged = as_composition(scheme, options.algebra);
  check_prices(judged, options.prices);
  const int expected = options.expected_order.value_or(0);
  if (options.expected_order && expected < 1) {
    throw input_error("the expected order must be 1 or more");
  }
  const bool composed = composition_algebra(judged).has_value();
  algebra_of(judged, composed ? Algebra::adjoint : options.algebra)->check_degree(expected);
  const Task task("checking the scheme", "give symbols values with --set", 2);
  const int last_degree = std::max(Judge::usual_degree, expected);
  Judge judge(judged);
  CheckReport report = summarize(judged, judge, options.algebra, last_degree, options.prices);
  add_all_orders(judge, report, last_degree);
  add_notes(judge, report);
  add_part(report, "the stability limit",
           [&] { report.stability_limit = stability_limit(judged); });
  if (report.stability_limit) add_notes_on_gaps(*report.stability_limit, report.notes);

  const int order = report.order[options.algebra].value;
  if (order >= expected) return report;
  if (report.leading_errors.empty()) algebra_of(judged, options.algebra)->check_degree(expected);
  report.diagnosis = {report.leading_errors[judge.first_failure(options.algebra, order + 1)], {}};
  if (options.algebra == Algebra::free && report.order[Algebra::rkn].value >= expected) {
    report.notes.push_back(
        worded("Order {} does hold for T = p^2/2: check with --algebra rkn.", expected));
  } else if (report.effective_order[options.algebra].value >= expected) {
    report.notes.push_back(fmt::format("Order {} does hold with a corrector.", expected));
  }
  if (count_steps(judged.product()) <= limits::diagnosed_stages) {
    add_part(report, "all the repairs",
             [&] { find_repairs(judged, options.algebra, expected, report.diagnosis->repairs); });
  } else {
    report.notes.push_back(
        fmt::format("Repairs are tried for {} stages at most.", limits::diagnosed_stages));
  }
  return report;
}

}  // namespace liestep
