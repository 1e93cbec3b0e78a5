// Newton's method to many digits, and the proof that a zero is there.
#include <algorithm>
#include <cmath>

#include "base/work.hpp"
#include "numeric/newton.hpp"

namespace liestep {
namespace {

class BallMatrix {
 public:
  BallMatrix(size_t rows, size_t columns) {
    acb_mat_init(&value_, static_cast<slong>(rows), static_cast<slong>(columns));
  }
  BallMatrix(const std::vector<Ball>& entries, size_t columns)
      : BallMatrix(entries.size() / columns, columns) {
    for (size_t i = 0; i < entries.size(); ++i) {
      acb_set(at(i / columns, i % columns), entries[i].get());
    }
  }
  BallMatrix(const BallMatrix&) = delete;
  BallMatrix& operator=(const BallMatrix&) = delete;
  ~BallMatrix() { acb_mat_clear(&value_); }

  acb_mat_struct* get() { return &value_; }
  acb_struct* at(size_t row, size_t column) {
    return acb_mat_entry(&value_, static_cast<slong>(row), static_cast<slong>(column));
  }

 private:
  acb_mat_struct value_{};
};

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

}  // namespace

std::optional<std::vector<Ball>> polish(Tape& tape, const std::vector<Node>& outputs,
                                        std::vector<Ball> point, long bits, int patience) {
  if (outputs.empty()) return point;
  if (point.empty()) return {};
  const long goal = bits + 40;  // the margin is for a badly conditioned zero
  long reached = 0;
  for (int stalls = 0; stalls < patience;) {
    const long precision = std::min(std::max(256L, 6 * reached), 3 * goal) + 64;
    Function<Ball> function(tape, outputs, precision);
    for (Ball& x : point) x = Ball(x.midpoint().get(), precision);
    std::vector<Ball> residual = function(point);
    if (!std::ranges::all_of(residual, &Ball::is_finite)) return {};
    if (precision > goal + 64 && smallness(residual) > goal + 16) return point;
    std::vector<Ball> jacobian = function.jacobian();
    scale_rows(jacobian, residual, precision);
    const long now = std::min(smallness(residual), precision - 64);
    if (now < reached + 2) ++stalls;
    reached = std::max(reached, now);
    // Damping by the residual to the power 3/2 tames the rows that repeat others only at a zero,
    // with no decision on the rank, and still converges quadratically.
    const long damping = std::clamp(3 * now / 2, 12L, precision / 2);
    const std::vector<Ball> step = least_step(jacobian, residual, damping, precision);
    if (step.empty()) return {};
    for (size_t i = 0; i < point.size(); ++i) point[i] = (point[i] - step[i]).midpoint();
  }
  return {};
}

std::optional<std::vector<Ball>> enclose_zero(Function<Ball>& function,
                                              const std::vector<Ball>& point, long bits) {
  const size_t n = point.size();
  const long precision = 2 * bits + 64;
  std::vector<Ball> centre;
  std::vector<Ball> offsets(n);
  std::vector<Ball> box;
  for (size_t i = 0; i < n; ++i) {
    centre.emplace_back(point[i].midpoint().get(), precision);
    arb_add_error_2exp_si(&offsets[i].get()->real, -bits);
    box.push_back(centre[i] + offsets[i]);
  }
  BallMatrix residual(function(centre), 1);
  function(box);
  BallMatrix jacobian(function.jacobian(), n);
  BallMatrix inverse(n, n);
  if (acb_mat_approx_inv(inverse.get(), jacobian.get(), precision) == 0) return {};
  acb_mat_get_mid(inverse.get(), inverse.get());

  // The image of the offsets is (1 - Y J(box)) offsets - Y f(centre).
  BallMatrix contraction(n, n);
  BallMatrix image(n, 1);
  BallMatrix shift(n, 1);
  acb_mat_mul(contraction.get(), inverse.get(), jacobian.get(), precision);
  for (size_t i = 0; i < n; ++i) {
    acb_sub_ui(contraction.at(i, i), contraction.at(i, i), 1, precision);
  }
  acb_mat_mul(image.get(), contraction.get(), BallMatrix(offsets, 1).get(), precision);
  acb_mat_mul(shift.get(), inverse.get(), residual.get(), precision);
  acb_mat_add(image.get(), image.get(), shift.get(), precision);
  for (size_t i = 0; i < n; ++i) {
    if (arb_contains_interior(&offsets[i].get()->real, &image.at(i, 0)->real) == 0) return {};
  }
  return box;
}

}  // namespace liestep
