#include "numeric/valley.hpp"

#include <Eigen/QR>
#include <cmath>

namespace liestep::detail {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

VectorXd as_column(const Valley::Vector& values) {
  return Eigen::Map<const VectorXd>(values.data(), std::ssize(values));
}

// By QR, since the slopes' singular values may span twelve decades. The tall matrix is factored
// once, and only a small one again for each damping.
class DampedSolver {
 public:
  explicit DampedSolver(const MatrixXd& slopes)
      : size_(std::min(slopes.rows(), slopes.cols())), tall_(slopes) {}

  void set_damping(double damping) {
    const Eigen::Index columns = tall_.cols();
    MatrixXd stacked = MatrixXd::Zero(size_ + columns, columns);
    stacked.topRows(size_) = tall_.matrixQR().topRows(size_).triangularView<Eigen::Upper>();
    stacked.bottomRows(columns).diagonal().setConstant(damping);
    small_.compute(stacked);
  }

  VectorXd operator()(const VectorXd& wanted) const {
    VectorXd right = VectorXd::Zero(small_.rows());
    right.head(size_) = VectorXd(tall_.householderQ().adjoint() * wanted).head(size_);
    return small_.solve(right);
  }

 private:
  Eigen::Index size_;
  Eigen::HouseholderQR<MatrixXd> tall_;
  Eigen::HouseholderQR<MatrixXd> small_;
};

struct Place {
  Valley::Vector point;
  VectorXd residuals;
  double squares = 0;
};

struct BentStep {
  Place best;
  /// The share of the foreseen fall that it makes.
  double quality = 0;
};

BentStep bent_step(const Valley& valley, const Place& from, const MatrixXd& slopes,
                   const DampedSolver& solve) {
  constexpr int most_corrections = 4;
  VectorXd step = solve(-from.residuals);
  const VectorXd foreseen = from.residuals + slopes * step;
  const double fall = from.squares - foreseen.squaredNorm();
  BentStep result{from};
  double last_miss = HUGE_VAL;
  for (int corrections = 0;; ++corrections) {
    Place trial{from.point, {}};
    for (size_t i = 0; i < trial.point.size(); ++i) trial.point[i] += valley.units[i] * step[i];
    if (!valley.settle(trial.point)) break;
    trial.residuals = as_column(valley.residuals(trial.point));
    trial.squares = trial.residuals.squaredNorm();
    if (trial.squares < result.best.squares) {
      result = {trial, (from.squares - trial.squares) / fall};
    }
    const double miss = (trial.residuals - foreseen).norm();
    if (result.quality > 0.8 || corrections == most_corrections || !(miss < last_miss / 2)) break;
    last_miss = miss;
    step += solve(foreseen - trial.residuals);
  }
  return result;
}

}  // namespace

double Valley::descend(Vector& point, double& damping) const {
  constexpr double least_damping = 1e-15;
  constexpr int most_idle_steps = 6;
  Place here{point, as_column(residuals(point))};
  here.squares = here.residuals.squaredNorm();
  for (int idle = 0; idle < most_idle_steps && damping < 1 && std::isfinite(here.squares) &&
                     goes_on(std::sqrt(here.squares));) {
    const Vector columns = slopes(here.point);
    const MatrixXd scaled =
        Eigen::Map<const MatrixXd>(columns.data(), here.residuals.size(), std::ssize(point)) *
        as_column(units).asDiagonal();
    const double steepest = scaled.colwise().norm().maxCoeff();
    if (!(steepest > 0 && std::isfinite(steepest))) break;
    DampedSolver solve(scaled);
    for (double rise = 2; damping < 1; rise *= 2) {
      solve.set_damping(damping * steepest);
      const BentStep step = bent_step(*this, here, scaled, solve);
      damping *= step.quality > 0.8   ? 0.35
                 : step.quality > 0.5 ? 0.6
                 : step.quality > 0.1 ? 1
                                      : rise;
      damping = std::max(damping, least_damping);
      if (step.quality == 0) continue;
      idle = step.best.squares > (1 - 1e-5) * here.squares ? idle + 1 : 0;
      here = step.best;
      break;
    }
  }
  point = here.point;
  return std::sqrt(here.squares);
}

}  // namespace liestep::detail
