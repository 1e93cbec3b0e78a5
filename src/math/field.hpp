// Exact arithmetic behind GiNaC's face. A Field is made for a set of formulas; its Fractions have
// a normal form, so that equality is decided and printing is repeatable.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "liestep/formula.hpp"
#include "math/polynomial.hpp"
#include "math/roots.hpp"

namespace liestep::detail {

class Fraction;
struct Tower;

/// The rationals extended by generators: first the algebraic ones (radicals, I, roots), each over
/// those after it, then symbols by name, then pi and functions. Generator i is variable i.
class Field {
 public:
  explicit Field(const std::vector<ex>& formulas);
  explicit Field(std::shared_ptr<const Tower> tower) : tower_(std::move(tower)) {}

  const Ring& ring() const;
  const std::vector<ex>& generators() const;
  /// The polynomial that algebraic generator i satisfies. It is irreducible if i is a number.
  const std::vector<Polynomial>& relations() const;
  int algebraic_count() const { return static_cast<int>(relations().size()); }
  int index_of(const ex& generator) const;
  bool has_algebraic(const Polynomial& polynomial) const;

  /// The formula must be made of this field's generators.
  Fraction operator()(const ex& formula) const;
  Fraction constant(const Rational& value) const;
  Fraction fraction(const Polynomial& numerator) const;
  Fraction fraction(const Polynomial& numerator, const Polynomial& denominator) const;
  ex to_formula(const Polynomial& polynomial, const Integer& denominator = 1) const;

  /// Lowers each algebraic generator below the degree of its relation.
  Remainder reduce(Polynomial polynomial) const;

 private:
  std::shared_ptr<const Tower> tower_;
};

/// In lowest terms. The denominator has no algebraic generator and a positive first coefficient.
class Fraction {
 public:
  const Field& field() const { return field_; }
  const Polynomial& numerator() const { return numerator_; }
  const Polynomial& denominator() const { return denominator_; }
  bool is_zero() const { return numerator_.is_zero(); }
  bool is_rational() const { return numerator_.is_constant() && denominator_.is_constant(); }
  Rational to_rational() const {
    return {numerator_.leading_integer(), denominator_.leading_integer()};
  }
  /// In lowest_terms.
  ex to_formula() const;
  /// Throws input_error for zero.
  Fraction inverse() const;

  Fraction& operator+=(const Fraction& b) { return *this = *this + b; }
  Fraction& operator-=(const Fraction& b) { return *this = *this - b; }
  void add_product(const Fraction& a, const Fraction& b) { *this += a * b; }
  friend Fraction operator+(const Fraction& a, const Fraction& b);
  friend Fraction operator*(const Fraction& a, const Fraction& b);
  friend Fraction operator*(const Fraction& a, const Rational& b);
  friend Fraction operator-(const Fraction& a) { return {a.field_, -a.numerator_, a.denominator_}; }
  friend Fraction operator-(const Fraction& a, const Fraction& b) { return a + -b; }
  friend Fraction operator/(const Fraction& a, const Fraction& b) { return a * b.inverse(); }
  friend bool operator==(const Fraction& a, const Fraction& b) {
    return a.numerator_ == b.numerator_ && a.denominator_ == b.denominator_;
  }

 private:
  friend class Field;
  Fraction(Field field, Polynomial numerator, Polynomial denominator);
  static Fraction cancelled(const Field& field, Polynomial numerator, Polynomial denominator);

  Field field_;
  Polynomial numerator_;
  Polynomial denominator_;
};

Fraction pow(const Fraction& base, long exponent);
inline Fraction to_fraction(const ex& formula) { return Field({formula})(formula); }

/// A quotient whose denominator may have algebraic generators.
struct Ratio {
  Polynomial above;
  Polynomial below;
};
/// The value with no common factor over the algebraic numbers, so that `below` vanishes only at
/// poles. With radicals of symbols a conjugate's zero may be left, unless the radicands are linear.
Ratio lowest_terms(const Fraction& value);

/// A polynomial whose square divides this nonzero one, and leaves no repeated factor with symbols.
Polynomial square_part(const Field& field, const Polynomial& polynomial);

/// The product of the polynomial's conjugates, which is free of the chosen generators and has all
/// its zeros. None if one of them is not algebraic.
std::optional<Polynomial> norm_over(const Field& field, Polynomial polynomial,
                                    const std::function<bool(const ex& generator)>& chosen);

/// The sum of coefficients[k] times the generator to the power k. There must be one at least.
Fraction polynomial_in(int generator, const std::vector<Fraction>& coefficients);

/// The monic gcd of two polynomials in one generator, over the others that they have, and
/// the multiple of `a` that equals the gcd modulo `b`.
struct Bezout {
  std::vector<Fraction> gcd;
  std::vector<Fraction> multiplier;
};
Bezout bezout(const Field& field, const Polynomial& a, const Polynomial& b, int generator);

/// The least polynomial over the rationals that an algebraic number satisfies.
Univariate minimal_polynomial(const Fraction& number);

}  // namespace liestep::detail
