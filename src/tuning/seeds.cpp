// More weights fit better, so a published step is also taken two or more times as one long step,
// whose repeats may then differ. Work that whole steps would leave over becomes further kicks.
#include "tuning/seeds.hpp"

#include <fmt/format.h>

#include <set>

#include "base/wording.hpp"
#include "check/ratings.hpp"
#include "numeric/newton.hpp"
#include "scheme/factors.hpp"
#include "scheme/scheme_text.hpp"
#include "solve/unknowns.hpp"

namespace liestep::detail {
namespace {

std::string letters_of(const Flows& flows) {
  std::string letters;
  for (const Flow& flow : flows) letters += flow.drift ? 'A' : flow.with_gradient ? 'C' : 'B';
  return letters;
}

long work_of_flow(const Flow& flow) { return flow.drift ? 0 : flow.with_gradient ? 3 : 1; }

// Of symmetric flows, whose first and last are one in a run.
long work_of_step(const Flows& flows) {
  long work = -work_of_flow(flows[0]);
  for (const Flow& flow : flows) work += work_of_flow(flow);
  return work;
}

// Symmetric flows, so many times within one step.
Flows repeated(const Flows& flows, long times) {
  const auto n = static_cast<double>(times);
  Flows all;
  for (long i = 0; i < times; ++i) {
    for (Flow flow : flows) {
      flow.weight /= n;
      flow.gradient /= n * n * n;
      if (all.empty() || all.back().drift != flow.drift) {
        all.push_back(flow);
      } else {
        all.back().weight += flow.weight;
        all.back().gradient += flow.gradient;
      }
    }
  }
  return all;
}

// Cuts a flow in halves, around a flow of the other kind that does next to nothing.
void split_flow(Flows& flows, size_t place) {
  Flow half = flows[place];
  half.weight /= 2;
  flows[place] = half;
  flows.insert(flows.begin() + static_cast<long>(place), {half, {!half.drift, 1e-6}});
}

// Adds up to so many kicks, and keeps the symmetry.
void add_kicks(Flows& flows, long count, Random& random) {
  if (count % 2 == 1 && !flows[flows.size() / 2].with_gradient) split_flow(flows, flows.size() / 2);
  for (; count >= 2 && flows.size() > 3; count -= 2) {
    const size_t places = flows.size() / 2 - 1;
    auto place = static_cast<size_t>(random.between(0, static_cast<double>(places)));
    place += flows[place].drift ? 0 : 1;
    split_flow(flows, flows.size() - 1 - place);
    split_flow(flows, place);
  }
}

}  // namespace

Seedbed::Seedbed(const TuneOptions& options, const Testbed& testbed, uint64_t seed)
    : options_(options),
      testbed_(testbed),
      algebra_(testbed.takes_complex ? Algebra::free : Algebra::rkn),
      random_(seed, 3) {}

bool Seedbed::allows_shape(const Flows& flows) const {
  return !(have_gradient(flows) ? options_.no_gradient : options_.gradient);
}

bool Seedbed::allows(const Entrant& entrant) const {
  const Stepping& stepping = entrant.stepping;
  if (!allows_shape(stepping.kernel)) return false;
  if (options_.no_gradient && have_gradient(stepping.processor)) return false;
  if (options_.forward && !(are_forward(stepping.kernel) && stepping.processor.empty())) {
    return false;
  }
  return !options_.order ||
         rating_of(entrant.name, entrant.scheme, algebra_).order.at(algebra_).value >=
             *options_.order;
}

std::shared_ptr<Ansatz> Seedbed::ansatz_for(const Flows& flows) {
  std::shared_ptr<Ansatz>& ansatz =
      patterns_[letters_of(flows) + (are_symmetric(flows) ? "" : "*")];
  if (!ansatz) {
    ansatz = std::make_shared<Ansatz>(pattern_of(flows), options_.order.value_or(1), algebra_);
  }
  return ansatz;
}

std::optional<Contender> Seedbed::settled(std::shared_ptr<Ansatz> ansatz, std::vector<double> point,
                                          long work, std::string origin) const {
  Ansatz::Numeric family = ansatz->numeric();
  const long steps = family.shape.steps_within(work);
  if (steps == 0 || !find_zero(family.conditions, point)) return {};
  if (options_.forward && !are_forward(family.flows_at(point))) return {};
  return Contender{std::move(ansatz), std::move(point), steps, std::move(origin)};
}

void Seedbed::shake(Flows& flows, double share) {
  for (size_t i = 0; 2 * i < flows.size(); ++i) {
    flows[i].weight *= 1 + share * random_.between(-1, 1);
    flows[flows.size() - 1 - i] = flows[i];
  }
}

std::optional<Contender> Seedbed::from_flows(Flows flows, long work, const std::string& origin) {
  // A tuned scheme is to fit even if the evaluation at the start is counted.
  if (work % work_of_step(flows) < work_of_flow(flows[0])) {
    flows.insert(flows.begin(), {true, 1e-6});
    flows.push_back(flows[0]);
  }
  const long cost = work_of_step(flows);
  if (cost > options_.longest || cost > work) return {};
  const long room = (work - work_of_flow(flows[0])) / (work / cost);
  add_kicks(flows, std::min<long>(room, options_.longest) - cost, random_);
  const std::shared_ptr<Ansatz> ansatz = ansatz_for(flows);
  return settled(ansatz, Ansatz::Numeric(ansatz->numeric()).point_of(flows), work, origin);
}

std::optional<Contender> Seedbed::from_published(const Entrant& entrant, long repeats, long work) {
  const Flows& kernel = entrant.stepping.kernel;
  const auto is_real = [](const Flow& flow) { return flow.weight.imag() == 0; };
  if (!are_symmetric(kernel) || !std::ranges::all_of(kernel, is_real)) return {};
  return from_flows(
      repeated(kernel, repeats), work,
      repeats == 1 ? entrant.name : fmt::format("{} steps of {}", repeats, entrant.name));
}

std::optional<Contender> Seedbed::from_pattern(size_t number, long work) {
  const bool gradients = options_.gradient || (testbed_.takes_gradients && !options_.no_gradient &&
                                               number % (options_.forward ? 2 : 4) == 1);
  const auto most = static_cast<double>(std::min<long>(options_.longest, work));
  const auto cost = static_cast<long>(most * std::pow(4, -random_.between(0, 1)));
  const Flow drift{true, 0.5};
  // Leapfrog steps, in which every second or third kick may have a gradient.
  const auto period = static_cast<size_t>(random_.between(1, 4));
  const long kicks =
      gradients ? cost * static_cast<long>(period) / static_cast<long>(period + 2) : cost;
  Flows flows = repeated({drift, {false, 1}, drift}, std::max(1L, kicks));
  for (size_t i = 1; gradients && 2 * i < flows.size(); i += 2) {
    flows[i].with_gradient = (flows.size() / 2 - i) / 2 % period == 0;
  }
  shake(flows, random_.between(0.1, options_.forward ? 0.9 : 1.5));
  return from_flows(flows, work, "a pattern");
}

std::vector<Contender> Seedbed::sow(const std::vector<const Entrant*>& published, long work,
                                    size_t count) {
  std::vector<Contender> all;
  const auto add = [&](std::optional<Contender> contender) {
    if (contender && all.size() < count) all.push_back(std::move(*contender));
  };
  // From random weights the conditions of a high order are too seldom met.
  const bool patterns = options_.order.value_or(1) <= 4;
  for (size_t i = 0; i < count && all.size() < count; ++i) {
    if (i < published.size()) {
      const long most = std::min<long>(options_.longest, work) / published[i]->stepping.cost;
      for (const long repeats :
           std::set<long, std::greater<>>{most, (most + 1) / 2, (most + 3) / 4}) {
        if (repeats > 0) add(from_published(*published[i], repeats, work));
      }
    }
    if (patterns) add(from_pattern(i, work));
  }
  return all;
}

std::vector<double> Seedbed::random_point(const Ansatz& ansatz) {
  Ansatz::Numeric family = ansatz.numeric();
  const double even = 2 / static_cast<double>(family.shape.kernel.size());
  const double width = random_.between(0.2, options_.forward ? 1 : 2.5);
  std::vector<double> point;
  for (const ex& each : ansatz.family().symbols()) {
    const double size = role_of(ansatz.family(), each) == 0 ? family.gradient_unit() / 20 : 1;
    point.push_back(size * even * (1 + width * random_.between(-1, 1)));
  }
  return point;
}

std::vector<Contender> Seedbed::sow_given(const std::vector<Scheme>& schemes, long work,
                                          size_t count) {
  constexpr size_t tries_for_each = 8;
  std::vector<Contender> all;
  for (const Scheme& whole : schemes) {
    const Scheme scheme = whole.kernel();
    const std::string title = title_of(whole);
    std::string obstacle = obstacle_to(scheme, testbed_);
    if (obstacle.empty() && is_complex(scheme)) obstacle = "its weights are complex";
    if (!obstacle.empty()) {
      throw input_error(fmt::format("{} cannot be tuned: {}", title, obstacle));
    }
    const bool family = !scheme.symbols().empty();
    const std::shared_ptr<Ansatz> ansatz =
        family ? std::make_shared<Ansatz>(scheme, options_.order.value_or(1), algebra_)
               : ansatz_for(flows_of(scheme));
    Ansatz::Numeric numeric = ansatz->numeric();
    if (!allows_shape(numeric.shape.kernel)) {
      throw input_error(options_.gradient
                            ? worded("{} has no gradient, and --gradient asks for one", title)
                            : worded("{} has a gradient, and --no-gradient forbids it", title));
    }
    if (numeric.shape.cost > work) {
      throw input_error(
          worded("a step of {} takes {} forces, more than --work", title, numeric.shape.cost));
    }
    const size_t before = all.size();
    const size_t share = std::max<size_t>(1, count / schemes.size());
    for (size_t i = 0; i < tries_for_each * (share + 8) && all.size() < before + share; ++i) {
      std::vector<double> point =
          family ? random_point(*ansatz) : numeric.point_of(flows_of(scheme));
      for (double& x : point) x *= family || i == 0 ? 1 : random_.between(0.7, 1.3);
      if (auto contender = settled(ansatz, point, work, title)) {
        all.push_back(std::move(*contender));
      }
    }
    if (all.size() > before) continue;
    throw input_error(fmt::format("no {}member of {} was found that has order {}",
                                  options_.forward ? "forward " : "", title,
                                  options_.order.value_or(1)));
  }
  return all;
}

}  // namespace liestep::detail
