#include "numeric/residuals.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/bounded_step.hpp"

namespace liestep {
namespace {

bool is_smaller(const Ball& a, const Ball& b) { return (a - b).midpoint().sign() < 0; }

long precision_of(const std::vector<Ball>& point) {
  return point.empty() ? 128 : std::ranges::max(point, {}, &Ball::precision).precision();
}

}  // namespace

Residuals::Residuals(Tape& tape, const std::vector<Node>& outputs, std::vector<Ball> centre)
    : centre_(std::move(centre)),
      precise_(tape, outputs, precision_of(centre_)),
      quick_(tape, outputs),
      at_centre_(linearize(centre_)) {}

Residuals::Linear Residuals::linearize(const std::vector<Ball>& point) {
  Linear linear{precise_(point), {}, quick_(to_doubles(point))};
  linear.slopes = quick_.jacobian();
  quick_.spend_on_jacobian();
  for (size_t row = 0; row < linear.values.size(); ++row) {
    Ball& value = linear.values[row];
    linear.noise[row] = std::abs(linear.noise[row] - value.to_double());
    if (value.is_finite() && value.contains_zero()) value = 0;
  }
  return linear;
}

bool Residuals::vanish_at_centre() const {
  return std::ranges::all_of(at_centre_.values, &Ball::is_zero);
}

Ball Residuals::row_reach(size_t row, const Radii& radii) const {
  Ball sum;
  for (size_t j = 0; j < radii.size(); ++j) {
    const double slope = std::abs(at_centre_.slopes[row * radii.size() + j]);
    if (slope != 0) sum.add_product(to_ball(slope), radii[j]);
  }
  return sum;
}

std::vector<Ball> Residuals::reach(const Radii& radii) const {
  std::vector<Ball> result(precise_.rows() / precise_.rows_per_output());
  for (size_t row = 0; row < precise_.rows(); ++row) {
    result[row / precise_.rows_per_output()] += row_reach(row, radii);
  }
  return result;
}

std::vector<double> Residuals::distances(const Radii& radii) const {
  std::vector<double> result(precise_.rows() / precise_.rows_per_output());
  for (size_t row = 0; row < precise_.rows(); ++row) {
    if (at_centre_.values[row].is_zero()) continue;
    const Ball reach = row_reach(row, radii);
    if (!reach.is_finite()) continue;  // a slope without bound rules nothing out
    const Ball ratio = abs(at_centre_.values[row]) / reach;
    double& distance = result[row / precise_.rows_per_output()];
    distance = std::max(distance, ratio.is_finite() ? ratio.to_double() : HUGE_VAL);
  }
  return result;
}

double Residuals::distance(const Radii& radii) const {
  const std::vector<double> each = distances(radii);
  return each.empty() ? 0 : std::ranges::max(each);
}

// Levenberg-Marquardt steps that stay in the box. Inputs are measured by their own sizes, and each
// row by its gradient, so that it tells the distance to its own zeros. Each step is worked out in
// doubles as a multiple of the largest residual, so the radii may be as small and as different as
// they like.
bool Residuals::vanish_within(const Radii& radii) {
  constexpr int most_steps = 100;
  constexpr int most_stalls = 4;
  constexpr double margin = 1e-6;  // what counts as zero, as a share of the least radius
  if (vanish_at_centre()) return true;
  if (!(distance(radii) <= out_of_reach)) return false;
  const auto rows = static_cast<Eigen::Index>(precise_.rows());
  const auto columns = static_cast<Eigen::Index>(radii.size());
  Eigen::VectorXd sizes = Eigen::VectorXd::Zero(columns);
  Ball goal = 1;
  for (Eigen::Index j = 0; j < columns; ++j) {
    if (radii[j].is_zero()) continue;
    sizes[j] = centre_[j].is_zero() ? 1 : std::abs(centre_[j].to_double());
    goal = std::min(goal, radii[j] * to_ball(margin / sizes[j]), is_smaller);
  }

  std::vector<Ball> point = centre_;
  Linear linear = at_centre_;
  Eigen::VectorXd lengths = Eigen::VectorXd::Zero(rows);
  std::optional<Ball> best;
  for (int steps = 0, stalls = 0; steps < most_steps && stalls < most_stalls; ++steps) {
    Eigen::MatrixXd jacobian(rows, columns);
    Ball largest;
    for (Eigen::Index i = 0; i < rows; ++i) {
      jacobian.row(i) = Eigen::Map<Eigen::VectorXd>(linear.slopes.data() + i * columns, columns)
                            .cwiseProduct(sizes);
      const double length = jacobian.row(i).stableNorm();
      if (!linear.values[i].is_finite() || !std::isfinite(length)) return false;
      // A gradient that is only round-off must not be scaled up into a condition.
      if (linear.values[i].is_zero() && length < 1e-13) {
        jacobian.row(i).setZero();
        continue;
      }
      lengths[i] = std::max({lengths[i], length, 1e4 * linear.noise[i], 1e-300});
      jacobian.row(i) /= lengths[i];
      linear.values[i] = linear.values[i] / to_ball(lengths[i]);
      largest = std::max(largest, abs(linear.values[i]).midpoint(), is_smaller);
    }
    if (is_smaller(largest, goal)) return true;
    const bool progress = !best || is_smaller(largest, *best * to_ball(0.8));
    if (progress) best = largest;
    stalls = progress ? 0 : stalls + 1;

    const auto scaled = [&](const Ball& value) {
      return std::clamp((value / largest).to_double(), -1e100, 1e100);
    };
    Eigen::VectorXd target(rows);
    Eigen::VectorXd low = Eigen::VectorXd::Zero(columns);
    Eigen::VectorXd high = low;
    for (Eigen::Index i = 0; i < rows; ++i) target[i] = -scaled(linear.values[i]);
    for (Eigen::Index j = 0; j < columns; ++j) {
      if (sizes[j] == 0) continue;
      low[j] = std::min(0.0, scaled(centre_[j] - point[j] - radii[j]) / sizes[j]);
      high[j] = std::max(0.0, scaled(centre_[j] - point[j] + radii[j]) / sizes[j]);
    }
    // This power tames the rows that repeat others only at a zero, and still converges fast.
    const double damping = std::clamp(std::pow(largest.to_double(), 0.75), 1e-12, 1e-2);
    const Eigen::VectorXd step = bounded_step(jacobian, target, damping, low, high);
    if (!((jacobian * step - target).norm() < 0.98 * target.norm())) return false;
    for (Eigen::Index j = 0; j < columns; ++j) {
      if (sizes[j] != 0) point[j] = (point[j] + largest * to_ball(step[j] * sizes[j])).midpoint();
    }
    linear = linearize(point);
  }
  return false;
}

}  // namespace liestep
