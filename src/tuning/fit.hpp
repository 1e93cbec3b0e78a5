// One family's symbols, fitted to the samples by least squares. Threads may each run one.
#pragma once

#include <cmath>

#include "problem/testbed.hpp"
#include "tuning/ansatz.hpp"

namespace liestep::detail {

/// A scheme on its way.
struct Contender {
  std::shared_ptr<Ansatz> ansatz;
  std::vector<double> point;
  long steps = 0;
  /// What it was made from.
  std::string origin;
  double damping = 1e-4;
  /// On the samples that choose among contenders; less is better.
  double score = HUGE_VAL;
};

struct FitTarget {
  TestbedPointer testbed;
  /// What each sample's residuals are multiplied by.
  std::vector<double> weights;
  bool energy = false;
  bool forward = false;
  /// A smaller error is round-off.
  double floor = 0;

  /// About the nanoseconds of one step downhill.
  double cost_of_step(const Contender& contender, size_t samples) const;
  /// Fits to the first so many samples, for about so many nanoseconds.
  /// The contender must meet its conditions, and still does afterwards.
  void fit(Contender& contender, size_t samples, double budget) const;
};

}  // namespace liestep::detail
