#include "emit/description.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "check/check.hpp"
#include "emit/syntax.hpp"
#include "math/symbols.hpp"
#include "scheme/factors.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep::detail {
namespace {

std::string counted(const ex& count, const std::string& noun) {
  return fmt::format("{} {}{}", to_string(count), noun, count.is_equal(1) ? "" : "s");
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

// Without a Hessian a kick gains an error h^5 V_ijk V_j V_k times its u and its shift. Whether
// that cancels, for each potential, over some schedules.
bool shift_errors_cancel(const std::vector<Schedule>& schedules, std::optional<int> digits) {
  std::map<size_t, std::vector<ex>> errors;
  for (const Schedule& schedule : schedules) {
    for_each_call(schedule, [&](size_t potential, const Action::Weights& kick, const ex& times) {
      errors[potential].push_back(times * kick.gradient * shift_of(kick));
    });
  }
  return std::ranges::all_of(errors,
                             [&](const auto& terms) { return sum_vanishes(terms.second, digits); });
}

// Lowers the order to what survives, and says so. A processor's error is made only once.
std::string without_hessian(const Routines& routines, bool symmetric, Description& description) {
  const std::optional<int> digits = description.digits;
  const bool in_steps = !shift_errors_cancel({routines.steps.body, routines.steps.between}, digits);
  const bool in_processor = !shift_errors_cancel({routines.preprocessor}, digits) ||
                            !shift_errors_cancel({routines.postprocessor}, digits);
  const int assured = in_steps ? 4 : in_processor || !symmetric ? 5 : 6;
  const bool uncertain = !in_steps && !in_processor && description.order > assured;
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

// How often one step of a long run makes a call, and how often with a gradient.
std::pair<ex, ex> calls_a_step(const Routines& routines, size_t callable) {
  ex calls = 0;
  ex gradients = 0;
  routines.for_each_call_of_a_step(
      [&](size_t called, const Action::Weights& call, const ex& times) {
        if (called == callable) calls += times;
        if (called == callable && call.evaluates_gradient()) gradients += times;
      });
  return {simplify(calls), simplify(gradients)};
}

std::string cost_in_forces(const Routines& routines, const std::vector<std::string>& operators,
                           const EmitOptions& options) {
  std::vector<std::string> parts;
  for (size_t i = 1; i < operators.size(); ++i) {
    auto [forces, gradients] = calls_a_step(routines, i);
    if (options.hessian_free) forces = simplify(forces + std::exchange(gradients, 0));
    parts.push_back(counted(forces, "force") +
                    (gradients.is_zero() ? "" : " and " + counted(gradients, "gradient")) +
                    (operators.size() == 2 ? "" : " of " + operators[i]));
  }
  return fmt::format("Cost: {} a step.", fmt::join(parts, ", "));
}

std::string cost_in_calls(const Routines& routines, const std::vector<std::string>& callables) {
  std::vector<std::string> parts;
  for (size_t i = 0; i < callables.size(); ++i) {
    parts.push_back(counted(calls_a_step(routines, i).first, "call") + " of " + callables[i]);
  }
  return fmt::format("{} a step", fmt::join(parts, ", "));
}

std::vector<std::string> what_is_run(const Scheme& scheme, const EmitOptions& options,
                                     const std::vector<ex>& potentials) {
  const std::vector<std::string>& operators = scheme.operators();
  const bool t_and_v = operators == std::vector<std::string>{"T", "V"};
  // The first lines are not the user's, since Python would read an encoding from them.
  std::vector<std::string> text{
      fmt::format("A splitting integrator for {}, written by liestep " LIESTEP_VERSION ".",
                  !t_and_v                 ? fmt::format("{} operators", operators.size())
                  : options.time_dependent ? "H = p^2/2m + V(q, t)"
                                           : "H = p^2/2m + V(q)"),
      "It depends on none of liestep's libraries.", ""};
  if (!scheme.name.empty()) {
    text.push_back("Scheme: " + scheme.name +
                   (scheme.description.empty() ? "" : ". " + scheme.description));
  }
  if (!scheme.source.empty()) text.push_back("Source: " + scheme.source);
  if (!t_and_v) {
    text.push_back(fmt::format("Operators: {}.", fmt::join(operators, ", ")));
    if (!is_complex(scheme)) {
      text.back() += fmt::format(
          " On forces, {} is p^2/2m and {}.", operators[0],
          operators.size() == 2 ? operators[1] + " is a potential" : "the others are potentials");
    }
  }
  for (auto [key, factors] : product_texts(scheme, Notation::plain)) {
    key[0] = static_cast<char>(key[0] - 'a' + 'A');
    text.push_back(fmt::format("{}: {}", key, fmt::join(factors, " ")));
  }
  if (options.self_test && !options.potential) {
    std::vector<std::string> formulas;
    for (const ex& potential : potentials) formulas.push_back(to_string(potential));
    text.push_back(potentials.size() == 1 && !options.time_dependent
                       ? "Potential: Kepler's, in two dimensions."
                       : fmt::format("Potential: {}.", fmt::join(formulas, "; ")));
  }
  return text;
}

// Whether the scheme is meant for forces rather than for any flows. Its comment leads with that.
bool is_mechanical(const Scheme& scheme, const StepProgram& program) {
  const std::vector<std::string>& operators = scheme.operators();
  bool found = operators.size() == 2 || operators[0] == "T";
  for (size_t i = 1; i < operators.size(); ++i) {
    found = found || program.at(Supplied::flows).takes_gradient(i);
  }
  return found;
}

std::string order_in_words(const Order& order) {
  return fmt::format("{}{}", order.value, order.at_least ? " at least" : "");
}

std::string digits_in_words(std::optional<int> digits) {
  return digits ? fmt::format(", to {} digits", *digits) : "";
}

std::string order_of_splitting(const Scheme& scheme, Judge& judge, Algebra leading,
                               int corrected_order, std::optional<int> digits) {
  const Order general = judge.order(Algebra::free);
  const Order on_forces = judge.order(Algebra::rkn);
  std::string text = "Order: " + order_in_words(leading == Algebra::rkn ? on_forces : general);
  if (corrected_order > 0) text += fmt::format(", and {} with the corrector", corrected_order);
  if (!scheme.processor().empty()) text += ", between preprocess and postprocess";
  text += digits_in_words(leading == Algebra::rkn ? digits : general.digits);
  if (general.value >= on_forces.value) return text + ".";
  if (leading == Algebra::free) return text + fmt::format("; {} on forces.", on_forces.value);
  return text + fmt::format("; {} if {} is not quadratic in p{}.", general.value,
                            scheme.operators()[0],
                            scheme.operators().size() > 2 ? " or the others do not commute" : "");
}

std::vector<std::string> orders_of_compositions(const StepProgram& program, Judge& judge,
                                                int corrected_order) {
  std::vector<std::string> text;
  if (!program.contains(Supplied::adjoint)) return text;
  // A method with its adjoint is a symmetric step, and any symmetric step is one such pair.
  const bool symmetric = program.contains(Supplied::symmetric);
  const Order order = judge.order(symmetric ? Algebra::symmetric : Algebra::adjoint);
  const std::string holds = order_in_words(order) + digits_in_words(order.digits) +
                            (corrected_order > 0 ? ", without the corrector" : "");
  if (symmetric) {
    text.push_back(fmt::format("On your own symmetric step: order {}; {}.", holds,
                               cost_in_calls(program.at(Supplied::symmetric), {"it"})));
  }
  text.push_back(fmt::format("On your own method and its adjoint: order {}; {}.", holds,
                             cost_in_calls(program.at(Supplied::adjoint), {"M", "M*"})));
  return text;
}

std::vector<std::string> warnings_about(const Scheme& scheme, const EmitOptions& options,
                                        int order) {
  std::vector<std::string> warnings;
  if (order == 0 && scheme.symbols().empty()) {
    warnings.push_back(fmt::format("{} do not add up to 1, so the steps do not converge",
                                   scheme.operators().size() == 2
                                       ? "the drifts or the kicks"
                                       : "the weights of some operator"));
  }
  if (is_complex(scheme)) {
    warnings.emplace_back(
        "the coefficients are complex, so only the form for your own flows is written");
  }
  if (options.corrector && !scheme.processor().empty()) {
    warnings.emplace_back("the scheme has a processor, which is written; no corrector is derived");
  }
  return warnings;
}

}  // namespace

Description describe(const Scheme& scheme, const StepProgram& program, const EmitOptions& options,
                     const std::vector<ex>& potentials, int corrected_order) {
  Judge judge(scheme);
  const Algebra leading = is_mechanical(scheme, program) ? Algebra::rkn : Algebra::free;
  const CheckReport report = summarize(scheme, judge, leading);
  const Order order = judge.order(Algebra::rkn);
  Description result{
      {},
      {},
      std::max(order.value, corrected_order),
      corrected_order > 0 ? judge.effective_order(Algebra::rkn).digits : order.digits};

  std::vector<std::string> text = what_is_run(scheme, options, potentials);
  const auto add = [&](const std::vector<std::string>& more) {
    text.insert(text.end(), more.begin(), more.end());
  };
  text.push_back(order_of_splitting(scheme, judge, leading, corrected_order, result.digits));
  const std::vector<std::string>& operators = scheme.operators();
  const Routines& flows = program.at(Supplied::flows);
  const bool real = program.contains(Supplied::forces);
  const Routines& usual = real ? program.at(Supplied::forces) : flows;
  if (real || operators.size() == 2) text.push_back(cost_in_forces(usual, operators, options));
  if (operators.size() > 2) text.push_back("On flows: " + cost_in_calls(flows, operators) + ".");
  add(orders_of_compositions(program, judge, corrected_order));
  if (usual.steps.cancels) {
    text.emplace_back(
        "What cancels between steps is done only at the two ends of a call, or where an observer "
        "looks.");
  }
  for (size_t i = 1; options.hessian_free && i < operators.size(); ++i) {
    if (!usual.takes_gradient(i)) continue;
    text.push_back(without_hessian(usual, scheme.kernel().is_symmetric(), result));
    break;
  }
  add(leading_errors(report));
  if (!options.command.empty()) text.push_back("Command: " + options.command);
  for (const std::string& paragraph : text) {
    std::ranges::copy(comment_lines(paragraph), std::back_inserter(result.lines));
  }
  std::ranges::copy(warnings_about(scheme, options, order.value),
                    std::back_inserter(result.warnings));
  return result;
}

}  // namespace liestep::detail
