// A step that is not called h is a factor of each coefficient, once for each letter.
#include "input/step.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/wording.hpp"
#include "formula/parser.hpp"
#include "input/stages.hpp"
#include "lie/word.hpp"
#include "liestep/readings.hpp"
#include "math/ball.hpp"
#include "math/symbols.hpp"
#include "scheme/factors.hpp"
#include "scheme/rounding.hpp"

namespace liestep {
namespace {

std::vector<Factor> divided_by_step(std::vector<Factor> factors, const ex& step) {
  const std::vector<ex> own = symbols_of(step);
  for (Factor& factor : factors) {
    for (auto& [letters, coefficient] : factor) {
      coefficient = simplify(coefficient / GiNaC::pow(step, letters.size()));
      if (std::ranges::any_of(symbols_of(coefficient),
                              [&](const ex& s) { return contains(own, s); })) {
        throw input_error(fmt::format("each {} needs the factor {}", right_nested_text(letters),
                                      to_string(GiNaC::pow(step, letters.size()))));
      }
    }
  }
  return factors;
}

Scheme with_step(const Scheme& scheme, const ex& step) {
  Scheme result(divided_by_step(scheme.factors(), step));
  result.name = scheme.name;
  result.description = scheme.description;
  result.source = scheme.source;
  result.notes = scheme.notes;
  result.pasted = true;
  if (scheme.rounding) {
    result.rounding = std::make_shared<Rounding>(
        Rounding{scheme.rounding->decimals, divided_by_step(scheme.rounding->factors, step)});
  }
  return result;
}

ex first_degree(const Scheme& scheme, const std::string& letter) {
  const ex sum = total_of(scheme.factors(), letter);
  return is_constant(sum) ? sum : simplify(sum);
}

// Rounding or a misprint may part e_T from e_V, so a size near 1 is left to the scheme.
std::optional<ex> common_step(const Scheme& scheme) try {
  const ex drifts = first_degree(scheme, "T");
  const ex kicks = first_degree(scheme, "V");
  GiNaC::exmap ones;
  for (const ex& each : symbols_of(kicks)) ones[each] = 1;
  const ex size = ones.empty() ? kicks : simplify(substitute(kicks, ones));
  if (size.is_zero() || drifts.is_zero()) return {};
  const ex symbolic = ones.empty() ? ex(1) : simplify(kicks / size);
  if (GiNaC::is_a<GiNaC::add>(symbolic.expand()) ||
      !is_constant(ones.empty() ? drifts : simplify(drifts / symbolic))) {
    return {};
  }
  for (const ex& unit : {ex(1), ex(-1), ex(GiNaC::I), ex(-GiNaC::I)}) {
    const auto is_near = [&](const ex& sum) {
      return std::abs(evaluate(substitute(sum, ones) - unit, 128).to_complex()) < 1e-3;
    };
    const bool fits =
        ones.empty() ? is_near(drifts) && is_near(kicks) : is_near(drifts) || is_near(kicks);
    if (fits) return (unit * symbolic).is_equal(1) ? std::nullopt : std::optional(unit * symbolic);
  }
  return !ones.empty() && vanishes(drifts - kicks) ? std::optional(kicks) : std::nullopt;
} catch (const error&) {  // e_V has a pole, or is too large to work out
  return {};
}

}  // namespace

Scheme with_imaginary_unit(const Scheme& scheme) {
  if (!contains(scheme.symbols(), symbol("i"))) return scheme;
  const std::optional<ex> step = common_step(scheme);
  return step && step->has(symbol("i")) ? scheme.with({{symbol("i"), GiNaC::I}}) : scheme;
}

Scheme with_common_step(const Scheme& scheme) {
  Scheme written = with_imaginary_unit(scheme);
  const std::optional<ex> step = common_step(written);
  if (!step) return scheme;
  try {
    written = with_step(written, *step);
    written.notes.push_back(fmt::format(
        "The step is taken to be {}, the common factor of e_T and e_V, and is called h here.",
        to_string(*step)));
  } catch (const input_error& problem) {
    written = scheme;
    written.notes.push_back(
        fmt::format("e_T and e_V have the factor {}, but it is not taken as the step: {}.",
                    to_string(*step), problem.what()));
  }
  return written;
}

std::vector<std::string> names_changed_by_step(const Scheme& written, const Scheme& stepped) {
  std::vector<std::string> names;
  for (const ex& each : written.symbols()) {
    if (!contains(stepped.symbols(), each)) names.push_back(name_of(each));
  }
  if (names.empty() || is_complex(written) != is_complex(stepped)) names.emplace_back("I");
  names.insert(names.end(), {"e_T", "e_V"});
  return names;
}

Scheme with_named_step(const Scheme& scheme, const std::string& step) {
  if (step == "h") return scheme;
  const Source source(step, worded("--step"));
  const std::vector<ex> symbols = scheme.symbols();
  const auto is_known = [&](const ex& formula) {
    return std::ranges::all_of(symbols_of(formula),
                               [&](const ex& s) { return contains(symbols, s); });
  };
  ex formula;
  for (const bool increments : {false, true}) {  // \Delta t is one name only in an exponent
    Vocabulary plain;
    plain.increments = increments;
    formula = substitute(parse_formula(source, source.all(), plain), {{symbol("h"), 1}});
    if (!contains(symbols, symbol("i"))) formula = substitute(formula, {{symbol("i"), GiNaC::I}});
    if (is_known(formula)) break;
  }
  if (step == "dt" && !is_known(formula)) formula = symbol("Delta_t");
  if (!is_known(formula)) {
    source.fail(
        0, fmt::format(
               "the scheme has no such symbol; it has {}",
               symbols.empty() ? "none" : fmt::format("{}", fmt::join(names_of(symbols), ", "))));
  }
  if (vanishes(formula)) source.fail(0, "a step cannot be 0");
  Scheme result = source.at(0, [&] { return with_step(scheme, formula); });
  result.notes.push_back(fmt::format("The step {} is called h here.", to_string(formula)));
  return result;
}

}  // namespace liestep
