// A table to more digits.
#include <fmt/format.h>

#include "analysis/judge.hpp"
#include "math/limits.hpp"
#include "math/symbols.hpp"
#include "numeric/newton.hpp"
#include "scheme/rounding.hpp"

namespace liestep {
namespace {

std::vector<Node> conditions_to_meet(Judge& judge, const RefineOptions& options) {
  std::vector<Node> conditions = judge.anchors();
  if (options.order) {
    check_right_nested_degree(*options.order);
    for (int n = 1; n <= *options.order; ++n) {
      for (const Node node : judge.traced().errors(options.algebra, n)) conditions.push_back(node);
    }
  } else {
    for (const Algebra algebra : {Algebra::free, Algebra::rkn}) {
      const std::string doubt = judge.order(algebra).doubt;
      if (!doubt.empty()) {
        throw input_error("the digits cannot decide which order to keep: " + doubt +
                          "; say it with --order");
      }
    }
    if (judge.order(Algebra::free).value == 0) {
      throw input_error(
          "the weights do not add up to 1, so there is no order to keep; "
          "check --expect-order looks for the fault, and --order sets a goal");
    }
    for (const Algebra algebra : {Algebra::free, Algebra::rkn, Algebra::harmonic}) {
      judge.order(algebra);
      judge.effective_order(algebra);
    }
    judge.generalized_order();
    conditions.insert(conditions.end(), judge.held().begin(), judge.held().end());
  }
  std::erase_if(conditions, [](Node node) { return node.is_zero(); });
  std::ranges::sort(conditions, {}, &Node::index);
  const auto same = [](Node a, Node b) { return a.index == b.index; };
  conditions.erase(std::unique(conditions.begin(), conditions.end(), same), conditions.end());
  return conditions;
}

}  // namespace

Scheme refine(const Scheme& scheme, const RefineOptions& options) {
  check_table_digits(options.digits);
  if (options.order && *options.order < 1) throw input_error("the order must be 1 or more");
  require_numbers(scheme, "refine");
  Judge judge(scheme);
  if (!judge.rounded()) {
    if (options.order && judge.order(options.algebra, *options.order).value < *options.order) {
      throw input_error(
          fmt::format("all entries are exact, so none can move to reach order {}", *options.order));
    }
    return scheme;
  }
  const auto& decimals = scheme.rounding->decimals;
  if (decimals.size() > limits::numeric_unknowns) {
    throw limit_error(
        fmt::format("refine takes {} different decimals at most", limits::numeric_unknowns));
  }
  const auto point = polish(judge.tape(), conditions_to_meet(judge, options), judge.decimals(),
                            bits_for_digits(options.digits + 8));
  if (!point) throw input_error("Newton's method finds no scheme nearby that meets the conditions");

  GiNaC::exmap exact;
  BallValues moved;
  for (size_t j = 0; j < decimals.size(); ++j) {
    if (judge.is_rounded(j)) {
      moved[decimals[j].symbol] = (*point)[j];
    } else {
      exact[decimals[j].symbol] = decimals[j].number.value;
    }
  }
  const Scheme written(substitute(scheme.rounding->factors, exact));
  Scheme result = rounded_scheme(written.factors(), moved, options.digits);
  result.name = scheme.name;
  result.description = scheme.description;
  result.source = scheme.source;
  return result;
}

}  // namespace liestep
