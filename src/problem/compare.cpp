#include "liestep/compare.hpp"

#include <cmath>

#include "problem/ranking.hpp"
#include "problem/sampler.hpp"

namespace liestep {
using namespace detail;

std::string to_string(Performance::Status status) {
  constexpr std::array names{"ranked", "round-off", "chaos", "blow-up", "too dear"};
  return names.at(static_cast<size_t>(status));
}

Comparison compare(const std::vector<Scheme>& schemes, const Dynamics& dynamics,
                   const CompareOptions& options) {
  const Sampler sampler(dynamics, options, Sampler::Purpose::comparing);
  const Referee referee{sampler.judging(), options.measure, sampler.threads()};
  const Correctors correctors =
      options.no_corrector ? Correctors::given_only : Correctors::wherever_they_help;
  Comparison result;
  const std::vector<Entrant> entrants =
      schemes.empty() ? catalogue_entrants(*referee.testbed, correctors, result.left_out)
                      : named_entrants(schemes, *referee.testbed, correctors);
  std::vector<Performance> all =
      options.work ? referee.at_work(entrants, *options.work, options.progress)
                   : referee.at_accuracy(entrants, options.accuracy.value(),
                                         schemes.empty() ? 4 : HUGE_VAL, options.progress);
  sort_performances(all, options);
  for (const Performance& each : all) {
    (each.status == Performance::Status::ranked ? result.results : result.unranked).push_back(each);
  }
  result.conduct = conduct_of(sampler, referee, all[0]);
  result.rerun = [referee](const Performance& of, long work) {
    Entrant entrant = entrant_of(of.scheme);
    entrant.name = of.name;
    return referee.run(entrant, entrant.stepping.steps_within(work));
  };
  return result;
}

}  // namespace liestep
