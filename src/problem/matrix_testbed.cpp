// All is done in the eigenbasis of A, where a drift is a diagonal matrix.
#include "problem/matrix_testbed.hpp"

#include <Eigen/Eigenvalues>
#include <cfloat>

#include "numeric/random.hpp"

namespace liestep::detail {
namespace {

using Unitary = Eigen::MatrixXcd;

Unitary times(const Unitary& a, const Unitary& b) { return a.lazyProduct(b); }

// The Schur form of a Hermitian matrix is diagonal, so one decomposition serves for all.
struct Spectrum {
  explicit Spectrum(const Unitary& matrix) {
    const Eigen::ComplexSchur<Unitary> schur(matrix);
    values = schur.matrixT().diagonal();
    vectors = schur.matrixU();
  }
  double radius() const { return values.cwiseAbs().maxCoeff(); }

  Eigen::VectorXcd values;
  Unitary vectors;
};

Eigen::VectorXcd phases(const Eigen::VectorXcd& energies, std::complex<double> time) {
  Eigen::VectorXcd result = energies;
  for (auto& entry : result) entry = std::exp(std::complex(0.0, -entry.real()) * time);
  return result;
}

Spectrum random_hermitian(int size, Random& random) {
  Unitary matrix(size, size);
  for (auto& entry : matrix.reshaped()) entry = {random.normal(), random.normal()};
  Spectrum spectrum(matrix + Unitary(matrix.adjoint()));
  spectrum.values /= spectrum.radius();
  return spectrum;
}

class MatrixPair {
 public:
  MatrixPair(int size, double time, Random& random) : a_(random_hermitian(size, random).values) {
    // The ensemble is the same in any basis, so B may be drawn in that of A.
    const Spectrum b = random_hermitian(size, random);
    b_ = b.values;
    to_a_ = b.vectors;
    to_b_ = b.vectors.adjoint();
    Unitary whole = times(to_a_ * b_.asDiagonal(), to_b_);
    whole.diagonal() += a_;
    const Spectrum sum(whole);
    true_values_ = phases(sum.values, time);
    truth_ = times(sum.vectors * true_values_.asDiagonal(), sum.vectors.adjoint());
  }

  Unitary run(const Stepping& stepping, long steps, double time) const {
    const double h = time / static_cast<double>(steps);
    Unitary result = product(stepping.processor, h);
    for (Unitary power = product(stepping.kernel, h); steps > 0; steps /= 2) {
      if (steps % 2 == 1) result = times(power, result);
      power = times(power, power);
    }
    return times(product(undoing(stepping.processor), h), result);
  }

  Unitary state_error(const Unitary& found) const { return found - truth_; }

  /// From each true eigenvalue to the nearest that was found.
  Eigen::VectorXcd eigenvalue_errors(const Unitary& found) const {
    if (!found.allFinite()) return true_values_ * NAN;
    const Eigen::VectorXcd values = Spectrum(found).values;
    Eigen::VectorXcd errors = true_values_;
    for (auto& entry : errors) {
      entry = *std::min_element(values.begin(), values.end(), [&](auto x, auto y) {
        return norm(x - entry) < norm(y - entry);
      }) - entry;
    }
    return errors;
  }

 private:
  Unitary product(const Flows& flows, double h) const {
    Unitary result = Unitary::Identity(a_.size(), a_.size());
    for (const Flow& flow : flows) {
      if (!flow.drift) result = times(to_b_, result);
      result = phases(flow.drift ? a_ : b_, h * flow.weight).asDiagonal() * result;
      if (!flow.drift) result = times(to_a_, result);
    }
    return result;
  }

  Eigen::VectorXcd a_;
  Eigen::VectorXcd b_;
  Unitary to_a_;
  Unitary to_b_;
  Eigen::VectorXcd true_values_;
  Unitary truth_;
};

class MatrixTestbed final : public Testbed {
 public:
  MatrixTestbed(int size, double time, size_t pairs, Random random) : size_(size), time_(time) {
    takes_gradients = false;
    takes_complex = true;
    doubt.fill(4 * DBL_EPSILON * size * (1 + std::abs(time)));
    // The same error of the changes of basis is made at every kick.
    doubt_per_work = 2 * DBL_EPSILON * std::sqrt(size);
    while (pairs_.size() < pairs) pairs_.emplace_back(size, time, random);
  }

  size_t size() const override { return pairs_.size(); }

  std::vector<ErrorPair> squared_errors(const Stepping& stepping, long steps, size_t first,
                                        size_t count) const override {
    std::vector<ErrorPair> errors;
    for (const MatrixPair& pair : std::span(pairs_).subspan(first, count)) {
      const Unitary found = pair.run(stepping, steps, time_);
      const Unitary error = pair.state_error(found);
      const Unitary gram = times(error.adjoint(), error);
      errors.push_back(gram.allFinite()
                           ? ErrorPair{Spectrum(gram).radius(),
                                       pair.eigenvalue_errors(found).cwiseAbs2().maxCoeff()}
                           : ErrorPair{NAN, NAN});
    }
    return errors;
  }

  // Sums of squares stand in for the largest singular value and the worst eigenvalue.
  std::vector<double> residuals(const FitRequest& request) const override {
    std::vector<double> values;
    for (const MatrixPair& pair : std::span(pairs_).first(request.samples)) {
      const Unitary found = pair.run({request.kernel, {}}, request.steps, time_);
      const Unitary error =
          request.energy ? Unitary(pair.eigenvalue_errors(found)) : pair.state_error(found);
      for (const auto entry : error.reshaped()) {
        values.insert(values.end(), {entry.real(), entry.imag()});
      }
    }
    return values;
  }

  double cost(const Flows& kernel, long steps) const override {
    const double products = static_cast<double>(kernel.size()) + 2 * std::log2(steps + 1) + 4;
    return products * (150 + 60 * size_ + 2.0 * size_ * size_ * size_);
  }

 private:
  int size_;
  double time_;
  std::vector<MatrixPair> pairs_;
};

}  // namespace

TestbedPointer matrix_testbed(int size, double time, size_t pairs, uint64_t seed, uint64_t stream) {
  return std::make_shared<MatrixTestbed>(size, time, pairs, Random(seed, stream));
}

}  // namespace liestep::detail
