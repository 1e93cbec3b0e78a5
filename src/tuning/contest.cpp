#include "tuning/contest.hpp"

#include "base/parallel.hpp"
#include "numeric/multistart.hpp"
#include "problem/lanes.hpp"

namespace liestep::detail {
namespace {

constexpr int rounds = 5;
constexpr size_t fewest_samples = 8;
constexpr size_t most_samples = 512;

// The errors of a spread of starts often span decades. Plain least squares would serve only the
// few worst, and lose on the rest; so a sample counts for less, the harder it is.
std::vector<double> sample_weights(const std::vector<ErrorPair>& squares, Measure measure) {
  std::vector<double> weights;
  for (const ErrorPair& pair : squares) {
    const double square = pair[static_cast<size_t>(measure)];
    weights.push_back(std::isfinite(square) ? square : HUGE_VAL);
  }
  std::vector<double> sorted = weights;
  std::ranges::sort(sorted);
  const double median = sorted[sorted.size() / 2];
  const bool usable = median > 0 && std::isfinite(median);
  for (double& weight : weights) weight = usable ? std::pow(1 + weight / median, -1.0 / 3) : 1;
  return weights;
}

}  // namespace

Contest::Contest(const Sampler& sampler, const TuneOptions& options, const Stepping& baseline,
                 long work)
    : options_(options) {
  // A dear problem gets fewer samples, but enough for twice as many residuals as weights.
  const Testbed& like = *sampler.judging();
  const long steps = std::max(1L, baseline.steps_within(work));
  const auto affordable = [&](double cost, size_t fewest) {
    size_t samples = most_samples;
    while (samples > fewest && static_cast<double>(samples) * cost > 1e8 * options.effort) {
      samples /= 2;
    }
    return samples;
  };
  const double once = like.cost(baseline.kernel, steps);
  const double slopes = like.cost_of_slopes(baseline.kernel, steps);
  const size_t rows = like.residuals({baseline.kernel, 1, false, 1}).size();
  const size_t fitted =
      affordable(slopes > 0 ? slopes : options.longest * once,
                 std::max(fewest_samples, 4 * static_cast<size_t>(options.longest) / rows));
  chooser_ = {sampler.others(Sampler::Use::choosing, affordable(5 * once, most_lanes)),
              options.measure, sampler.threads()};
  const Referee fitter{sampler.others(Sampler::Use::fitting, fitted), options.measure,
                       sampler.threads()};
  target_ = {
      fitter.testbed, sample_weights(fitter.squared_errors(baseline, steps), options.measure),
      options.measure == Measure::energy, options.forward, fitter.floor(options.measure, work) / 2};
}

std::vector<const Entrant*> Contest::ranked(const std::vector<Entrant>& entrants, long work) const {
  std::vector<double> scores(entrants.size(), HUGE_VAL);
  parallel_for(entrants.size(), chooser_.threads, [&](size_t i, size_t) {
    const Stepping& stepping = entrants[i].stepping;
    const long steps = stepping.steps_within(work);
    if (steps > 0) scores[i] = score_of(stepping, steps, chooser_.testbed->size() / 8 + 1);
  });
  std::vector<const Entrant*> order;
  for (const Entrant& entrant : entrants) order.push_back(&entrant);
  std::ranges::stable_sort(order, {},
                           [&](const Entrant* each) { return scores[each - entrants.data()]; });
  return order;
}

// The mean of two logarithms: of the error on all samples, and of that on a usual small group.
double Contest::score_of(const Stepping& stepping, long steps, size_t samples) const {
  constexpr size_t group = 16;
  const std::vector<ErrorPair> squares =
      chooser_.testbed->squared_errors(stepping, steps, 0, samples);
  const auto log_error = [&](size_t first, size_t end) {
    return std::log(mean_errors({squares.begin() + static_cast<long>(first),
                                 squares.begin() + static_cast<long>(end)})
                        .at(static_cast<size_t>(options_.measure)));
  };
  double score = log_error(0, samples);
  for (size_t first = 0; first < samples; first += group) {
    const size_t end = std::min(first + group, samples);
    score +=
        log_error(first, end) * static_cast<double>(end - first) / static_cast<double>(samples);
  }
  return std::isnan(score) ? HUGE_VAL : score / 2;
}

size_t Contest::room(const Contender& usual, double budget) const {
  constexpr double fewest_steps = 25;
  const size_t samples = std::max(fewest_samples, target_.testbed->size() / 16);
  const double count = budget / rounds / (fewest_steps * target_.cost_of_step(usual, samples));
  return static_cast<size_t>(std::clamp(count, 4.0, 96.0));
}

void Contest::run_round(std::vector<Contender>& contenders, int round, double budget) {
  const size_t all = target_.testbed->size();
  const size_t samples = std::min(all, std::max(fewest_samples, (all << round) / 16));
  const double each = budget / static_cast<double>(contenders.size());
  // A long fit is done in slices, so that progress is told and an interrupt is seen.
  constexpr double longest_slice = 3e8;
  const int slices = static_cast<int>(std::ceil(each / longest_slice));
  for (int slice = 0; slice < slices && !interrupted_; ++slice) {
    Multistart multistart(std::ssize(contenders));
    multistart.threads = static_cast<int>(chooser_.threads);
    multistart.interrupted = options_.interrupted;
    multistart.progress = [&](std::string_view, double done) {
      if (options_.progress) options_.progress("fits", (round + (slice + done) / slices) / rounds);
    };
    multistart.run([&](long i) -> std::optional<Arrival> {
      Contender& contender = contenders[static_cast<size_t>(i)];
      target_.fit(contender, samples, each / slices);
      Ansatz::Numeric family = contender.ansatz->numeric();
      // Early fits are rough, and so may be the choice among them.
      contender.score = score_of({family.flows_at(contender.point), {}}, contender.steps,
                                 std::min(chooser_.testbed->size(), 4 * samples));
      return {};
    });
    interrupted_ = options_.interrupted && options_.interrupted();
  }
  std::ranges::stable_sort(contenders, {}, &Contender::score);
}

std::vector<Contender> Contest::run(std::vector<Contender> contenders, double budget) {
  const double kept = std::pow(2.0 / static_cast<double>(contenders.size()), 1.0 / (rounds - 1));
  auto left = static_cast<double>(contenders.size());
  for (int round = 0; round < rounds && !contenders.empty() && !interrupted_;
       ++round, left *= kept) {
    contenders.resize(std::min(contenders.size(), static_cast<size_t>(std::lround(left))));
    run_round(contenders, round, budget / rounds);
  }
  return contenders;
}

}  // namespace liestep::detail
