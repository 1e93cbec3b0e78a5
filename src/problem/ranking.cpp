#include "problem/ranking.hpp"

#include <cmath>

#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "base/wording.hpp"
#include "problem/lanes.hpp"

namespace liestep::detail {
namespace {

// The steps between which an error falls to the accuracy.
struct StepBracket {
  long failing = 0;
  long passing = 0;  // none yet
  ErrorPair at_failing{NAN, NAN};
  ErrorPair at_passing{NAN, NAN};
  int trials = 0;

  bool is_closed() const { return passing == failing + 1; }

  /// An error is nearly a power of the steps. Every third trial halves, in case it is not.
  long next(size_t measure, double accuracy) {
    const double above = std::log(at_failing[measure] / accuracy);
    const double share = above / (above - std::log(at_passing[measure] / accuracy));
    if (failing == 0 || !(share > 0) || ++trials % 3 == 0) return (failing + passing) / 2;
    const double ratio = static_cast<double>(passing) / static_cast<double>(failing);
    const double steps = std::ceil(static_cast<double>(failing) * std::pow(ratio, share));
    return std::clamp(static_cast<long>(steps), failing + 1, passing - 1);
  }

  void note(long steps, const ErrorPair& errors, bool passes) {
    (passes ? passing : failing) = steps;
    (passes ? at_passing : at_failing) = errors;
  }
};

struct RunOrder {
  const Stepping* stepping = nullptr;
  long steps = 0;
};

// A block of samples of one run is one task, so that a few schemes keep all cores busy too.
std::vector<std::vector<ErrorPair>> run_all(const Testbed& testbed,
                                            const std::vector<RunOrder>& runs, size_t threads,
                                            const Progress& progress) {
  const size_t blocks = (testbed.size() + most_lanes - 1) / most_lanes;
  std::vector squares(runs.size(), std::vector<ErrorPair>(testbed.size(), {NAN, NAN}));
  const size_t count = runs.size() * blocks;
  parallel_for(count, threads, [&](size_t task, size_t worker) {
    if (worker == 0 && progress) {
      progress("schemes", static_cast<double>(task) / static_cast<double>(count));
    }
    const RunOrder& run = runs[task / blocks];
    if (run.steps == 0) return;
    const size_t first = task % blocks * most_lanes;
    std::ranges::copy(testbed.squared_errors(*run.stepping, run.steps, first,
                                             std::min(most_lanes, testbed.size() - first)),
                      &squares[task / blocks][first]);
  });
  return squares;
}

}  // namespace

ErrorPair mean_errors(const std::vector<ErrorPair>& squares) {
  ErrorPair mean{};
  for (size_t i = 0; i < mean.size(); ++i) {
    for (const ErrorPair& sample : squares) mean[i] += sample[i];
    mean[i] = std::sqrt(mean[i] / static_cast<double>(squares.size()));
  }
  return mean;
}

double Referee::floor(Measure of, long work) const {
  constexpr double margin = 5;
  const auto i = static_cast<size_t>(of);
  return margin * (testbed->doubt[i] +
                   testbed->doubt_per_work * testbed->scale[i] * static_cast<double>(work));
}

std::vector<ErrorPair> Referee::squared_errors(const Stepping& stepping, long steps) const {
  return run_all(*testbed, {{&stepping, steps}}, threads, {})[0];
}

Performance Referee::judged(const Entrant& entrant, long steps, const ErrorPair& errors) const {
  using Status = Performance::Status;
  const long work = steps == 0 ? 0 : entrant.stepping.work_of(steps);
  const bool blown =
      !(errors[0] <= 100 * testbed->scale[0]) || (testbed->has_energy && !std::isfinite(errors[1]));
  const auto status_of = [&](Measure of) {
    const auto i = static_cast<size_t>(of);
    if (steps == 0) return Status::too_dear;
    if (blown) return Status::blow_up;
    if (errors[i] > floor(of, work)) return Status::ranked;
    const bool unsure = of == Measure::state && testbed->doubt[i] > 1e-9 * testbed->scale[i];
    return unsure ? Status::chaos : Status::round_off;
  };
  Performance result{entrant.name, entrant.scheme, steps, work, {}, {}, status_of(measure)};
  // An error at round-off is still what the run gave. One within the reference's doubt is not.
  const auto is_shown = [&](Measure of) {
    return status_of(of) == Status::ranked || status_of(of) == Status::round_off;
  };
  if (is_shown(Measure::state)) result.state_error = errors[0];
  if (is_shown(Measure::energy) && testbed->has_energy) result.energy_error = errors[1];
  return result;
}

Performance Referee::run(const Entrant& entrant, long steps) const {
  return judged(entrant, steps, mean_errors(squared_errors(entrant.stepping, steps)));
}

std::vector<Performance> Referee::at_work(const std::vector<Entrant>& entrants, long work,
                                          const Progress& progress) const {
  std::vector<RunOrder> runs;
  for (const Entrant& entrant : entrants) {
    runs.push_back({&entrant.stepping, entrant.stepping.steps_within(work)});
  }
  const auto squares = run_all(*testbed, runs, threads, progress);
  std::vector<Performance> results;
  for (size_t i = 0; i < runs.size(); ++i) {
    results.push_back(judged(entrants[i], runs[i].steps, mean_errors(squares[i])));
  }
  return results;
}

std::vector<Performance> Referee::at_accuracy(const std::vector<Entrant>& entrants, double accuracy,
                                              double patience, const Progress& progress) const {
  if (accuracy <= floor(measure, 0)) {
    throw input_error(
        worded("--accuracy must be above {:.2g}, since round-off or chaos hides "
               "any smaller error on this problem",
               floor(measure, 0)));
  }
  const auto index = static_cast<size_t>(measure);
  std::vector<StepBracket> brackets(entrants.size());
  std::vector<RunOrder> runs(entrants.size());
  const auto run_round = [&](const auto& steps_of) {
    for (size_t i = 0; i < runs.size(); ++i) runs[i] = {&entrants[i].stepping, steps_of(i)};
    const auto squares = run_all(*testbed, runs, threads, progress);
    for (size_t i = 0; i < runs.size(); ++i) {
      const ErrorPair errors = mean_errors(squares[i]);
      if (runs[i].steps > 0) brackets[i].note(runs[i].steps, errors, errors[index] <= accuracy);
    }
  };
  // All double their work together, so that the first to arrive bounds the rest.
  const auto has_passed = [](const StepBracket& bracket) { return bracket.passing > 0; };
  auto limit = static_cast<double>(limits::run_work);
  for (long work = 8; static_cast<double>(work) <= limit; work *= 2) {
    run_round([&](size_t i) {
      const long steps = entrants[i].stepping.steps_within(work);
      return has_passed(brackets[i]) || steps == brackets[i].failing ? 0 : steps;
    });
    if (std::ranges::any_of(brackets, has_passed)) {
      limit = std::min(limit, patience * static_cast<double>(work));
    }
  }
  const auto is_open = [&](const StepBracket& b) { return has_passed(b) && !b.is_closed(); };
  while (std::ranges::any_of(brackets, is_open)) {
    run_round(
        [&](size_t i) { return is_open(brackets[i]) ? brackets[i].next(index, accuracy) : 0; });
  }
  std::vector<Performance> results;
  for (size_t i = 0; i < entrants.size(); ++i) {
    const StepBracket& bracket = brackets[i];
    const bool passed = has_passed(bracket);
    results.push_back(judged(entrants[i], passed ? bracket.passing : bracket.failing,
                             passed ? bracket.at_passing : bracket.at_failing));
    results.back().status = passed ? Performance::Status::ranked : Performance::Status::too_dear;
  }
  return results;
}

Conduct conduct_of(const Sampler& sampler, const Referee& referee, const Performance& best) {
  Conduct conduct = sampler.conduct();
  conduct.state_floor = referee.floor(Measure::state, best.work);
  conduct.energy_floor = referee.floor(Measure::energy, best.work);
  if (referee.measure == Measure::state && best.state_error > referee.testbed->scale[0] / 10) {
    conduct.notes.push_back(
        worded("Even the best error is over a tenth of the state's size, so the ranking says "
               "little; give more --work or a shorter --time."));
  }
  if (best.status == Performance::Status::ranked && conduct.samples >= most_lanes) {
    const auto i = static_cast<size_t>(referee.measure);
    const auto squares = referee.squared_errors(entrant_of(best.scheme).stepping, best.steps);
    const double worst = std::ranges::max(squares, {}, [&](const ErrorPair& e) { return e[i]; })[i];
    const double share =
        worst / std::pow(mean_errors(squares)[i], 2) / static_cast<double>(squares.size());
    if (share > 0.5) {
      conduct.notes.push_back(worded(
          "One sample makes {:.0f}% of the squared error of {}, so another --seed may give other "
          "figures.",
          100 * share, best.name));
    }
  }
  return conduct;
}

void sort_performances(std::vector<Performance>& all, const RunOptions& options) {
  std::ranges::stable_sort(all, {}, [&](const Performance& each) {
    return std::tuple(each.status, options.accuracy ? each.work : 0,
                      each.error(options.measure).value_or(HUGE_VAL));
  });
}

}  // namespace liestep::detail
