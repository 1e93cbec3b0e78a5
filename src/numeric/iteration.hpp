// Newton's method, for any number of rows and inputs and in any arithmetic.
//
// With the values r and the slopes J at a point, a step s makes |J s - r|^2 + damping |s|^2 least,
// as Levenberg and Marquardt have it. Each row is first divided by its gradient, so that it
// measures the distance to its own zeros. The damping goes to zero with that distance, so that no
// decision on the rank of J is needed and a family of zeros is met near the start.
//
// The iteration chooses the damping, takes or refuses a step, and gives up. A Linearization does
// the arithmetic: in doubles (newton.cpp), in balls (polish.cpp) or within a box (residuals.cpp).
#pragma once

#include <climits>
#include <cmath>
#include <optional>

namespace liestep::detail {

/// factor * distance^power, within the bounds that the arithmetic can bear.
struct Damping {
  double factor = 1;
  double power = 1;
};

/// A function at a point that moves.
class Linearization {
 public:
  static constexpr double arrived = HUGE_VAL;

  virtual ~Linearization() = default;
  /// Takes the values and slopes at the point. Returns -log2 of the distance to a zero, `arrived`
  /// if that is near enough, and nothing if the function has no use there.
  virtual std::optional<double> linearize() = 0;
  /// Works out a step, and returns the share of the distance that it leaves: as measured, or else
  /// as foreseen.
  virtual double propose(Damping damping) = 0;
  /// Takes the step that was proposed last.
  virtual void move() = 0;
};

struct Iteration {
  enum class Start {
    near,     ///< a step that does not help ends the iteration
    anywhere  ///< such a step is tried again with more damping; this is for doubles
  };
  Start start = Start::near;
  int most_steps = INT_MAX;
  /// Of those, how many may gain less than two bits.
  int most_slow_steps = INT_MAX;
  /// Within so many steps in a row the distance must fall by a fifth.
  int patience = INT_MAX;

  /// Whether the point arrived.
  bool run(Linearization& function) const;
};

}  // namespace liestep::detail
