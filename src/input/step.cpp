// A step that is not called h is a factor of each coefficient, once for each letter.
#include "input/step.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/wording.hpp"
#include "formula/parser.hpp"
#include "lie/alphabet.hpp"
#include "lie/commutator.hpp"
#include "liestep/readings.hpp"
#include "math/ball.hpp"
#include "math/symbols.hpp"
#include "scheme/factors.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

Steps divided_by_step(Steps steps, const ex& step, const Alphabet& alphabet) {
  const std::vector<ex> own = symbols_of(step);
  const auto divide = [&](ex& weight, size_t power, const std::string& name) {
    weight = simplify(weight / GiNaC::pow(step, power));
    if (std::ranges::any_of(symbols_of(weight), [&](const ex& s) { return contains(own, s); })) {
      throw input_error(
          fmt::format("each {} needs the factor {}", name, to_string(GiNaC::pow(step, power))));
    }
  };
  for (Step& part : steps) {
    for (auto& [letters, coefficient] : part.exponent) {
      divide(coefficient, letters.size(), alphabet.with_names(right_nested_text(letters)));
    }
    part.steps = divided_by_step(std::move(part.steps), step, alphabet);
    if (part.kind != Step::Kind::exponential && part.kind != Step::Kind::product) {
      divide(part.size, 1, part.kind == Step::Kind::symmetric ? "S" : "M");
    }
  }
  return steps;
}

Scheme with_step(const Scheme& scheme, const ex& step) {
  Scheme result = with_changed_steps(scheme, [&](const Steps& steps) {
    return divided_by_step(unfolded(steps), step, Alphabet(scheme.operators()));
  });
  result.pasted = true;
  return result;
}

ex first_degree(const Scheme& scheme, char letter) {
  const ex sum = total_of(scheme.product(), letter);
  return is_constant(sum) ? sum : simplify(sum);
}

// Rounding or a misprint may part e_T from e_V, so a size near 1 is left to the scheme.
std::optional<ex> common_step(const Scheme& scheme) try {
  const ex drifts = first_degree(scheme, 'T');
  const ex kicks = first_degree(scheme, 'V');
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

std::vector<std::string> names_changed_by_step(const Scheme& written, const Scheme& stepped) {
  std::vector<std::string> names;
  for (const ex& each : written.symbols()) {
    if (!contains(stepped.symbols(), each)) names.push_back(name_of(each));
  }
  if (names.empty() || is_complex(written) != is_complex(stepped)) names.emplace_back("I");
  for (const std::string& name : written.operators()) names.push_back("e_" + name);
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

}  // namespace liestep::detail

namespace liestep {

using namespace detail;

Scheme with_common_step(const Scheme& scheme) {
  Scheme written = with_imaginary_unit(scheme);
  const std::optional<ex> step = common_step(written);
  if (!step) return scheme;
  const std::string sums =
      fmt::format("e_{} and e_{}", scheme.operators()[0], scheme.operators()[1]);
  try {
    written = with_step(written, *step);
    written.notes.push_back(
        fmt::format("The step is taken to be {}, the common factor of {}, and is called h here.",
                    to_string(*step), sums));
  } catch (const input_error& problem) {
    written = scheme;
    written.notes.push_back(
        fmt::format("{} have the factor {}, but it is not taken as the step: {}.", sums,
                    to_string(*step), problem.what()));
  }
  return written;
}

}  // namespace liestep
