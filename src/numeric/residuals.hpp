// Whether conditions can be made to hold by moving their inputs a little: the one question behind
// every verdict on rounded decimals.
#pragma once

#include "numeric/function.hpp"

namespace liestep::detail {

/// How far each input may move.
using Radii = std::vector<Ball>;

/// A tape's outputs near a point. Values are taken in balls, at the point's precision, and slopes
/// in doubles.
class Residuals {
 public:
  /// Slopes from balls are dear, and are for outputs that are known to cancel by many digits.
  enum class Slopes { from_doubles, faint_ones_from_balls };

  Residuals(Tape& tape, const std::vector<Node>& outputs, std::vector<Ball> centre,
            Slopes slopes = Slopes::from_doubles);

  /// As far as balls can tell.
  bool vanish_at_centre() const;
  /// For each output, how much it can change within the radii, to first order.
  std::vector<Ball> reach(const Radii& radii) const;
  /// For each output alone, by what multiple of the radii the inputs would have to move for it to
  /// vanish, to first order.
  std::vector<double> distances(const Radii& radii) const;
  /// The largest of those, which no point that suits all the outputs can undercut.
  double distance(const Radii& radii) const;
  /// Whether Newton's method finds one point within the radii at which all the outputs vanish.
  bool vanish_within(const Radii& radii);

  /// A distance is of first order, so only one above this rules a zero out.
  static constexpr double out_of_reach = 1.5;

 private:
  class InBox;

  double faint_bound(size_t row) const;
  void sharpen_if_near(const Radii& radii) const;
  Ball row_reach(size_t row, const Radii& radii) const;

  Slopes slopes_;
  std::vector<Ball> centre_;
  Function<Ball> precise_;
  Function<double> quick_;
  struct Linear {
    std::vector<Ball> values;
    std::vector<double> slopes;
    /// For each row, about the round-off of doubles.
    std::vector<double> noise;
  };
  Linear linearize(const std::vector<Ball>& point);
  void sharpen(Linear& linear, const std::vector<Ball>& point) const;

  mutable std::vector<size_t> faint_rows_;
  mutable Linear at_centre_;
};

}  // namespace liestep::detail
