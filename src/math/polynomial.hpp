// Polynomials over the integers in numbered variables.
#pragma once

#include <memory>
#include <vector>

#include "math/integer.hpp"

namespace liestep::detail {

/// The number of variables and the order of monomials. Variable 0 is the most significant.
class Ring {
 public:
  explicit Ring(int variables, ordering_t order = ORD_LEX);
  int variables() const { return variables_; }
  const fmpz_mpoly_ctx_struct* get() const { return context_.get(); }

 private:
  friend class Polynomial;
  Ring() = default;

  int variables_ = 0;
  std::shared_ptr<fmpz_mpoly_ctx_struct> context_;
};

using Monomial = std::vector<ulong>;

class Polynomial {
 public:
  struct Term {
    Integer coefficient;
    Monomial exponents;
  };

  /// Belongs to no ring, and may only be assigned to.
  Polynomial() = default;
  explicit Polynomial(Ring ring, const Integer& constant = 0);
  Polynomial(Ring ring, const std::vector<Term>& terms);
  static Polynomial variable(const Ring& ring, int index);

  Polynomial(const Polynomial& other);
  Polynomial(Polynomial&& other) noexcept { swap(other); }
  Polynomial& operator=(Polynomial other) noexcept {
    swap(other);
    return *this;
  }
  ~Polynomial();

  const Ring& ring() const { return ring_; }
  fmpz_mpoly_struct* get() { return &value_; }
  const fmpz_mpoly_struct* get() const { return &value_; }

  size_t size() const { return static_cast<size_t>(value_.length); }
  bool is_zero() const { return value_.length == 0; }
  bool is_constant() const { return fmpz_mpoly_is_fmpz(get(), ring_.get()) != 0; }
  bool is_one() const { return fmpz_mpoly_is_one(get(), ring_.get()) != 0; }
  /// The coefficient of the first term, which is the value of a constant.
  Integer leading_integer() const { return is_zero() ? Integer() : Integer::copy(value_.coeffs); }
  Monomial monomial(size_t index) const;
  std::vector<Term> terms() const;
  /// The length of the largest coefficient.
  long bits() const;
  long degree(int variable) const { return fmpz_mpoly_degree_si(get(), variable, ring_.get()); }
  long total_degree() const { return fmpz_mpoly_total_degree_si(get(), ring_.get()); }
  Polynomial coefficient(int variable, long power) const;
  Polynomial leading_coefficient(int variable) const {
    return coefficient(variable, degree(variable));
  }
  Polynomial derivative(int variable) const;
  /// The gcd of the coefficients, with the sign of the first.
  Integer content() const;
  Polynomial primitive() const;
  /// The irreducible factors of the primitive part with their powers, in a fixed order.
  std::vector<std::pair<Polynomial, long>> factors() const;
  /// The same polynomial in a ring that has the same variables in another monomial order.
  Polynomial in(const Ring& ring) const { return {ring, terms()}; }

  Polynomial& operator+=(const Polynomial& b);
  Polynomial& operator-=(const Polynomial& b);
  Polynomial& operator*=(const Integer& b);
  void add_product(const Polynomial& a, const Polynomial& b);

  friend Polynomial operator+(Polynomial a, const Polynomial& b) { return std::move(a += b); }
  friend Polynomial operator-(Polynomial a, const Polynomial& b) { return std::move(a -= b); }
  friend Polynomial operator*(Polynomial a, const Integer& b) { return std::move(a *= b); }
  friend Polynomial operator-(Polynomial a) { return std::move(a *= -1); }
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  friend bool operator==(const Polynomial& a, const Polynomial& b);
  friend bool operator<(const Polynomial& a, const Polynomial& b);

 private:
  void swap(Polynomial& other) noexcept {
    std::swap(ring_, other.ring_);
    std::swap(value_, other.value_);
  }

  Ring ring_;
  fmpz_mpoly_struct value_{};
};

Polynomial pow(const Polynomial& base, long exponent);
Polynomial gcd(const Polynomial& a, const Polynomial& b);
Polynomial lcm(const Polynomial& a, const Polynomial& b);
Polynomial exact_quotient(const Polynomial& a, const Polynomial& b);
Polynomial resultant(const Polynomial& a, const Polynomial& b, int variable);

/// multiplier * dividend = quotient * divisor + remainder.
struct Remainder {
  Polynomial remainder;
  Polynomial multiplier;
};
/// Division in one variable. The multiplier divides a power of the divisor's leading coefficient.
Remainder pseudo_remainder(const Polynomial& dividend, const Polynomial& divisor, int variable);
/// Division by several polynomials in the ring's monomial order. The multiplier is an integer.
Remainder reduce(const Polynomial& dividend, const std::vector<Polynomial>& divisors);

}  // namespace liestep::detail
