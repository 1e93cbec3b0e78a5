// A symmetric scheme conserves a shadow Hamiltonian H + d, so a trajectory changes H by the change
// of -d. If its two ends are independent, that change has twice the variance of d. It is about
// normal in a large system, and its mean is half its variance, since exp(-change) has the mean 1.
// The acceptance is then erfc(sqrt(variance of d) / 2). Clark, Kennedy and Silva, arXiv:0810.1315,
// propose to tune by this variance.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/math/special_functions/erf.hpp>
#include <deque>
#include <numbers>
#include <numeric>

#include "base/limits.hpp"
#include "base/wording.hpp"
#include "base/work.hpp"
#include "hmc/bracket_name.hpp"
#include "hmc/families.hpp"
#include "hmc/scales.hpp"
#include "hmc/trajectory.hpp"
#include "math/algebraic.hpp"
#include "math/symbols.hpp"
#include "scheme/cost.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep {
using namespace detail;
namespace {

// The series in h is trusted up to this h omega, where leapfrog's ceases to converge.
constexpr double trusted_phase = 2;
constexpr size_t brackets_named = 40;
constexpr long many_samples = 100;

double acceptance_for(double variance) { return std::erfc(std::sqrt(variance) / 2); }

std::string list_of_brackets(std::vector<std::string> brackets) {
  const size_t all = brackets.size();
  brackets.resize(std::min(all, brackets_named));
  return fmt::format("{}{}", fmt::join(brackets, ", "),
                     all > brackets_named ? fmt::format(" and {} more", all - brackets_named) : "");
}

void check_goal(const HmcOptions& options) {
  if (options.work.has_value() == options.acceptance.has_value()) {
    throw input_error(worded("give either --work for a trajectory, or an --acceptance to reach"));
  }
  const auto is_positive = [](double x) { return x > 0 && std::isfinite(x); };
  if (!is_positive(options.time)) throw input_error(worded("--time must be positive"));
  if (!is_positive(options.work.value_or(1))) throw input_error(worded("--work must be positive"));
  if (options.acceptance && !(*options.acceptance > 0 && *options.acceptance < 1)) {
    throw input_error(worded("--acceptance must lie between 0 and 1, as 0.8 does"));
  }
}

std::vector<std::string> operators_for(const BracketSamples& samples,
                                       const std::vector<Scheme>& families) {
  std::vector<std::string> operators = potentials_in(samples.names);
  if (operators.empty()) throw input_error("no bracket has a potential");
  if (operators.size() > 1 && operators[0] == "V") {
    throw input_error(
        fmt::format("the brackets have both V and {}; number every potential", operators[1]));
  }
  operators.insert(operators.begin(), "T");
  if (!families.empty()) operators = families[0].operators();
  for (const Scheme& family : families) {
    if (family.operators() != operators) {
      throw input_error(fmt::format("{} and {} have different operators", title_of(families[0]),
                                    title_of(family)));
    }
  }
  if (std::find(operators.begin() + 1, operators.end(), "T") != operators.end()) {
    throw input_error("T must be the scheme's first operator");
  }
  if (operators.size() > limits::time_scales + 1) {
    throw limit_error(fmt::format("there may be {} potentials at most", limits::time_scales));
  }
  return operators;
}

// The prices under the operators' own names, where S stood for V.
HmcOptions with_own_names(HmcOptions options, const std::vector<std::string>& operators) {
  Prices prices;
  for (const auto& [name, price] : options.prices) {
    const auto own = std::ranges::find(operators, potential_name(name), potential_name);
    prices[own == operators.end() ? name : *own] = price;
  }
  options.prices = prices;
  return options;
}

class HmcTuner {
 public:
  HmcTuner(const BracketSamples& samples, const HmcOptions& options,
           const std::vector<std::string>& operators)
      : options_(with_own_names(options, operators)), basis_(samples, operators) {
    result_.samples = std::ssize(samples.rows);
    result_.notes = samples.notes;
  }

  HmcTuning run(const std::vector<Scheme>& given) {
    const std::vector<size_t> levels = nesting();
    std::vector<ShadowError*> families;
    for (const Scheme& written : given) families.push_back(required(family_for_hmc(written)));
    standard_schemes_ = standard_schemes(basis_.operators(), levels);
    const std::vector<ShadowError*> standard = usable(standard_schemes_);
    if (given.empty()) {
      families = standard;
      for (ShadowError* family : usable(usual_families(basis_.operators(), levels))) {
        // Without weights to choose it is leapfrog, which is there already.
        if (!family->weights().empty()) families.push_back(family);
      }
      if (families.empty()) {
        throw input_error("tuning needs columns for " + list_of_brackets(lacking_));
      }
      if (!lacking_.empty()) {
        result_.notes.push_back(fmt::format("More schemes could be tried with columns for {}.",
                                            list_of_brackets(lacking_)));
      }
    }
    TrajectoryGoal goal = first_goal();
    result_.choices = choices_for(families, goal);
    if (result_.choices.empty()) {
      goal.longest_step = HUGE_VAL;
      result_.choices = choices_for(families, goal);
    }
    if (result_.choices.empty()) throw input_error(why_none());
    add_baseline(standard, goal);
    add_notes();
    return result_;
  }

 private:
  // The weakest force for its price is outermost.
  std::vector<size_t> nesting() const {
    const std::vector<std::string>& names = basis_.operators();
    check_prices(Scheme::of_steps(names, {Step::of(Step::Kind::symmetric, 1)}), options_.prices);
    std::vector<double> strengths{0};
    double total = 0;
    for (size_t place = 1; place < names.size(); ++place) {
      const auto squares = basis_.values_of({letter_of(place), 'T', letter_of(place)});
      const auto given = options_.prices.find(names[place]);
      const double price = given == options_.prices.end() ? 1 : to_double(given->second);
      strengths.push_back(price == 0 ? HUGE_VAL : squares ? -squares->mean() / price : 0);
      total += price;
    }
    if (total == 0) throw input_error(worded("--cost must be more than 0 for some potential"));
    std::vector<size_t> places(names.size() - 1);
    std::iota(places.begin(), places.end(), 1);
    std::ranges::stable_sort(places, {}, [&](size_t place) { return strengths[place]; });
    return places;
  }

  double longest_trusted_step() const {
    const auto frequency = frequency_of(basis_);
    return frequency ? trusted_phase / *frequency : HUGE_VAL;
  }

  TrajectoryGoal first_goal() const {
    TrajectoryGoal goal{options_.time, options_.work.value_or(0), {}, longest_trusted_step()};
    if (options_.acceptance) {
      goal.variance = std::pow(2 * boost::math::erfc_inv(*options_.acceptance), 2);
    }
    return goal;
  }

  bool is_ruled_out(const Scheme& family) const {
    const auto has_gradient = [](const OperatorCost& cost) { return !cost.gradients.is_zero(); };
    return options_.no_gradient &&
           std::ranges::any_of(costs_of(family, Algebra::rkn), has_gradient);
  }

  ShadowError* required(const Scheme& family) {
    if (is_ruled_out(family)) {
      throw input_error(worded("{} has a gradient, which --no-gradient rules out", family.name));
    }
    ShadowError& error = errors_.emplace_back(family, basis_, options_);
    const std::vector<std::string> missing = error.missing();
    if (missing.empty()) return &error;
    throw input_error(fmt::format(
        "{} needs columns for {}{}", family.name, list_of_brackets(missing),
        error.degree() == 1
            ? ""
            : fmt::format(", since its errors through degree {} can vanish", error.degree())));
  }

  std::vector<ShadowError*> usable(const std::vector<Scheme>& families) {
    std::vector<ShadowError*> found;
    for (const Scheme& family : families) {
      if (is_ruled_out(family)) continue;
      ShadowError& error = errors_.emplace_back(family, basis_, options_);
      const std::vector<std::string> missing = error.missing();
      if (missing.empty()) found.push_back(&error);
      if (lacking_.empty()) lacking_ = missing;
    }
    return found;
  }

  HmcChoice choice_of(ShadowError& error, Trajectory trajectory) const {
    ReadOptions values;
    std::map<std::string, int> counts;
    for (size_t j = 0; j < error.weights().size(); ++j) {
      double& weight = trajectory.member.weights[j];
      weight = std::round(weight * 1e8) / 1e8;
      values.set.push_back(fmt::format("{}={:.8f}", name_of(error.weights()[j]), weight));
    }
    for (size_t j = 0; j < error.counts().size(); ++j) {
      const std::string name = name_of(error.counts()[j]);
      counts[name] = trajectory.member.counts[j];
      values.set.push_back(fmt::format("{}={}", name, counts[name]));
    }
    Scheme scheme = error.family();
    scheme.description = scheme.source = "";
    if (!values.set.empty()) scheme = parse_scheme(scheme_file_text(scheme), scheme.name, values);

    const double h = options_.time / static_cast<double>(trajectory.steps);
    const Eigen::ArrayXd d = error.on_samples(trajectory.member, h);
    const double sampled = variance_of(d);
    const double variance = std::max(sampled, error.terms_of(trajectory.member).variance(h));
    const double variance_error =
        std::sqrt(variance_of((d - d.mean()).square()) / static_cast<double>(d.size()));
    const double slope = std::exp(-variance / 4) / std::sqrt(4 * std::numbers::pi * variance);
    return {error.family().name,
            scheme,
            counts,
            trajectory.steps,
            trajectory.work,
            variance,
            sampled,
            error.degree(),
            acceptance_for(variance),
            variance > 0 ? slope * variance_error : 0};
  }

  std::vector<HmcChoice> choices_for(const std::vector<ShadowError*>& families,
                                     const TrajectoryGoal& goal, size_t most = SIZE_MAX) const {
    std::vector<std::pair<Trajectory, ShadowError*>> found;
    for (size_t i = 0; i < families.size(); ++i) {
      report_progress("tuning the families",
                      static_cast<double>(i) / static_cast<double>(families.size()));
      if (const auto best = best_trajectory(*families[i], goal, standard_schemes_)) {
        found.emplace_back(*best, families[i]);
      }
    }
    std::ranges::stable_sort(found, {}, [&](const auto& x) { return rank_of(x.first, goal); });
    found.resize(std::min(found.size(), most));
    std::vector<HmcChoice> choices;
    choices.reserve(found.size());
    for (const auto& [trajectory, family] : found) {
      choices.push_back(choice_of(*family, trajectory));
    }
    return choices;
  }

  std::string why_none() const {
    const std::string allowed = options_.forward ? worded(" that --forward allows") : "";
    if (options_.work) return worded("--work does not pay for one step of a scheme{}", allowed);
    return fmt::format("no scheme{} reaches this acceptance within {} steps", allowed,
                       limits::trajectory_steps);
  }

  void add_baseline(const std::vector<ShadowError*>& standard, TrajectoryGoal goal) {
    const HmcChoice& best = result_.choices[0];
    if (goal.variance) {
      for (const HmcChoice& c : choices_for(standard, goal, 1)) result_.baseline_work = c.work;
      goal.work = best.work;
      goal.variance.reset();
    }
    for (const HmcChoice& choice : choices_for(standard, goal, 1)) {
      result_.baseline = choice;
      if (best.variance > 0) result_.gain = choice.variance / best.variance;
    }
  }

  void add_notes() {
    const HmcChoice& best = result_.choices[0];
    std::vector<std::string>& notes = result_.notes;
    if (const std::string doubt = doubt_about_equilibrium(basis_); !doubt.empty()) {
      notes.push_back(doubt);
    }
    const double longest = longest_trusted_step();
    const auto steps = static_cast<double>(best.steps);
    if (options_.time / steps > longest) {
      notes.push_back(fmt::format(
          "The step is longer than {:.3g}, beyond which the series in h fails for frequencies such "
          "as the samples show. Do not trust this prediction.",
          longest));
    } else if (options_.acceptance && steps > 1 && options_.time / (steps - 1) > longest) {
      notes.push_back(fmt::format(
          "Fewer steps were not tried: beyond a step of {:.3g} the series in h fails for "
          "frequencies such as the samples show.",
          longest));
    }
    if (const double step = options_.time / steps; step > longest / 2 && step <= longest) {
      notes.push_back(
          fmt::format("At a step above {:.3g} higher degrees matter: the rate of rejection may be "
                      "several times "
                      "off, and a small gain may not show.",
                      longest / 2));
    }
    for (const auto& [name, count] : best.counts) {
      if (count == limits::inner_count) {
        notes.push_back(fmt::format("{} is the highest count that was tried for {}.", count, name));
      }
    }
    if (result_.gain && *result_.gain <= 1) {
      notes.emplace_back("Tuning does not beat the best standard scheme.");
    }
    if (result_.samples < many_samples) {
      notes.push_back(fmt::format(
          "With only {} samples, part of the gain may be a fit to their noise.", result_.samples));
    }
  }

  HmcOptions options_;
  SampledBasis basis_;
  std::vector<Scheme> standard_schemes_;
  std::deque<ShadowError> errors_;
  /// What the first of the usual schemes that was left out needs.
  std::vector<std::string> lacking_;
  HmcTuning result_;
};

}  // namespace

HmcTuning tune_hmc(const BracketSamples& samples, const HmcOptions& options,
                   const std::vector<Scheme>& families) {
  check_goal(options);
  const Task task("tuning for HMC", "name a family, or give symbols values with --set", 4);
  return HmcTuner(samples, options, operators_for(samples, families)).run(families);
}

}  // namespace liestep
