#include "hmc/trajectory.hpp"

#include <algorithm>
#include <set>

#include "base/limits.hpp"
#include "hmc/families.hpp"

namespace liestep::detail {
namespace {

constexpr int weight_starts = 6;
constexpr size_t counts_refitted = 3;

// Each count over its whole range, and all of them one up or down.
std::set<std::vector<int>> counts_near(const std::vector<int>& counts) {
  std::set<std::vector<int>> near{counts};
  for (size_t k = 0; k < counts.size(); ++k) {
    for (std::vector<int> other : std::vector(near.begin(), near.end())) {
      for (const int change : {-1, 1}) {
        other[k] = std::clamp(counts[k] + change, 1, limits::inner_count);
        near.insert(other);
      }
    }
  }
  for (size_t k = 0; k < counts.size(); ++k) {
    std::vector<int> other = counts;
    for (other[k] = 1; other[k] <= limits::inner_count; ++other[k]) near.insert(other);
  }
  return near;
}

class TrajectorySearch {
 public:
  TrajectorySearch(ShadowError& error, const TrajectoryGoal& goal)
      : error_(error),
        goal_(goal),
        fewest_steps_(std::max(1.0, std::ceil(goal.time / goal.longest_step))) {}

  std::optional<Trajectory> run(const std::vector<Scheme>& starts) {
    for (const Scheme& scheme : starts) {
      if (const auto weights = weights_like(error_.family(), scheme)) {
        keep(fitted({*weights, std::vector(error_.counts().size(), 1)}));
      }
    }
    for (int start = 0; start < (error_.weights().empty() ? 1 : weight_starts); ++start) {
      Member member = error_.random_member(start);
      error_.minimize(member, first_step(member));
      keep(fitted(member));
    }
    while (best_ && !error_.counts().empty() && change_counts(best_->member)) {
    }
    return best_;
  }

 private:
  double step_of(double steps) const { return goal_.time / steps; }

  // Random weights may not be allowed, and their error says little of the steps that are needed.
  double first_step(const Member& member) {
    if (best_) return step_of(static_cast<double>(best_->steps));
    const ShadowError::Terms terms = error_.terms_of(member);
    return step_of(std::max(fewest_steps_, steps_for(terms)));
  }

  double steps_for(const ShadowError::Terms& terms) const {
    const auto most = static_cast<double>(limits::trajectory_steps);
    if (!goal_.variance) return std::min(most, std::floor(goal_.work / terms.work * (1 + 1e-12)));
    const auto reaches = [&](double steps) {
      return terms.variance(step_of(steps)) <= *goal_.variance;
    };
    double fails = fewest_steps_ - 1;
    double enough = fewest_steps_;
    for (; !reaches(enough); enough *= 2) {
      if (enough > most) return 0;
      fails = enough;
    }
    while (enough - fails > 1) {
      const double middle = std::floor((fails + enough) / 2);
      (reaches(middle) ? enough : fails) = middle;
    }
    return enough;
  }

  std::optional<Trajectory> with_steps(const Member& member) {
    const ShadowError::Terms terms = error_.terms_of(member);
    const double steps = steps_for(terms);
    const double variance = terms.variance(step_of(steps));
    if (!terms.allowed || !(steps >= fewest_steps_) || !std::isfinite(variance) ||
        steps > 2 * limits::trajectory_steps) {
      return {};
    }
    return Trajectory{member, static_cast<long>(steps), steps * terms.work, variance};
  }

  // The weights are fitted for the steps, and for one step less while that reaches the goal.
  std::optional<Trajectory> fitted(const Member& member) {
    std::optional<Trajectory> found = with_steps(member);
    if (!found || member.weights.empty()) return found;
    const auto improves = [&](long steps) {
      Member moved = found->member;
      error_.minimize(moved, step_of(static_cast<double>(steps)));
      const std::optional<Trajectory> next = with_steps(moved);
      if (!next || !is_better(*next, *found)) return false;
      found = next;
      return true;
    };
    improves(found->steps);
    while (goal_.variance && found->steps > 1 && improves(found->steps - 1)) {
    }
    return found;
  }

  bool change_counts(const Member& from) {
    std::vector<Trajectory> tried;
    for (const std::vector<int>& counts : counts_near(from.counts)) {
      const auto trajectory = with_steps({from.weights, counts});
      if (trajectory && !refitted_.contains(counts)) tried.push_back(*trajectory);
    }
    std::ranges::stable_sort(tried, {}, [&](const Trajectory& t) { return rank_of(t, goal_); });
    tried.resize(std::min(tried.size(), counts_refitted));
    bool improved = false;
    for (const Trajectory& trajectory : tried) {
      refitted_.insert(trajectory.member.counts);
      improved = keep(fitted(trajectory.member)) || improved;
    }
    return improved;
  }

  bool is_better(const Trajectory& a, const Trajectory& b) const {
    return rank_of(a, goal_) < rank_of(b, goal_);
  }

  bool keep(const std::optional<Trajectory>& found) {
    if (!found || (best_ && !is_better(*found, *best_))) return false;
    best_ = found;
    return true;
  }

  ShadowError& error_;
  const TrajectoryGoal& goal_;
  double fewest_steps_;
  std::optional<Trajectory> best_;
  std::set<std::vector<int>> refitted_;
};

}  // namespace

std::pair<double, double> rank_of(const Trajectory& trajectory, const TrajectoryGoal& goal) {
  return goal.variance ? std::pair(trajectory.work, trajectory.variance)
                       : std::pair(trajectory.variance, trajectory.work);
}

std::optional<Trajectory> best_trajectory(ShadowError& error, const TrajectoryGoal& goal,
                                          const std::vector<Scheme>& starts) {
  return TrajectorySearch(error, goal).run(starts);
}

}  // namespace liestep::detail
