#include "scheme/factors.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/wording.hpp"
#include "math/algebraic.hpp"
#include "math/symbols.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {

ex coefficient_of(const Factor& factor, const std::string& letters) {
  const auto found = factor.find(letters);
  return found == factor.end() ? ex(0) : found->second;
}

std::vector<ex> coefficients_of(const std::vector<Factor>& factors) {
  std::vector<ex> coefficients;
  for (const Factor& factor : factors) {
    for (const auto& term : factor) coefficients.push_back(term.second);
  }
  return coefficients;
}

std::vector<ex> coefficients_of(const Scheme& scheme) {
  std::vector<ex> coefficients;
  for_each_step(scheme.product(), [&](const Step& part) {
    for (const auto& term : part.exponent) coefficients.push_back(term.second);
    if (part.kind == Step::Kind::product) coefficients.push_back(part.count);
  });
  return coefficients;
}

std::vector<ex> weights_of(const Scheme& scheme) {
  std::vector<ex> weights;
  GiNaC::exset seen;
  for_each_step(scheme.kernel().product(), [&](const Step& part) {
    for (const auto& [letters, weight] : part.exponent) {
      if (letters.size() == 1 && seen.insert(weight).second) weights.push_back(weight);
    }
  });
  return weights;
}

std::vector<Factor> substitute(std::vector<Factor> factors, const GiNaC::exmap& values) {
  for (Factor& factor : factors) {
    for (auto& term : factor) term.second = substitute(term.second, values);
  }
  return factors;
}

bool is_complex(const Scheme& scheme) {
  return std::ranges::any_of(coefficients_of(scheme), has_complex_part);
}

std::optional<Stage> stage_of(const Factor& factor) {
  const char letter = factor.empty() ? 'V' : factor.begin()->first[0];
  const std::string gradient = gradient_letters(letter);
  if (factor.size() != factor.count({letter}) + factor.count(gradient)) return {};
  return Stage{letter == 'T', coefficient_of(factor, {letter}), coefficient_of(factor, gradient),
               letter == 'T' ? 'V' : letter};
}

void append_stage(std::deque<Stage>& stages, Stage stage, Kicks kicks) {
  for (auto other = stages.rbegin(); other != stages.rend(); ++other) {
    if (other->letter() == stage.letter()) {
      stage.weight = simplify(stage.weight + other->weight);
      stage.gradient = simplify(stage.gradient + other->gradient);
      stages.erase(std::next(other).base());
      break;
    }
    if (kicks == Kicks::keep_order || stage.drift || other->drift) break;
  }
  if (!stage.weight.is_zero() || !stage.gradient.is_zero()) stages.push_back(stage);
}

std::optional<std::vector<Stage>> stages_of(const std::vector<Factor>& factors) {
  std::deque<Stage> stages;
  for (const Factor& factor : factors) {
    const std::optional<Stage> stage = stage_of(factor);
    if (!stage || stage->kicked != 'V') return {};
    append_stage(stages, *stage, Kicks::commute);
  }
  return std::vector(stages.begin(), stages.end());
}

void require_two_operators(const Scheme& scheme, std::string_view purpose) {
  if (scheme.operators().size() == 2) return;
  throw input_error(fmt::format(
      "{} is for one kinetic energy and one potential, and this scheme's operators are {}", purpose,
      fmt::join(scheme.operators(), ", ")));
}

std::vector<Stage> require_stages(const Scheme& scheme, std::string_view purpose) {
  require_two_operators(scheme, purpose);
  if (auto stages = stages_of(scheme.factors())) return *stages;
  const auto odd =
      std::ranges::find_if(scheme.factors(), [](const Factor& f) { return !stages_of({f}); });
  throw input_error(fmt::format("{} needs drifts T(t) and kicks V(v, u), and factor {} is neither",
                                purpose, odd - scheme.factors().begin() + 1));
}

void require_numbers(const Scheme& scheme, std::string_view purpose) {
  const std::vector<std::string> names = names_of(scheme.symbols());
  if (names.empty()) return;
  throw input_error(
      worded("{} needs numbers; give {} a value with --set", purpose, fmt::join(names, ", ")));
}

}  // namespace liestep::detail
