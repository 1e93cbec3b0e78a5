#include "input/stages.hpp"

#include <array>
#include <cmath>
#include <complex>

#include "base/wording.hpp"
#include "math/ball.hpp"
#include "math/symbols.hpp"
#include "scheme/factors.hpp"

namespace liestep::detail {
namespace {

constexpr std::array mirror_names{"none", "centre", "all", "outward", "inward"};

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

std::complex<double> rough_total(const Step& stage, char letter, Vocabulary* vocabulary) {
  const ex total = total_of({stage}, letter);
  return rough_value(vocabulary == nullptr ? total : vocabulary->as_written(total));
}

// The defects once the stages are taken so many times, but for one of them once less.
std::pair<double, double> repeated_defects(const Steps& stages, size_t operators, double times,
                                           const Step& once, Vocabulary* vocabulary = nullptr) {
  std::vector<double> misses;
  for (size_t k = 0; k < operators; ++k) {
    std::complex<double> sum = -rough_total(once, letter_of(k), vocabulary);
    for (const Step& stage : stages) sum += times * rough_total(stage, letter_of(k), vocabulary);
    // A step of -i h counts as one of h.
    const double least = std::min({std::abs(sum - 1.0), std::abs(sum + std::complex<double>(0, 1)),
                                   std::abs(sum - std::complex<double>(0, 1))});
    misses.push_back(std::isfinite(least) ? least : 1e9);
  }
  return {std::ranges::min(misses), std::ranges::max(misses)};
}

// Adds the innermost stages that the sums of 1 imply. Returns whether the last is the centre.
bool complete_inward(Steps& stages, size_t operators, Vocabulary& vocabulary) {
  using Kind = Step::Kind;
  const auto centred_on = [&](const Step& centre) {
    return repeated_defects(stages, operators, 2, centre, &vocabulary).second < 1e-7;
  };
  if (centred_on(stages.back())) return true;
  if (is_symmetric_composition(stages)) {
    if (centred_on(stages.front())) {  // w0, w1, w2, ... with w0 for the centre
      std::rotate(stages.begin(), stages.begin() + 1, stages.end());
    } else {
      stages.push_back(Step::of(Kind::symmetric, 1 - 2 * total_of(stages, 'T')));
    }
    return true;
  }
  if (is_composition(stages)) {
    stages.push_back(Step::of(stages.back().kind == Kind::method ? Kind::adjoint : Kind::method,
                              ex(1) / 2 - total_of(stages, 'T')));
    return false;
  }
  if (operators != 2 || !are_flows(stages)) {
    throw input_error("a centre can be implied only among weights, or among drifts and kicks");
  }
  const char own = stages.back().exponent.contains("T") ? 'T' : 'V';
  const char other = own == 'T' ? 'V' : 'T';
  const auto add = [&](char letter, const ex& weight) {
    stages.push_back(Step::of(Factor{{{letter}, weight}}));
  };
  const ex rest = 1 - 2 * total_of(stages, own);
  if (std::abs(rough_value(vocabulary.as_written(rest))) < 1e-7) {
    add(other, 1 - 2 * total_of(stages, other));
  } else {
    add(other, ex(1) / 2 - total_of(stages, other));
    add(own, rest);
  }
  return true;
}

}  // namespace

bool are_flows(const Steps& stages) {
  return std::ranges::all_of(stages, [](const Step& stage) {
    return stage.kind == Step::Kind::exponential && stage_of(stage.exponent);
  });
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

Steps whole_product(Steps stages, size_t operators, Mirror mirror, Vocabulary& vocabulary) {
  if (mirror == Mirror::none) return stages;
  std::erase_if(stages, [](const Step& stage) {
    return stage.kind == Step::Kind::exponential && stage.exponent.empty();
  });
  if (stages.empty()) return stages;
  if (mirror == Mirror::outward) std::ranges::reverse(stages);
  const bool centred = mirror == Mirror::centre ||
                       (mirror != Mirror::all && complete_inward(stages, operators, vocabulary));
  std::ranges::move(adjoint({stages.begin(), stages.end() - (centred ? 1 : 0)}),
                    std::back_inserter(stages));
  return stages;
}

Steps alternated(Steps stages) {
  for (size_t i = 0; i < stages.size(); ++i) {
    stages[i].kind = i % 2 == 0 ? Step::Kind::method : Step::Kind::adjoint;
  }
  return stages;
}

std::pair<double, double> defects(const Steps& stages, size_t operators, Mirror mirror) {
  if (implies_centre(mirror)) return {0, 0};
  const bool centred = mirror == Mirror::centre && !stages.empty();
  return repeated_defects(stages, operators, mirror == Mirror::none ? 1 : 2,
                          centred ? stages.back() : Step());
}

}  // namespace liestep::detail
