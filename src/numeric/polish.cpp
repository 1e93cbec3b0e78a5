// Newton's method to many digits.
#include <algorithm>
#include <cmath>

#include "base/work.hpp"
#include "math/ball_matrix.hpp"
#include "numeric/iteration.hpp"
#include "numeric/newton.hpp"

namespace liestep::detail {
namespace {

// About -log2 of the largest midpoint.
long smallness(const std::vector<Ball>& values) {
  long bits = ARF_PREC_EXACT;
  for (const Ball& value : values) {
    bits = std::min<long>(bits, -arf_abs_bound_lt_2exp_si(&value.get()->real.mid));
  }
  return std::min(bits, 1L << 30);
}

// Makes each row measure the distance to its own zeros. A row without a gradient stays as it is.
void scale_rows(std::vector<Ball>& jacobian, std::vector<Ball>& residual, long precision) {
  const size_t columns = jacobian.size() / residual.size();
  for (size_t row = 0; row < residual.size(); ++row) {
    double largest = 0;
    for (size_t j = 0; j < columns; ++j) {
      largest = std::max(largest, std::abs(jacobian[row * columns + j].to_double()));
    }
    const Ball scale(std::complex(largest > 1e-14 ? 1 / largest : 1), precision);
    residual[row] *= scale;
    for (size_t j = 0; j < columns; ++j) jacobian[row * columns + j] *= scale;
  }
}

// Solves (J^T J + 2^-damping) step = J^T r.
std::vector<Ball> least_step(const std::vector<Ball>& jacobian, const std::vector<Ball>& residual,
                             long damping, long precision) {
  const size_t columns = jacobian.size() / residual.size();
  spend(std::pow(columns, 2) * static_cast<double>(columns + residual.size()) *
        (20 + 3 * std::pow(static_cast<double>(precision) / 64, 1.6)));
  BallMatrix matrix(jacobian, columns);
  BallMatrix transposed(columns, residual.size());
  BallMatrix normal(columns, columns);
  BallMatrix right(columns, 1);
  acb_mat_transpose(transposed.get(), matrix.get());
  acb_mat_approx_mul(normal.get(), transposed.get(), matrix.get(), precision);
  acb_mat_approx_mul(right.get(), transposed.get(), BallMatrix(residual, 1).get(), precision);
  Ball weight = 1;
  acb_mul_2exp_si(weight.get(), weight.get(), -damping);
  for (size_t i = 0; i < columns; ++i) {
    acb_add(normal.at(i, i), normal.at(i, i), weight.get(), precision);
  }
  BallMatrix solution(columns, 1);
  if (acb_mat_approx_solve(solution.get(), normal.get(), right.get(), precision) == 0) return {};
  std::vector<Ball> step;
  for (size_t i = 0; i < columns; ++i) step.emplace_back(solution.at(i, 0), precision);
  return step;
}

// The precision grows with the digits that are right, so that only the last steps are dear.
class InBalls final : public Linearization {
 public:
  InBalls(Tape& tape, const std::vector<Node>& outputs, std::vector<Ball>& point, long goal)
      : tape_(tape), outputs_(outputs), point_(point), goal_(goal) {}

  std::optional<double> linearize() override {
    precision_ = std::min(std::max(256L, 6 * best_bits_), 3 * goal_) + 64;
    Function<Ball> function(tape_, outputs_, precision_);
    for (Ball& x : point_) x = Ball(x.midpoint().get(), precision_);
    values_ = function(point_);
    if (!std::ranges::all_of(values_, &Ball::is_finite)) return {};
    if (precision_ > goal_ + 64 && smallness(values_) > goal_ + 16) return arrived;
    slopes_ = function.jacobian();
    scale_rows(slopes_, values_, precision_);
    bits_ = std::min(smallness(values_), precision_ - 64);
    best_bits_ = std::max(best_bits_, bits_);
    return bits_;
  }

  double propose(Damping damping) override {
    const auto bits =
        static_cast<long>(damping.power * static_cast<double>(bits_) - std::log2(damping.factor));
    step_ = least_step(slopes_, values_, std::clamp(bits, 12L, precision_ / 2), precision_);
    return step_.empty() ? 1 : 0;
  }

  void move() override {
    for (size_t i = 0; i < point_.size(); ++i) point_[i] = (point_[i] - step_[i]).midpoint();
  }

 private:
  Tape& tape_;
  const std::vector<Node>& outputs_;
  std::vector<Ball>& point_;
  long goal_;
  long precision_ = 0;
  long bits_ = 0;
  long best_bits_ = 0;
  std::vector<Ball> values_;
  std::vector<Ball> slopes_;
  std::vector<Ball> step_;
};

}  // namespace

std::optional<std::vector<Ball>> polish(Tape& tape, const std::vector<Node>& outputs,
                                        std::vector<Ball> point, long bits, int patience) {
  constexpr long margin = 40;  // for a badly conditioned zero
  if (outputs.empty()) return point;
  if (point.empty()) return {};
  InBalls balls(tape, outputs, point, bits + margin);
  if (!Iteration{.most_slow_steps = patience}.run(balls)) return {};
  return point;
}

}  // namespace liestep::detail
