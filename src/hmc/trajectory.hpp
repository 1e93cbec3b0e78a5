// The best member of one family for a trajectory, with its inner counts and its steps.
//
// The best weights depend only a little on the whole numbers. So the two are found in turn: many
// counts are tried with the weights as they are, and the weights are fitted again for the best few.
#pragma once

#include <cmath>

#include "hmc/shadow_error.hpp"

namespace liestep::detail {

/// With a variance, the least work that reaches it; otherwise the least variance for the work.
struct TrajectoryGoal {
  double time = 1;
  double work = 0;
  std::optional<double> variance;
  double longest_step = HUGE_VAL;
};

struct Trajectory {
  Member member;
  long steps = 0;
  double work = 0;
  double variance = 0;
};

/// What the goal would have small, and then what decides a tie.
std::pair<double, double> rank_of(const Trajectory& trajectory, const TrajectoryGoal& goal);

/// It starts from random weights, and from those of each of the schemes that is a member. None if
/// no member that was tried meets the goal's limits.
std::optional<Trajectory> best_trajectory(ShadowError& error, const TrajectoryGoal& goal,
                                          const std::vector<Scheme>& starts);

}  // namespace liestep::detail
