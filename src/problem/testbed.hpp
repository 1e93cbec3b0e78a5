// Samples of a problem with their true solutions: what schemes are measured on and fitted to.
// It holds no GiNaC object and does not change, so threads may share it.
#pragma once

#include <array>
#include <memory>
#include <span>

#include "problem/stepping.hpp"

namespace liestep::detail {

/// For the state and for the energy, in the order of Measure.
using ErrorPair = std::array<double, 2>;

/// A kernel, and which of its errors on the first so many samples are wanted.
struct FitRequest {
  const Flows& kernel;
  long steps = 0;
  bool energy = false;
  size_t samples = 0;
};

class Testbed {
 public:
  virtual ~Testbed() = default;

  virtual size_t size() const = 0;
  /// The squared errors of some of the samples. One that does not exist is NaN.
  virtual std::vector<ErrorPair> squared_errors(const Stepping& stepping, long steps, size_t first,
                                                size_t count) const = 0;
  /// Equally many numbers for each sample in turn, whose squares add up to about its squared error.
  virtual std::vector<double> residuals(const FitRequest& request) const = 0;
  /// Column by column, their slopes by the weight and by the gradient's weight of each flow.
  /// Empty if it has no better way to them than differences.
  virtual std::vector<double> slopes(const FitRequest& /*request*/) const { return {}; }

  /// About the nanoseconds that one sample takes for its residuals; and for its slopes, or 0.
  virtual double cost(const Flows& kernel, long steps) const = 0;
  virtual double cost_of_slopes(const Flows& /*kernel*/, long /*steps*/) const { return 0; }

  /// What a scheme may have.
  bool takes_gradients = true;
  bool takes_complex = false;
  bool has_energy = true;
  /// The size of what each error is an error of.
  ErrorPair scale{1, 1};
  /// How far the true solutions may be off, round-off included.
  ErrorPair doubt{0, 0};
  /// Round-off that grows with the work of a run, as a share of the scale.
  double doubt_per_work = 0;
};

using TestbedPointer = std::shared_ptr<const Testbed>;

}  // namespace liestep::detail
