#include "input/stages.hpp"

#include <array>
#include <cmath>
#include <complex>

#include "base/wording.hpp"
#include "math/ball.hpp"
#include "math/symbols.hpp"
#include "scheme/factors.hpp"

namespace liestep {
namespace {

constexpr std::array mirror_names{"none", "centre", "all", "outward", "inward"};
using Sums = std::array<std::complex<double>, 2>;  // of the drifts and of the kicks

std::complex<double> rough_value(const ex& formula) {
  if (GiNaC::is_a<GiNaC::numeric>(formula) && formula.info(GiNaC::info_flags::real) &&
      GiNaC::abs(GiNaC::ex_to<GiNaC::numeric>(formula)) < 1000000) {
    return GiNaC::abs(GiNaC::ex_to<GiNaC::numeric>(formula)) * 1000000000 < 1
               ? 0
               : GiNaC::ex_to<GiNaC::numeric>(formula).to_double();
  }
  GiNaC::exmap ones;
  for (const ex& each : symbols_of(formula)) ones[each] = 1;
  try {
    return evaluate(substitute(formula, ones), 128).to_complex();
  } catch (const error&) {  // a pole
    return NAN;
  }
}

Sums sums_of(const Factor& stage, Vocabulary* vocabulary = nullptr) {
  Sums sums;
  for (const auto& [letters, coefficient] : stage) {
    if (letters.size() > 1) continue;
    const auto value =
        rough_value(vocabulary == nullptr ? coefficient : vocabulary->as_written(coefficient));
    if (letters != "V") sums[0] += value;
    if (letters != "T") sums[1] += value;
  }
  return sums;
}

// The sums once the stages are doubled, with one of them taken only once.
std::pair<double, double> doubled_defects(const std::vector<Factor>& stages, double times,
                                          const Factor& once, Vocabulary* vocabulary = nullptr) {
  Sums sums = sums_of(once, vocabulary);
  for (auto& sum : sums) sum = -sum;
  for (const Factor& stage : stages) {
    const Sums own = sums_of(stage, vocabulary);
    for (size_t k = 0; k < 2; ++k) sums[k] += times * own[k];
  }
  // A step of -i h counts as one of h.
  const auto miss = [](std::complex<double> sum) {
    const double least = std::min({std::abs(sum - 1.0), std::abs(sum + std::complex<double>(0, 1)),
                                   std::abs(sum - std::complex<double>(0, 1))});
    return std::isfinite(least) ? least : 1e9;
  };
  return {miss(sums[0]), miss(sums[1])};
}

// Adds the innermost stages that the sums of 1 imply. Returns whether the last is the centre.
bool complete_inward(std::vector<Factor>& stages, Vocabulary& vocabulary) {
  const auto centred_on = [&](const Factor& centre) {
    const auto [drifts, kicks] = doubled_defects(stages, 2, centre, &vocabulary);
    return std::max(drifts, kicks) < 1e-7;
  };
  if (centred_on(stages.back())) return true;
  const std::string last = stages.back().begin()->first;
  if (last == "S" && centred_on(stages.front())) {  // w0, w1, w2, ... with w0 for the centre
    std::rotate(stages.begin(), stages.begin() + 1, stages.end());
    return true;
  }
  const bool weights = last == "S" || last == "M";
  const auto is_alike = [&](const Factor& stage) {
    return weights ? stage.contains(last) : stages_of({stage}).has_value();
  };
  if (!std::ranges::all_of(stages, is_alike)) {
    throw input_error("a centre can be implied only among weights, or among drifts and kicks");
  }
  if (last == "M") {
    stages.push_back({{"M", ex(1) / 2 - total_of(stages, "M")}});
    return false;
  }
  const std::string own = weights || last == "T" ? last : "V";
  const std::string other = weights ? last : last == "T" ? "V" : "T";
  const ex rest = 1 - 2 * total_of(stages, own);
  if (!weights && std::abs(rough_value(vocabulary.as_written(rest))) < 1e-7) {
    stages.push_back({{other, 1 - 2 * total_of(stages, other)}});
    return true;
  }
  if (!weights) stages.push_back({{other, ex(1) / 2 - total_of(stages, other)}});
  stages.push_back({{own, rest}});
  return true;
}

}  // namespace

ex total_of(const std::vector<Factor>& stages, const std::string& letter) {
  GiNaC::exvector terms;
  for (const Factor& stage : stages) terms.push_back(coefficient_of(stage, letter));
  return GiNaC::add(terms);
}

std::optional<Mirror> parse_mirror(const std::string& option) {
  if (option.empty()) return {};
  const auto found = std::ranges::find(mirror_names, option == "center" ? "centre" : option);
  if (found == mirror_names.end()) {
    throw input_error(worded(
        "--mirror is 'centre', if the last entry is the centre stage, 'all', if it is repeated "
        "too, 'outward' or 'inward', if the centre is implied, or 'none'"));
  }
  return static_cast<Mirror>(found - mirror_names.begin());
}

std::string to_string(Mirror mirror) { return mirror_names.at(static_cast<size_t>(mirror)); }

std::vector<Factor> whole_product(std::vector<Factor> stages, Mirror mirror,
                                  Vocabulary& vocabulary) {
  if (mirror != Mirror::none) {
    std::erase_if(stages, [](const Factor& stage) { return stage.empty(); });
  }
  if (mirror != Mirror::none && !stages.empty()) {
    if (mirror == Mirror::outward) std::ranges::reverse(stages);
    const bool centred =
        mirror == Mirror::centre || (mirror != Mirror::all && complete_inward(stages, vocabulary));
    std::vector<Factor> half(stages.rbegin() + (centred ? 1 : 0), stages.rend());
    for (Factor& stage : half) {  // the adjoint turns the sign of an even degree
      for (auto& [letters, coefficient] : stage) coefficient *= letters.size() % 2 == 0 ? -1 : 1;
    }
    stages.insert(stages.end(), half.begin(), half.end());
  }
  std::vector<Factor> factors;
  bool adjoint = false;
  for (const Factor& stage : stages) {
    if (stage.contains("S")) {
      const ex weight = stage.at("S");
      factors.insert(factors.end(), {{{"T", weight / 2}}, {{"V", weight}}, {{"T", weight / 2}}});
    } else if (stage.contains("M")) {
      factors.push_back({{adjoint ? "V" : "T", stage.at("M")}});
      factors.push_back({{adjoint ? "T" : "V", stage.at("M")}});
      adjoint = !adjoint;
    } else {
      factors.push_back(stage);
    }
  }
  return factors;
}

std::pair<double, double> defects(const std::vector<Factor>& stages, Mirror mirror) {
  if (implies_centre(mirror)) return {0, 0};
  const bool centred = mirror == Mirror::centre && !stages.empty();
  return doubled_defects(stages, mirror == Mirror::none ? 1 : 2,
                         centred ? stages.back() : Factor());
}

}  // namespace liestep
