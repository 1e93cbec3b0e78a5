#pragma once

#include <Eigen/Core>

namespace liestep::detail {

/// The x between low and high for which |A x - b|^2 + |damping x|^2 is least. The bounds must
/// allow x = 0, and the damping must be positive.
Eigen::VectorXd bounded_step(const Eigen::MatrixXd& a, const Eigen::VectorXd& b, double damping,
                             const Eigen::VectorXd& low, const Eigen::VectorXd& high);

}  // namespace liestep::detail
