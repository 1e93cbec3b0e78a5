#include "problem/entrants.hpp"

#include <fmt/ranges.h>

#include "base/wording.hpp"
#include "base/work.hpp"
#include "emit/program.hpp"
#include "input/catalogue.hpp"
#include "math/ball.hpp"
#include "math/symbols.hpp"
#include "order/judge.hpp"
#include "scheme/cost.hpp"
#include "scheme/scheme_text.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

// Of a run that is not a cycle, and without the evaluation at its start.
long work_of_run(const std::vector<Stage>& stages) {
  long work = 0;
  for (size_t i = 1; i < stages.size(); ++i) {
    work += stages[i].drift ? 0 : stages[i].gradient.is_zero() ? 1 : 3;
  }
  return work;
}

// The catalogue has a kernel NAME or NAME-kernel a second time, with its processor.
std::optional<std::string> processed_twin(std::string name) {
  constexpr std::string_view ending = "-kernel";
  if (name.ends_with(ending)) name.resize(name.size() - ending.size());
  name += "-processed";
  return catalogue_files().contains(name) ? std::optional(name) : std::nullopt;
}

bool is_from_catalogue(const Scheme& scheme) {
  return catalogue_files().contains(scheme.name) &&
         are_identical(scheme.product(), find_scheme(scheme.name).product());
}

Scheme with_derived_processor(const Scheme& kernel, Algebra algebra) {
  Judge judge(kernel);
  if (is_complex(kernel) || judge.effective_order(algebra).value <= judge.order(algebra).value) {
    return kernel;
  }
  const Processor processor = derive_processor(kernel, 17);
  std::vector<Factor> factors;
  for (size_t i = 0; i < processor.kicks.size(); ++i) {
    factors.push_back({{"V", processor.kicks[i]}});
    factors.push_back({{"T", processor.drifts[i]}});
  }
  return Scheme::of_steps(kernel.operators(), kernel.steps(), steps_of(factors));
}

Scheme with_corrector(const Scheme& scheme, const Testbed& testbed) {
  if (!scheme.processor().empty()) return scheme;
  if (is_from_catalogue(scheme)) {
    const auto twin = processed_twin(scheme.name);
    return twin && obstacle_to(find_scheme(*twin), testbed).empty() ? find_scheme(*twin) : scheme;
  }
  const Task task("deriving a corrector", "give --no-corrector");
  return with_derived_processor(scheme, testbed.takes_complex ? Algebra::free : Algebra::rkn);
}

std::string symbols_obstacle(const Scheme& scheme) {
  if (scheme.symbols().empty()) return "";
  return worded("it is a family, and needs numbers for {}; give them with --set",
                fmt::join(names_of(scheme.symbols()), ", "));
}

}  // namespace

Flows flows_of(const Scheme& scheme) {
  Flows flows;
  for (const Stage& stage : require_stages(scheme, "a run")) {
    flows.push_back({stage.drift, approximate(stage.weight, 60).to_complex(),
                     to_double(stage.gradient), !stage.gradient.is_zero()});
  }
  return flows;
}

Scheme processor_of(const Scheme& scheme) {
  return Scheme::of_steps(scheme.operators(), scheme.processor());
}

Entrant entrant_of(const Scheme& scheme) {
  const Scheme kernel = scheme.processor().empty() ? scheme : scheme.kernel();
  Stepping stepping{flows_of(kernel), {}};
  if (!scheme.processor().empty()) stepping.processor = flows_of(processor_of(scheme));
  stepping.cost = std::max(1, cost_of(require_stages(kernel, "a run")).total());
  stepping.overhead = std::max(0L, work_of_run(require_stages(scheme, "a run")) - stepping.cost);
  return {title_of(scheme), scheme, stepping};
}

std::string obstacle_to(const Scheme& scheme, const Testbed& testbed) {
  if (scheme.operators().size() != 2) {
    return fmt::format("it has {} operators, and the problem has two", scheme.operators().size());
  }
  if (!count_symbols(scheme).empty()) return symbols_obstacle(scheme);
  const auto stages = stages_of(scheme.factors());
  if (!stages) return "it has a factor that is neither a drift nor a kick";
  if (stages->size() < 2) return "it needs both a drift and a kick";
  if (!testbed.takes_complex && is_complex(scheme)) {
    return "its weights are complex, and q and p are real";
  }
  const auto is_plain = [](const Stage& stage) { return stage.gradient.is_zero(); };
  if (!testbed.takes_gradients && !std::ranges::all_of(*stages, is_plain)) {
    return testbed.takes_complex ? "it has a force gradient, which matrices have no cheap flow for"
                                 : "it has a force gradient, and there is no callback for that";
  }
  return "";
}

std::vector<Entrant> named_entrants(const std::vector<Scheme>& schemes, const Testbed& testbed,
                                    Correctors correctors) {
  std::vector<Entrant> entrants;
  for (const Scheme& scheme : schemes) {
    for (const std::string& obstacle : {obstacle_to(scheme, testbed), symbols_obstacle(scheme)}) {
      if (obstacle.empty()) continue;
      throw input_error(fmt::format("{} cannot be run: {}", title_of(scheme), obstacle));
    }
    entrants.push_back(entrant_of(
        correctors == Correctors::given_only ? scheme : with_corrector(scheme, testbed)));
    entrants.back().name = title_of(scheme);
  }
  return entrants;
}

std::vector<Entrant> catalogue_entrants(const Testbed& testbed, Correctors correctors,
                                        std::map<std::string, std::string>& left_out) {
  std::vector<Entrant> entrants;
  for (const std::string& name : catalogue_names()) {
    const auto twin = correctors == Correctors::given_only ? std::nullopt : processed_twin(name);
    if (twin) {
      left_out[name] = "it is the kernel of " + *twin;
      continue;
    }
    const Scheme scheme = find_scheme(name);
    std::string obstacle = symbols_obstacle(scheme);
    if (obstacle.empty()) obstacle = obstacle_to(scheme, testbed);
    if (obstacle.empty()) {
      entrants.push_back(entrant_of(scheme));
    } else {
      left_out[name] = obstacle;
    }
  }
  return entrants;
}

std::string decimal_product(const Scheme& scheme) {
  const auto decimal = [](const ex& number) { return to_decimal(number, 17); };
  std::vector<std::string> factors;
  for (const Stage& stage : require_stages(scheme, "a run")) {
    factors.push_back(fmt::format("{}({}{})", stage.letter(), decimal(stage.weight),
                                  stage.gradient.is_zero() ? "" : ", " + decimal(stage.gradient)));
  }
  return fmt::format("{}", fmt::join(factors, " "));
}

}  // namespace liestep::detail
