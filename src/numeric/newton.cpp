// Newton's method in doubles.
#include "numeric/newton.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "numeric/random.hpp"

namespace liestep {
namespace {

using Dense = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Eigen::VectorXd to_column(const std::vector<double>& values) {
  return Eigen::Map<const Eigen::VectorXd>(values.data(), std::ssize(values));
}

Dense to_dense(const std::vector<double>& values, size_t columns) {
  const auto width = static_cast<Eigen::Index>(columns);
  return Eigen::Map<const Dense>(values.data(), width == 0 ? 0 : std::ssize(values) / width, width);
}

// The Levenberg-Marquardt step, from the smaller of its two normal equations.
Eigen::VectorXd damped_step(const Dense& jacobian, const Eigen::VectorXd& residual,
                            double damping) {
  const bool wide = jacobian.rows() < jacobian.cols();
  Dense normal = wide ? Dense(jacobian.lazyProduct(jacobian.transpose()))
                      : Dense(jacobian.transpose().lazyProduct(jacobian));
  normal.diagonal().array() += damping;
  const Eigen::VectorXd right = wide ? residual : jacobian.transpose().lazyProduct(residual);
  const Eigen::VectorXd solution = normal.ldlt().solve(right);
  return wide ? jacobian.transpose().lazyProduct(solution) : solution;
}

}  // namespace

bool find_zero(Function<double>& function, std::vector<double>& point, int iterations) {
  constexpr double farthest = 1e3;
  Eigen::VectorXd residual = to_column(function(point));
  if (function.rows() == 0 || function.columns() == 0) return residual.norm() < 1e-13;
  double caution = 1e-2;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    // Scaled by its gradient, a row measures the distance to its own zeros.
    Dense jacobian = to_dense(function.jacobian(), function.columns());
    // One that has neither a value nor a gradient is round-off.
    const Eigen::ArrayXd slopes = jacobian.rowwise().norm();
    const Eigen::VectorXd scales =
        (slopes + residual.array().abs() < 1e-14).select(0, slopes.max(1e-12).inverse());
    jacobian = scales.asDiagonal() * jacobian;
    const Eigen::VectorXd scaled = scales.cwiseProduct(residual);
    const double distance = scaled.norm();
    if (!std::isfinite(distance) || to_column(point).norm() > farthest) return false;
    if (distance < 1e-14) return true;
    for (;; caution *= 8) {
      // Near a zero, round-off is what stops a step from helping.
      if (caution > 1e4) return distance < 1e-11;
      const Eigen::VectorXd step = damped_step(jacobian, scaled, caution * distance + 1e-15);
      std::vector<double> trial = point;
      Eigen::Map<Eigen::VectorXd>(trial.data(), step.size()) -= step;
      const Eigen::VectorXd next = to_column(function(trial));
      const double gain = scales.cwiseProduct(next).norm() / distance;
      if (distance < 1e-12 && gain > 0.5) return true;
      // Far from a zero, steps uphill get out of the many local minima: they make a start at
      // order 8 succeed some fifty times as often.
      const bool roaming = distance > 1e-3 && 4 * iteration < 3 * iterations;
      if (!(gain < (roaming ? 30 : 1 - 1e-4))) continue;
      point = std::move(trial);
      residual = next;
      caution = std::max(caution / 4, 1e-6);
      break;
    }
  }
  return false;
}

std::vector<size_t> independent_rows(const std::vector<double>& matrix, size_t columns,
                                     double tolerance) {
  Dense rest = to_dense(matrix, columns);
  for (auto row : rest.rowwise()) row.stableNormalize();
  std::vector<size_t> chosen;
  Eigen::Index row = 0;
  while (rest.rows() > 0 && rest.rowwise().norm().maxCoeff(&row) > tolerance) {
    chosen.push_back(static_cast<size_t>(row));
    const Eigen::RowVectorXd direction = rest.row(row).normalized();
    for (auto other : rest.rowwise()) other -= other.dot(direction) * direction;
  }
  std::ranges::sort(chosen);
  return chosen;
}

std::vector<Node> independent_outputs(Tape& tape, const std::vector<Node>& outputs) {
  constexpr long precision = 192;
  Function<Ball> function(tape, outputs, precision);
  const size_t parts = function.rows_per_output();
  const size_t samples = outputs.size() + 4;
  std::vector<double> matrix(function.rows() * samples);
  Random random(1);
  for (size_t sample = 0; sample < samples; ++sample) {
    std::vector<double> point(function.columns());
    for (double& x : point) x = random.between(-0.6, 0.6);
    const std::vector<Ball> values = function(to_balls(point, precision));
    for (size_t row = 0; row < values.size(); ++row) {
      if (!values[row].contains_zero()) matrix[row * samples + sample] = values[row].to_double();
    }
  }
  std::vector<Node> result;
  for (const size_t i : independent_rows(matrix, parts * samples, 1e-12)) {
    result.push_back(outputs[i]);
  }
  return result;
}

}  // namespace liestep
