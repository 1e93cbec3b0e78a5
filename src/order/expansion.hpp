// A scheme's error coefficients as exact fractions, or as nodes of a tape. The analyses are written
// once, for either.
#pragma once

#include "lie/chosen_words.hpp"
#include "lie/right_nested.hpp"
#include "numeric/tape.hpp"

namespace liestep {

/// Coordinates in the default basis, by degree from 0.
template <class Scalar>
using LieVector = std::vector<std::vector<Scalar>>;

/// "e_TTV".
std::string coefficient_name(Algebra algebra, int degree, size_t element);

template <class Scalar>
class Expansion {
 public:
  /// For fractions. The field also holds the extra formulas.
  explicit Expansion(const Scheme& scheme, std::vector<ex> extra = {});
  /// For nodes. The factors' symbols must have a meaning on the tape.
  Expansion(Tape& tape, const std::vector<Factor>& factors, bool symmetric);

  const Scalar& one() const { return one_; }
  bool symmetric() const { return symmetric_; }
  Scalar zero() const { return one_ * 0; }
  Scalar operator()(const ex& formula) const;
  const std::vector<FactorOf<Scalar>>& factors() const { return factors_; }

  /// The coefficients of one degree.
  const std::vector<Scalar>& coefficients(Algebra algebra, int degree);
  LieVector<Scalar> through(Algebra algebra, int degree);
  /// The coefficients less those of T + V.
  std::vector<Scalar> errors(Algebra algebra, int degree);
  /// The logarithm's coefficients for the Lyndon words with so many letters and V's.
  std::vector<Scalar> lyndon_class(int degree, int count_v) const;

 private:
  void convert(const std::vector<Factor>& factors);
  std::vector<Scalar> compute(Algebra algebra, int degree);

  Scalar one_;
  bool symmetric_;
  std::optional<Scheme> scheme_;
  std::vector<FactorOf<Scalar>> factors_;
  std::map<int, std::vector<Scalar>> lyndon_values_;
  std::map<std::pair<Algebra, int>, std::vector<Scalar>> coefficients_;
};

template <>
Expansion<Fraction>::Expansion(const Scheme& scheme, std::vector<ex> extra);
template <>
Expansion<Node>::Expansion(Tape& tape, const std::vector<Factor>& factors, bool symmetric);
template <>
Fraction Expansion<Fraction>::operator()(const ex& formula) const;
template <>
Node Expansion<Node>::operator()(const ex& formula) const;
template <>
std::vector<Fraction> Expansion<Fraction>::compute(Algebra algebra, int degree);
template <>
std::vector<Node> Expansion<Node>::compute(Algebra algebra, int degree);

}  // namespace liestep
