#include "hmc/families.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "liestep/files.hpp"
#include "math/algebraic.hpp"
#include "math/symbols.hpp"
#include "scheme/factors.hpp"
#include "scheme/scheme_text.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

using Names = std::vector<std::string>;

// Rounded weights may miss their sum by so much.
constexpr double sum_tolerance = 1e-5;

Scheme with_sum_of_one(const Scheme& family, size_t place) {
  const ex excess = simplify(total_of(family.steps(), letter_of(place)) - 1).expand();
  if (is_constant(excess) && std::abs(to_double(excess)) < sum_tolerance) return family;
  const std::vector<ex> symbols = weight_symbols(family);
  for (const ex& x : std::vector(symbols.rbegin(), symbols.rend())) {
    const ex slope = excess.diff(GiNaC::ex_to<GiNaC::symbol>(x));
    if (!slope.is_zero() && is_constant(slope)) {
      return family.with({{x, (x - excess / slope).expand()}});
    }
  }
  throw input_error(fmt::format("the weights of {} in {} must add up to 1",
                                family.operators()[place], title_of(family)));
}

// Potentials commute, so the order of the kicks between two drifts does not count.
bool is_reversible(const Scheme& scheme) {
  if (scheme.is_symmetric()) return true;
  if (!is_written_out(scheme)) return false;
  std::vector<Factor> joined;
  for (const Factor& factor : scheme.factors()) {
    if (!stage_of(factor)) return false;
    if (joined.empty() || factor.contains("T") || joined.back().contains("T")) {
      joined.emplace_back();
    }
    for (const auto& [letters, weight] : factor) joined.back()[letters] += weight;
  }
  return Scheme::of_steps(scheme.operators(), steps_of(joined)).is_symmetric();
}

// The scheme for one time scale, with the potential's letter for V, and each drift made of the
// inner steps if there are any. Its symbols get the level's number.
Steps level_of(const Scheme& scheme, size_t level, char potential, const Steps& inner,
               const std::string& suffix) {
  GiNaC::exmap renamed;
  for (const ex& x : scheme.symbols()) renamed[x] = symbol(fmt::format("{}{}", name_of(x), level));
  const Scheme own = scheme.with(renamed);
  const ex count = symbol("m" + suffix);
  Steps steps;
  for (const Factor& factor : own.factors()) {
    if (factor.contains("T") && !inner.empty()) {
      steps.push_back(Step::of(inner, factor.at("T") / count, count));
      steps.back().name = "inner" + suffix;
      continue;
    }
    Factor lettered;
    for (const auto& [word, weight] : factor) {
      std::string letters = word;
      std::ranges::replace(letters, 'V', potential);
      lettered[letters] = weight;
    }
    steps.push_back(Step::of(lettered));
  }
  return steps;
}

// The outermost scale has the outer scheme, and all others the inner one.
Scheme nested(const Scheme& outer, const Scheme& inner, const Names& operators,
              const std::vector<size_t>& nesting) {
  Steps steps;
  for (size_t level = nesting.size(); level-- > 0;) {
    steps = level_of(level == 0 ? outer : inner, level, letter_of(nesting[level]), steps,
                     nesting.size() > 2 ? std::to_string(level + 1) : "");
  }
  Scheme scheme = Scheme::of_steps(operators, steps);
  scheme.prints_steps = nesting.size() > 1;
  scheme.name = nesting.size() > 1 ? outer.name + " over " + inner.name : outer.name;
  return scheme;
}

std::vector<Scheme> on_all_scales(const Names& for_any, const Names& for_one_scale,
                                  const Names& operators, const std::vector<size_t>& nesting) {
  Names names = for_any;
  if (nesting.size() == 1) names.insert(names.end(), for_one_scale.begin(), for_one_scale.end());
  std::vector<Scheme> plain;
  for (const std::string& name : names) {
    plain.push_back(family_for_hmc(find_scheme(name)));
    plain.back().name = name;
  }
  if (nesting.size() == 1 && operators == plain[0].operators()) return plain;
  std::vector<Scheme> schemes;
  for (const Scheme& outer : plain) {
    for (const Scheme& inner : plain) {
      schemes.push_back(nested(outer, inner, operators, nesting));
      if (nesting.size() == 1) break;
    }
  }
  return schemes;
}

// Each weight with its letters, and each inner block's whole length.
std::vector<std::pair<std::string, ex>> labelled_weights(const Steps& steps) {
  std::vector<std::pair<std::string, ex>> weights;
  for_each_step(steps, [&](const Step& step) {
    if (step.kind != Step::Kind::exponential) weights.emplace_back("", step.size * step.count);
    weights.insert(weights.end(), step.exponent.begin(), step.exponent.end());
  });
  return weights;
}

}  // namespace

std::optional<std::vector<double>> weights_like(const Scheme& family, const Scheme& member) {
  using Labelled = std::pair<std::string, ex>;
  const std::vector<Labelled> own = labelled_weights(family.steps());
  const std::vector<Labelled> other = labelled_weights(member.steps());
  if (!std::ranges::equal(own, other, {}, &Labelled::first, &Labelled::first)) return {};
  std::vector<double> values;
  for (const ex& x : weight_symbols(family)) {
    const auto alone =
        std::ranges::find_if(own, [&](const Labelled& w) { return w.second.is_equal(x); });
    if (alone == own.end() || !is_constant(other[alone - own.begin()].second)) return {};
    values.push_back(to_double(other[alone - own.begin()].second));
  }
  return values;
}

Scheme family_for_hmc(const Scheme& written) {
  if (!written.processor().empty() || !is_reversible(written)) {
    throw input_error(
        fmt::format("HMC needs a reversible scheme, and {} {}", title_of(written),
                    written.processor().empty() ? "is not symmetric" : "has a processor"));
  }
  if (is_complex(written)) {
    throw input_error(fmt::format("HMC needs real weights, which {} has not", title_of(written)));
  }
  Scheme family = written;
  for (size_t place = 0; place < written.operators().size(); ++place) {
    family = with_sum_of_one(family, place);
  }
  family.name = title_of(written);
  return family;
}

std::vector<Scheme> usual_families(const Names& operators, const std::vector<size_t>& nesting) {
  return on_all_scales(
      {"BAB", "BABAB", "BACAB", "BABABABABAB"},
      {"ABA", "ABABA", "BABABAB", "ABABABA", "BABABABAB", "ABABABABA", "ABACABA", "BABACABAB"},
      operators, nesting);
}

std::vector<Scheme> standard_schemes(const Names& operators, const std::vector<size_t>& nesting) {
  return on_all_scales({"strang", "mclachlan-1995-s2", "chin-4a", "omf-4-bababababab"},
                       {"leapfrog", "bcss-hmc-3", "bcss-hmc-4", "omf-4-abacaba"}, operators,
                       nesting);
}

}  // namespace liestep::detail
