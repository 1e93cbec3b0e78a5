// Least squares in a box, by an active set. The free variables head for their own best values, and
// the first to meet its bound stays there. When none is in the way, one that is held at a bound but
// is pulled inwards is set free again.
#include "numeric/bounded_step.hpp"

#include <Eigen/QR>
#include <vector>

#include "base/work.hpp"

namespace liestep::detail {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// By QR, since the normal equations would square a condition number that may be 1e12.
VectorXd damped_solution(const MatrixXd& a, const VectorXd& b, double damping) {
  const bool wide = a.rows() < a.cols();
  const Index size = std::min(a.rows(), a.cols());
  MatrixXd stacked(a.rows() + a.cols(), size);
  stacked << (wide ? MatrixXd(a.transpose()) : a), damping * MatrixXd::Identity(size, size);
  spend(static_cast<double>(stacked.size() * (size + 4)));
  const Eigen::HouseholderQR<MatrixXd> qr(stacked);
  VectorXd padded = VectorXd::Zero(stacked.rows());
  padded.head(b.size()) = b;
  if (!wide) return qr.solve(padded);
  // The shortest (x, y) with A x + damping y = b.
  qr.matrixQR().topRows(size).triangularView<Eigen::Upper>().transpose().solveInPlace(
      padded.head(size));
  return VectorXd(qr.householderQ() * padded).head(a.cols());
}

}  // namespace

VectorXd bounded_step(const MatrixXd& a, const VectorXd& b, double damping, const VectorXd& low,
                      const VectorXd& high) {
  const Index n = a.cols();
  VectorXd x = VectorXd::Zero(n);
  Eigen::ArrayXd free = (low.array() < high.array()).cast<double>();
  // Round-off can make the method cycle, and by then x is as good as it gets.
  for (Index round = 0; round < 3 * n + 10; ++round) {
    const VectorXd held = (1 - free) * x.array();
    const VectorXd move =
        free * (damped_solution(a * free.matrix().asDiagonal(), b - a * held, damping) - x).array();
    double share = 1;
    Index blocking = -1;
    for (Index j = 0; j < n; ++j) {
      const double room = (move[j] > 0 ? high[j] : low[j]) - x[j];
      if (move[j] == 0 || room / move[j] >= share) continue;
      share = std::max(0.0, room / move[j]);
      blocking = j;
    }
    x += share * move;
    if (blocking >= 0) {
      x[blocking] = move[blocking] > 0 ? high[blocking] : low[blocking];
      free[blocking] = 0;
      continue;
    }
    VectorXd pull = a.transpose() * (b - a * x) - damping * damping * x;
    for (Index j = 0; j < n; ++j) {
      const bool inwards = pull[j] > 0 ? x[j] < high[j] : x[j] > low[j];
      pull[j] = free[j] == 0 && inwards ? std::abs(pull[j]) : 0;
    }
    Index released = 0;
    if (!(pull.maxCoeff(&released) > 1e-13 * b.norm())) break;
    free[released] = 1;
  }
  return x;
}

}  // namespace liestep::detail
