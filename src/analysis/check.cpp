#include "analysis/check.hpp"

#include <fmt/format.h>

#include <cmath>

#include "math/limits.hpp"
#include "math/symbols.hpp"
#include "scheme/factors.hpp"

namespace liestep {
namespace {

void add_notes(const Judge& judge, CheckReport& report) {
  const Order& order = report.order.at(report.algebra);
  if (!order.doubt.empty()) {
    report.notes.push_back(
        fmt::format("The digits given cannot decide the order: {}.", order.doubt));
  }
  const std::string& doubt = report.effective_order.at(report.algebra).doubt;
  if (!doubt.empty() && order.doubt.empty()) {
    report.notes.push_back(
        fmt::format("The digits given cannot decide the effective order: {}.", doubt));
  }
  if (judge.rounded() && order.doubt.empty() && order.value > 0 &&
      report.generalized_order.empty()) {
    report.notes.emplace_back("The digits given cannot decide the generalised order.");
  }
  if (judge.rounded() && order.digits && *order.digits < judge.written_digits() - 1) {
    report.notes.push_back(
        fmt::format("The decimals have {} digits or more, but the conditions hold "
                    "to only {}; refine polishes them.",
                    judge.written_digits(), *order.digits));
  }
}

}  // namespace

std::optional<bool> is_forward(const Scheme& scheme) {
  const std::vector<ex> weights = weights_of(scheme);
  const auto is_negative = [](const ex& w) {
    return is_constant(w) && approximate(w, 128).sign() < 0;
  };
  if (std::ranges::any_of(weights, is_negative)) return false;
  return symbols_of(weights).empty() ? std::optional(true) : std::nullopt;
}

CheckReport summarize(const Scheme& scheme, Judge& judge, Algebra algebra, int last_degree) {
  CheckReport report;
  report.algebra = algebra;
  const Order order = report.order[algebra] = judge.order(algebra, last_degree);
  report.symmetric = scheme.is_symmetric();
  report.forward = is_forward(scheme);
  if (!order.at_least) report.leading_errors = judge.errors(algebra, order.value + 1);
  if (!order.at_least && scheme.symbols().empty()) {
    double norm = 0;
    for (const LieTerm& term : report.leading_errors) {
      norm = std::hypot(norm, std::abs(approximate(term.coefficient, 60).to_complex()));
    }
    report.error_norm = norm;
  }
  if (const auto stages = stages_of(scheme.factors())) {
    const Cost cost = cost_of(*stages);
    report.forces = cost.forces;
    report.gradients = cost.gradients;
    if (report.error_norm && order.value > 0) {
      report.efficiency = 1 / (std::pow(cost.total(), order.value) * *report.error_norm);
    }
  }
  return report;
}

CheckReport check(const Scheme& scheme, const CheckOptions& options) {
  const int expected = options.expected_order.value_or(0);
  if (options.expected_order && expected < 1) {
    throw input_error("the expected order must be 1 or more");
  }
  check_right_nested_degree(expected);
  const int last_degree = std::max(Judge::usual_degree, expected);
  Judge judge(scheme);
  CheckReport report = summarize(scheme, judge, options.algebra, last_degree);
  for (const Algebra algebra : {Algebra::free, Algebra::rkn, Algebra::harmonic}) {
    if (algebra != options.algebra) report.order[algebra] = judge.order(algebra, last_degree);
    report.effective_order[algebra] = judge.effective_order(algebra, last_degree);
  }
  report.generalized_order = judge.generalized_order();
  report.stability_limit = stability_limit(scheme);
  add_notes(judge, report);

  const int order = report.order[options.algebra].value;
  if (order >= expected) return report;
  report.diagnosis = {report.leading_errors[judge.first_failure(options.algebra, order + 1)], {}};
  if (options.algebra == Algebra::free && report.order[Algebra::rkn].value >= expected) {
    report.notes.push_back(
        fmt::format("Order {} does hold for T = p^2/2: check with --algebra rkn.", expected));
  } else if (report.effective_order[options.algebra].value >= expected) {
    report.notes.push_back(fmt::format("Order {} does hold with a corrector.", expected));
  }
  if (scheme.factors().size() <= limits::diagnosed_stages) {
    report.diagnosis->repairs = find_repairs(scheme, options.algebra, expected);
  } else {
    report.notes.push_back(
        fmt::format("Repairs are tried for {} stages at most.", limits::diagnosed_stages));
  }
  return report;
}

}  // namespace liestep
