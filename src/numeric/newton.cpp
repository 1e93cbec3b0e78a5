// Newton's method in doubles, and the rank of a matrix.
#include "numeric/newton.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "numeric/iteration.hpp"
#include "numeric/random.hpp"

namespace liestep::detail {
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

class InDoubles final : public Linearization {
 public:
  InDoubles(Function<double>& function, std::vector<double>& point)
      : function_(function), point_(point), values_(to_column(function(point))) {}

  std::optional<double> linearize() override {
    constexpr double farthest = 1e3;
    slopes_ = to_dense(function_.jacobian(), function_.columns());
    // A row that has neither a value nor a gradient is round-off.
    const Eigen::ArrayXd lengths = slopes_.rowwise().norm();
    scales_ = (lengths + values_.array().abs() < 1e-14).select(0, lengths.max(1e-12).inverse());
    slopes_ = scales_.asDiagonal() * slopes_;
    values_ = scales_.cwiseProduct(values_);
    distance_ = values_.norm();
    if (!std::isfinite(distance_) || to_column(point_).norm() > farthest) return {};
    return distance_ < 1e-14 ? arrived : -std::log2(distance_);
  }

  double propose(Damping damping) override {
    const Eigen::VectorXd step =
        damped_step(slopes_, values_, damping.factor * std::pow(distance_, damping.power) + 1e-15);
    trial_ = point_;
    Eigen::Map<Eigen::VectorXd>(trial_.data(), step.size()) -= step;
    trial_values_ = to_column(function_(trial_));
    return scales_.cwiseProduct(trial_values_).norm() / distance_;
  }

  void move() override {
    point_.swap(trial_);
    values_.swap(trial_values_);
  }

 private:
  Function<double>& function_;
  std::vector<double>& point_;
  Eigen::VectorXd values_;
  Dense slopes_;
  Eigen::VectorXd scales_;
  double distance_ = 0;
  std::vector<double> trial_;
  Eigen::VectorXd trial_values_;
};

// The rows keep their sizes: scaled up, one that hardly depends on the input would be all noise.
// And one column has no rank to doubt, so it needs no damping.
class AlongOneInput final : public Linearization {
 public:
  AlongOneInput(Function<double>& function, std::vector<double>& point, size_t input)
      : function_(function), point_(point), input_(input) {}

  std::optional<double> linearize() override {
    const Eigen::VectorXd values = to_column(function_(point_));
    const Eigen::VectorXd slopes =
        to_dense(function_.jacobian(), function_.columns()).col(static_cast<Eigen::Index>(input_));
    function_.spend_on_jacobian();
    step_ = slopes.dot(values) / slopes.squaredNorm();
    return -std::log2(std::abs(step_));
  }
  double propose(Damping /*damping*/) override { return 0; }
  void move() override { point_[input_] -= step_; }

 private:
  Function<double>& function_;
  std::vector<double>& point_;
  size_t input_;
  double step_ = 0;
};

}  // namespace

bool find_zero(Function<double>& function, std::vector<double>& point, int iterations) {
  if (function.rows() == 0 || function.columns() == 0) {
    return to_column(function(point)).norm() < 1e-13;
  }
  InDoubles doubles(function, point);
  return Iteration{.start = Iteration::Start::anywhere, .most_steps = iterations}.run(doubles);
}

double fit_input(Function<double>& function, std::vector<double> point, size_t input) {
  AlongOneInput line(function, point, input);
  Iteration{.most_steps = 12}.run(line);
  return point[input];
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

}  // namespace liestep::detail
