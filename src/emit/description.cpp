#include "emit/description.hpp"

#include <fmt/format.h>

#include <cmath>

#include "check/check.hpp"
#include "emit/syntax.hpp"
#include "math/symbols.hpp"
#include "scheme/factors.hpp"

namespace liestep {
namespace {

std::string counted(int count, const char* noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::vector<std::string> leading_errors(const CheckReport& report) {
  constexpr size_t most = 12;
  std::vector<std::string> lines;
  for (const LieTerm& term : report.leading_errors) {
    if (term.coefficient.is_zero()) continue;
    std::string value = to_string(term.coefficient);
    if (value.size() > 30 && is_constant(term.coefficient)) value = to_decimal(term.coefficient, 6);
    if (value.size() > 400) value = "a long formula, which liestep expand prints";
    lines.push_back(fmt::format("  {}{} = {}", term.name, term.degree == 1 ? " - 1" : "", value));
  }
  if (lines.size() <= most && !lines.empty()) lines.insert(lines.begin(), "Leading errors:");
  if (lines.size() > most + 1) {
    lines = {
        fmt::format("Leading errors: {} coefficients{}, which liestep check lists.", lines.size(),
                    report.error_norm ? fmt::format(" of norm {:.3g}", *report.error_norm) : "")};
  }
  return lines;
}

bool sum_vanishes(const std::vector<ex>& terms, std::optional<int> digits) {
  const ex sum = GiNaC::add(terms);
  if (!digits || !is_constant(sum)) return vanishes(sum);
  double size = 0;
  for (const ex& term : terms) size += std::abs(to_double(term));
  return std::abs(to_double(sum)) < size * std::pow(10.0, std::min(-3, 4 - *digits));
}

// Lowers the order to what survives, and says so.
std::string without_hessian(const StepProgram& program, bool symmetric, Description& description) {
  const bool cancels = sum_vanishes(program.shift_errors, description.digits);
  const int assured = !cancels ? 4 : symmetric ? 6 : 5;
  const bool uncertain = cancels && description.order > assured;
  if (description.order > assured) {
    description.warnings.push_back(fmt::format("without the Hessian the order {} from {} to {}",
                                               uncertain ? "may drop" : "drops", description.order,
                                               assured));
    description.order = assured;
  }
  return fmt::format(
      "Without the Hessian: order {}{} survives. The step still keeps volume and any symmetry, "
      "but is not exactly symplectic, and has errors beyond those below.",
      description.order, uncertain ? " at least" : "");
}

}  // namespace

Description describe(const Scheme& scheme, const StepProgram& program, const EmitOptions& options,
                     int corrected_order) {
  Judge judge(scheme);
  const CheckReport report = summarize(scheme, judge, Algebra::rkn);
  const Order order = report.order.at(Algebra::rkn);
  const int general = judge.order(Algebra::free).value;
  Description result{
      {},
      {},
      std::max(order.value, corrected_order),
      corrected_order > 0 ? judge.effective_order(Algebra::rkn).digits : order.digits};
  const bool displaced = !program.shifts.empty();

  // The first lines are not the user's, since Python would read an encoding from them.
  std::vector<std::string> text{
      "A splitting integrator for H = p^2/2m + V(q), written by liestep " LIESTEP_VERSION ".",
      "It depends on none of liestep's libraries.", ""};
  if (!scheme.name.empty()) {
    text.push_back("Scheme: " + scheme.name +
                   (scheme.description.empty() ? "" : ". " + scheme.description));
  }
  if (!scheme.source.empty()) text.push_back("Source: " + scheme.source);
  text.push_back("Product: " + to_string(scheme));
  if (options.self_test && !options.potential) {
    text.emplace_back("Potential: Kepler's, in two dimensions.");
  }
  text.push_back(fmt::format(
      "Order: {}{}{}{}.", order.value,
      corrected_order > 0 ? fmt::format(", and {} with the corrector", corrected_order) : "",
      result.digits ? fmt::format(", to {} digits", *result.digits) : "",
      general < order.value ? fmt::format("; {} if T is not quadratic in p", general) : ""));
  const Cost cost = evaluations_of(program);
  text.push_back(
      fmt::format("Cost: {}{} a step.", counted(cost.forces, "force"),
                  cost.gradients == 0 ? "" : " and " + counted(cost.gradients, "gradient")));
  if (program.cancels) {
    text.emplace_back(
        "What cancels between steps is done only at the two ends of a call, or where an observer "
        "looks.");
  }
  if (displaced) text.push_back(without_hessian(program, report.symmetric, result));
  std::ranges::copy(leading_errors(report), std::back_inserter(text));
  if (!options.command.empty()) text.push_back("Command: " + options.command);
  for (const std::string& paragraph : text) {
    std::ranges::copy(comment_lines(paragraph), std::back_inserter(result.lines));
  }

  if (order.value == 0 && scheme.symbols().empty()) {
    result.warnings.emplace_back(
        "the drifts or the kicks do not add up to 1, so the steps do not converge");
  }
  if (is_complex(scheme)) {
    result.warnings.emplace_back(
        "the coefficients are complex, so only the form for your own flows is written");
  }
  return result;
}

}  // namespace liestep
