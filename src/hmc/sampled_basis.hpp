// The samples in the basis of the rkn algebra.
//
// A column is any bracket, and so a combination of basis elements. Elimination turns the columns
// into combinations that each have one basis element of their own, its pivot. An error that lies in
// their span is then known on each sample from its coefficients at the pivots. What is left of any
// other error shows which brackets are missing.
#pragma once

#include <Eigen/Core>

#include "lie/graded_algebra.hpp"
#include "liestep/hmc.hpp"

namespace liestep::detail {

/// An error is a vector with a coefficient for each of elements().
class SampledBasis {
 public:
  struct Element {
    std::string letters;
    int degree() const { return static_cast<int>(letters.size()); }
  };

  /// Throws input_error if the columns contradict each other, or have an impossible sign.
  SampledBasis(const BracketSamples& samples, const std::vector<std::string>& operators);

  const std::vector<std::string>& operators() const { return algebra_->alphabet().names(); }
  /// The highest odd degree that has a column.
  int degree() const { return degree_; }
  /// Those of the odd degrees from 3 to that.
  const std::vector<Element>& elements() const { return elements_; }

  /// The part of an error that the columns cannot give.
  Eigen::VectorXd unsampled(const Eigen::VectorXd& error) const;
  /// The rest, on each sample.
  Eigen::VectorXd on_samples(const Eigen::VectorXd& error) const { return values_ * error; }
  /// The variance of an error is |spread() error|^2.
  const Eigen::MatrixXd& spread() const { return spread_; }

  /// A bracket's value on each sample, if the columns give it.
  std::optional<Eigen::VectorXd> values_of(const std::string& letters) const;
  /// "{T,{T,V1}}".
  std::string bracket_text(const std::string& letters) const;
  /// The basis of any degree.
  std::vector<std::string> bracket_texts(int degree) const;

 private:
  Eigen::VectorXd coordinates_of(const Combination& bracket) const;
  void eliminate(const BracketSamples& samples, const std::vector<Combination>& brackets);
  void check_signs() const;

  AlgebraPointer algebra_;
  int degree_ = 3;
  std::vector<Element> elements_;
  /// For each pivot, a column with its combination, and one with that on the samples; else zeros.
  Eigen::MatrixXd combinations_;
  Eigen::MatrixXd values_;
  Eigen::MatrixXd spread_;
};

/// Unbiased.
double variance_of(const Eigen::VectorXd& values);
/// Whether the mean is well above 0, as it is not in a column from which it was taken away.
bool is_clearly_positive(const Eigen::VectorXd& values);

}  // namespace liestep::detail
