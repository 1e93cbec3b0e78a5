// A product in two letters with its denominators cleared, so that the engine needs no division.
#pragma once

#include "lie/word.hpp"
#include "liestep/lie.hpp"
#include "math/field.hpp"

namespace liestep::detail {

/// The product after T -> scale_t T and V -> scale_v V, which makes every exponent integral.
/// The engine stores n! times the coefficient of a word of n letters, and `log_scale` times that in
/// the logarithm; those are integral too.
struct IntegerProduct {
  using Exponent = std::vector<std::pair<Word, Polynomial>>;

  /// The field must hold the coefficients.
  IntegerProduct(const std::vector<Factor>& product, bool symmetric, int degree,
                 Field coefficients);

  Field field;
  /// The highest degree that can have a term: a symmetric product has none of even degree.
  int degree;
  bool symmetric;
  Polynomial scale_t;
  Polynomial scale_v;
  Integer log_scale = 1;            // lcm(1, ..., degree)
  std::vector<Exponent> exponents;  // the distinct ones
  std::vector<size_t> stages;       // places in `exponents`, in the order of the product

  bool has_degree(int n) const { return n <= degree && (!symmetric || n % 2 == 1); }
  bool is_rational() const { return field.generators().empty(); }
  /// What the engine's value for a word or an element of the logarithm is to be divided by.
  Polynomial denominator(int length, int count_v) const;
  /// The engine's value for T or V in the logarithm.
  Polynomial sum_of(Word letter) const;
  /// A proven bound on the bits of the engine's values for the words of the logarithm.
  long bound_in_bits() const;
  /// An estimate of the terms in the coefficient of a word, by length and number of V's.
  std::vector<std::vector<double>> estimate_terms() const;
};

}  // namespace liestep::detail
