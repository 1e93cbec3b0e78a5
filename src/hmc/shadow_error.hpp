// A family's shadow Hamiltonian less H, as a function of its weights, its counts and the step.
//
// A fit to the sampled degrees alone would buy small gains there with large errors of the next
// degree. So those count too, with a guess at the size of their brackets.
#pragma once

#include "hmc/sampled_basis.hpp"
#include "numeric/function.hpp"

namespace liestep::detail {

/// Values for a family's symbols.
struct Member {
  std::vector<double> weights;
  std::vector<int> counts;
};

class ShadowError {
 public:
  ShadowError(const Scheme& family, const SampledBasis& basis, const HmcOptions& options);

  const Scheme& family() const { return family_; }
  const std::vector<ex>& weights() const { return weight_symbols_; }
  const std::vector<ex>& counts() const { return count_symbols_; }
  /// The terms are kept through this degree: as far as the columns give them all.
  int degree() const { return degree_; }
  /// The brackets without which the family cannot be judged: those of the next degree, if it can
  /// make the terms that are kept vanish.
  const std::vector<std::string>& missing() const { return missing_; }

  /// Seeded, with weights that are small and positive and counts of 1.
  Member random_member(int number) const;

  /// A member's error for any step, and its cost.
  struct Terms {
    /// The variance is a polynomial in h^2, with these coefficients from h^4 on.
    std::vector<double> variance_series;
    double work = 0;
    /// False if a weight is negative, where that is not allowed.
    bool allowed = true;
    double variance(double h) const;
  };
  Terms terms_of(const Member& member);
  Eigen::VectorXd on_samples(const Member& member, double h);
  /// Moves the weights to a local minimum of the variance.
  void minimize(Member& member, double h);

 private:
  /// The error's coefficients, then those of the next degree times their brackets' deviation, the
  /// work, and then the weights that must not be negative.
  Eigen::VectorXd evaluate(const Member& member);
  /// h^(n - 1) for each element that is kept, and 0 for the others.
  Eigen::VectorXd powers(double h) const;
  /// Makes |map coefficients| least, and returns that.
  double least_squares(Member& member, const Eigen::MatrixXd& map);
  std::vector<Node> next_degree(Tape& tape) const;
  std::vector<std::string> find_missing();
  std::vector<std::string> unsampled(int degree);
  bool can_cancel(const std::function<bool(const std::string& letters)>& is_chosen);

  Scheme family_;
  const SampledBasis& basis_;
  /// How many coefficients there are of the sampled degrees, and with those of the next.
  Eigen::Index size_;
  Eigen::Index with_next_;
  std::vector<ex> weight_symbols_;
  std::vector<ex> count_symbols_;
  std::optional<Function<double>> function_;
  int degree_ = 1;
  std::vector<std::string> missing_;
};

}  // namespace liestep::detail
