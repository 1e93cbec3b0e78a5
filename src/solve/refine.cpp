// A table to more digits.
#include <fmt/format.h>

#include "base/limits.hpp"
#include "base/wording.hpp"
#include "base/work.hpp"
#include "math/symbols.hpp"
#include "numeric/newton.hpp"
#include "order/judge.hpp"
#include "scheme/composition.hpp"

namespace liestep {

using namespace detail;

namespace {

// All that check finds to hold, so that no order of any kind is lost.
std::vector<Node> conditions_that_hold(Judge& judge) {
  for (const Algebra algebra : {Algebra::free, Algebra::rkn}) {
    const std::string doubt = judge.order(algebra).doubt;
    if (!doubt.empty()) {
      throw input_error("the digits cannot decide which order to keep: " + doubt +
                        worded("; say it with --order"));
    }
  }
  if (judge.order(Algebra::free).value == 0) {
    throw input_error(
        worded("the weights do not add up to 1, so there is no order to keep; "
               "check --expect-order looks for the fault, and --order sets a goal"));
  }
  return judge.conditions_that_hold();
}

std::vector<Node> conditions_of_order(TracedDecimals& traced, int order, Algebra algebra) {
  algebra_of(traced.family(), algebra)->check_degree(order);
  std::vector<Node> conditions;
  for (int n = 1; n <= order; ++n) {
    std::ranges::copy(traced.trace([&](auto& expansion) { return expansion.errors(algebra, n); }),
                      std::back_inserter(conditions));
  }
  std::erase_if(conditions, [](Node node) { return node.is_zero(); });
  return conditions;
}

}  // namespace

Scheme refine(const Scheme& scheme, const RefineOptions& options) {
  Scheme table = as_composition(scheme, options.algebra);
  check_table_digits(options.digits);
  if (options.order && *options.order < 1) throw input_error("the order must be 1 or more");
  require_numbers(table, "refine");
  const Task task("refining", "ask for fewer digits", 4);
  Judge judge(table);
  if (!judge.rounded()) {
    if (options.order && judge.order(options.algebra, *options.order).value < *options.order) {
      throw input_error(
          fmt::format("all entries are exact, so none can move to reach order {}", *options.order));
    }
    return table;
  }
  TracedDecimals& traced = judge.traced();
  if (traced.places().size() > limits::numeric_unknowns) {
    throw limit_error(
        fmt::format("refine takes {} different decimals at most", limits::numeric_unknowns));
  }
  const std::vector<Node> conditions =
      options.order ? conditions_of_order(traced, *options.order, options.algebra)
                    : conditions_that_hold(judge);

  // A short decimal keeps its value, unless the conditions need it to move.
  Tape& tape = traced.tape();
  GiNaC::exmap kept;
  std::vector<Node> anchored = conditions;
  for (size_t j = 0; j < traced.places().size(); ++j) {
    if (traced.standings()[j] == Standing::rounded) continue;
    const auto& [symbol, number] = table.rounding->decimals[traced.places()[j]];
    kept[symbol] = number.value;
    anchored.push_back(tape(symbol - number.value));
  }
  const long bits = bits_for_digits(options.digits + 8);
  auto point = polish(tape, anchored, traced.centre(), bits);
  if (!point && !kept.empty()) {
    kept.clear();
    point = polish(tape, conditions, traced.centre(), bits);
  }
  if (!point) throw input_error("Newton's method finds no scheme nearby that meets the conditions");

  BallValues moved;
  for (size_t j = 0; j < point->size(); ++j) moved[tape.inputs()[j]] = (*point)[j];
  Scheme result = rounded_scheme(traced.family().with(kept), moved, options.digits);
  result.name = table.name;
  result.description = table.description;
  result.source = table.source;
  return result;
}

}  // namespace liestep
