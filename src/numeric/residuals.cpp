#include "numeric/residuals.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "numeric/bounded_step.hpp"
#include "numeric/iteration.hpp"

namespace liestep::detail {
namespace {

bool is_smaller(const Ball& a, const Ball& b) { return (a - b).midpoint().sign() < 0; }

long precision_of(const std::vector<Ball>& point) {
  return point.empty() ? 128 : std::ranges::max(point, {}, &Ball::precision).precision();
}

}  // namespace

Residuals::Residuals(Tape& tape, const std::vector<Node>& outputs, std::vector<Ball> centre,
                     Slopes slopes)
    : slopes_(slopes),
      centre_(std::move(centre)),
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
  sharpen(linear, point);
  return linear;
}

bool Residuals::vanish_at_centre() const {
  return std::ranges::all_of(at_centre_.values, &Ball::is_zero);
}

// Where large terms cancel to a tiny value, as in many short steps, slopes in doubles are only
// round-off. This is then a bound on them, and otherwise 0.
double Residuals::faint_bound(size_t row) const {
  constexpr double round_off = 1e-12;
  const size_t columns = centre_.size();
  const double bound = std::max(round_off, 1e3 * at_centre_.noise[row]);
  const bool faint =
      std::ranges::all_of(std::span(at_centre_.slopes).subspan(row * columns, columns),
                          [&](double slope) { return std::abs(slope) < bound; });
  return faint && !at_centre_.values[row].is_zero() ? bound : 0;
}

// Such rows get their slopes from balls. That is dear, and needless if some row is surely out of
// reach.
void Residuals::sharpen_if_near(const Radii& radii) const {
  if (slopes_ == Slopes::from_doubles || !faint_rows_.empty()) return;
  Ball all;
  for (const Ball& radius : radii) all += radius;
  std::vector<size_t> faint;
  for (size_t row = 0; row < at_centre_.values.size(); ++row) {
    if (faint_bound(row) > 0) faint.push_back(row);
  }
  for (size_t row = 0; row < at_centre_.values.size() && !faint.empty(); ++row) {
    const double bound = faint_bound(row);
    const Ball reach = bound > 0 ? all * to_ball(bound) : row_reach(row, radii);
    if ((abs(at_centre_.values[row]) - reach * to_ball(out_of_reach)).sign() > 0) return;
  }
  faint_rows_ = faint;
  sharpen(at_centre_, centre_);
}

void Residuals::sharpen(Linear& linear, const std::vector<Ball>& point) const {
  if (faint_rows_.empty()) return;
  Function<Ball> function = precise_;
  function(point);
  const std::vector<Ball> slopes = function.jacobian();
  for (const size_t row : faint_rows_) {
    linear.noise[row] = 0;
    for (size_t k = row * point.size(); k < (row + 1) * point.size(); ++k) {
      linear.slopes[k] = slopes[k].contains_zero() ? 0 : slopes[k].to_double();
    }
  }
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
  sharpen_if_near(radii);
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

// Steps that stay in the box. Inputs are measured by their own sizes. Each step is worked out in
// doubles as a multiple of the largest residual, so the radii may be as small and as different as
// they like.
class Residuals::InBox final : public Linearization {
 public:
  InBox(Residuals& residuals, const Radii& radii)
      : residuals_(residuals),
        radii_(radii),
        point_(residuals.centre_),
        linear_(residuals.at_centre_),
        slopes_(std::ssize(linear_.values), std::ssize(radii)),
        sizes_(Eigen::VectorXd::Zero(slopes_.cols())),
        lengths_(Eigen::VectorXd::Zero(slopes_.rows())) {
    constexpr double margin = 1e-6;  // what counts as zero, as a share of the least radius
    for (Eigen::Index j = 0; j < sizes_.size(); ++j) {
      if (radii[j].is_zero()) continue;
      sizes_[j] = point_[j].is_zero() ? 1 : std::abs(point_[j].to_double());
      goal_ = std::min(goal_, radii[j] * to_ball(margin / sizes_[j]), is_smaller);
    }
  }

  std::optional<double> linearize() override {
    const Eigen::Index columns = slopes_.cols();
    largest_ = 0;
    for (Eigen::Index i = 0; i < slopes_.rows(); ++i) {
      slopes_.row(i) = Eigen::Map<Eigen::VectorXd>(linear_.slopes.data() + i * columns, columns)
                           .cwiseProduct(sizes_);
      const double length = slopes_.row(i).stableNorm();
      Ball& value = linear_.values[i];
      if (!value.is_finite() || !std::isfinite(length)) return {};
      // A gradient that is only round-off must not be scaled up into a condition.
      if (value.is_zero() && length < 1e-13) {
        slopes_.row(i).setZero();
        continue;
      }
      lengths_[i] = std::max({lengths_[i], length, 1e4 * linear_.noise[i], 1e-300});
      slopes_.row(i) /= lengths_[i];
      value = value / to_ball(lengths_[i]);
      largest_ = std::max(largest_, abs(value).midpoint(), is_smaller);
    }
    return is_smaller(largest_, goal_) ? arrived : -log10(largest_) / std::log10(2.0);
  }

  double propose(Damping damping) override {
    const auto scaled = [&](const Ball& value) {
      return std::clamp((value / largest_).to_double(), -1e100, 1e100);
    };
    Eigen::VectorXd target(slopes_.rows());
    Eigen::VectorXd low = Eigen::VectorXd::Zero(slopes_.cols());
    Eigen::VectorXd high = low;
    for (Eigen::Index i = 0; i < target.size(); ++i) target[i] = -scaled(linear_.values[i]);
    for (Eigen::Index j = 0; j < sizes_.size(); ++j) {
      if (sizes_[j] == 0) continue;
      const Ball back = residuals_.centre_[j] - point_[j];
      low[j] = std::min(0.0, scaled(back - radii_[j]) / sizes_[j]);
      high[j] = std::max(0.0, scaled(back + radii_[j]) / sizes_[j]);
    }
    const double root =
        std::sqrt(damping.factor) * std::pow(largest_.to_double(), damping.power / 2);
    step_ = bounded_step(slopes_, target, std::clamp(root, 1e-12, 1e-2), low, high);
    return (slopes_ * step_ - target).norm() / target.norm();
  }

  void move() override {
    for (Eigen::Index j = 0; j < sizes_.size(); ++j) {
      if (sizes_[j] == 0) continue;
      point_[j] = (point_[j] + largest_ * to_ball(step_[j] * sizes_[j])).midpoint();
    }
    linear_ = residuals_.linearize(point_);
  }

 private:
  Residuals& residuals_;
  const Radii& radii_;
  std::vector<Ball> point_;
  Linear linear_;
  Eigen::MatrixXd slopes_;
  Eigen::VectorXd sizes_;    // of the inputs; 0 for one that may not move
  Eigen::VectorXd lengths_;  // the largest so far of each row's gradient
  Ball goal_ = 1;
  Ball largest_;
  Eigen::VectorXd step_;
};

bool Residuals::vanish_within(const Radii& radii) {
  if (vanish_at_centre()) return true;
  if (!(distance(radii) <= out_of_reach)) return false;
  InBox box(*this, radii);
  return Iteration{.most_steps = 100, .patience = 4}.run(box);
}

}  // namespace liestep::detail
