// Arithmetic in a Field.
#include <fmt/format.h>

#include <cmath>
#include <map>

#include "base/limits.hpp"
#include "base/work.hpp"
#include "math/field.hpp"
#include "math/matrix.hpp"

namespace liestep::detail {
namespace {

using Coefficients = std::vector<Fraction>;

Coefficients coefficients_in(const Field& field, const Polynomial& polynomial, int generator) {
  Coefficients result;
  for (long k = 0; k <= polynomial.degree(generator); ++k) {
    result.push_back(field.fraction(polynomial.coefficient(generator, k)));
  }
  while (!result.empty() && result.back().is_zero()) result.pop_back();
  return result;
}

// a -= factor x^shift b
void subtract_multiple(Coefficients& a, const Fraction& factor, size_t shift,
                       const Coefficients& b) {
  while (a.size() < b.size() + shift) a.push_back(factor.field().constant(0));
  for (size_t k = 0; k < b.size(); ++k) a[k + shift] -= factor * b[k];
  while (!a.empty() && a.back().is_zero()) a.pop_back();
}

// Refuses, before it is computed, a power that would fill the memory.
void check_power(const Polynomial& base, long exponent) {
  const auto n = static_cast<double>(exponent);
  const auto size = static_cast<double>(base.size());
  double box = 1;
  for (int v = 0; v < base.ring().variables(); ++v) {
    box *= n * static_cast<double>(std::max(base.degree(v), 0L)) + 1;
  }
  const double multisets = std::exp(std::lgamma(n + size) - std::lgamma(n + 1) - std::lgamma(size));
  const double terms = std::min(box, multisets);
  const double bits = n * (static_cast<double>(base.bits() - 1) + std::log2(size));
  if (terms > 50 * limits::formula_terms || terms * bits > 1e10) {
    throw limit_error(fmt::format("a power would have about {:.1e} terms", terms));
  }
}

}  // namespace

Fraction::Fraction(Field field, Polynomial numerator, Polynomial denominator)
    : field_(std::move(field)),
      numerator_(std::move(numerator)),
      denominator_(std::move(denominator)) {}

Fraction Fraction::cancelled(const Field& field, Polynomial numerator, Polynomial denominator) {
  if (denominator.is_one()) return {field, std::move(numerator), std::move(denominator)};
  Polynomial common =
      denominator.is_constant()
          ? Polynomial(field.ring(), gcd(denominator.leading_integer(), numerator.content()))
          : gcd(numerator, denominator);
  common *= denominator.leading_integer().sign();
  if (common.is_one()) return {field, std::move(numerator), std::move(denominator)};
  return {field, exact_quotient(numerator, common), exact_quotient(denominator, common)};
}

Fraction Field::constant(const Rational& value) const {
  return {*this, Polynomial(ring(), value.numerator()), Polynomial(ring(), value.denominator())};
}

Fraction Field::fraction(const Polynomial& numerator) const {
  return fraction(numerator, Polynomial(ring(), 1));
}

Fraction Field::fraction(const Polynomial& numerator, const Polynomial& denominator) const {
  if (denominator.is_zero()) throw input_error("division by zero");
  if (has_algebraic(denominator)) return fraction(numerator) / fraction(denominator);
  if (!has_algebraic(numerator)) return Fraction::cancelled(*this, numerator, denominator);
  Remainder reduced = reduce(numerator);
  return Fraction::cancelled(*this, std::move(reduced.remainder), denominator * reduced.multiplier);
}

Fraction operator+(const Fraction& a, const Fraction& b) {
  if (a.is_zero()) return b;
  if (b.is_zero()) return a;
  if (a.denominator_ == b.denominator_) {
    return Fraction::cancelled(a.field_, a.numerator_ + b.numerator_, a.denominator_);
  }
  const Polynomial common = gcd(a.denominator_, b.denominator_);
  const Polynomial to_a = exact_quotient(b.denominator_, common);
  const Polynomial to_b = exact_quotient(a.denominator_, common);
  return Fraction::cancelled(a.field_, a.numerator_ * to_a + b.numerator_ * to_b,
                             a.denominator_ * to_a);
}

Fraction operator*(const Fraction& a, const Fraction& b) {
  if (a.is_zero()) return a;
  if (b.is_zero()) return b;
  if (b.numerator_.is_one() && b.denominator_.is_one()) return a;
  return a.field_.fraction(a.numerator_ * b.numerator_, a.denominator_ * b.denominator_);
}

Fraction operator*(const Fraction& a, const Rational& b) {
  return Fraction::cancelled(a.field_, a.numerator_ * b.numerator(),
                             a.denominator_ * b.denominator());
}

Fraction Fraction::inverse() const {
  if (!field_.has_algebraic(numerator_)) return field_.fraction(denominator_, numerator_);
  int top = 0;
  while (numerator_.degree(top) <= 0) ++top;
  const Bezout found =
      bezout(field_, numerator_, field_.relations()[static_cast<size_t>(top)], top);
  // Only a radical of a symbol, such as sqrt(x^2), can have a relation that factors.
  if (found.gcd.size() != 1) {
    throw input_error("division by a formula that is zero on one branch of a radical");
  }
  return polynomial_in(top, found.multiplier) * field_.fraction(denominator_);
}

std::optional<Polynomial> norm_over(const Field& field, Polynomial polynomial,
                                    const std::function<bool(const ex& generator)>& chosen) {
  for (int g = 0; g < field.ring().variables(); ++g) {
    const ex& generator = field.generators()[static_cast<size_t>(g)];
    if (polynomial.degree(g) <= 0 || GiNaC::is_a<GiNaC::symbol>(generator) || !chosen(generator)) {
      continue;
    }
    if (g >= field.algebraic_count()) return {};
    // Reducing keeps the other radicals at low powers, and so the next resultant small.
    polynomial =
        field.reduce(resultant(polynomial, field.relations()[static_cast<size_t>(g)], g)).remainder;
  }
  return polynomial;
}

Fraction polynomial_in(int generator, const std::vector<Fraction>& coefficients) {
  const Field& field = coefficients.at(0).field();
  const Fraction x = field.fraction(Polynomial::variable(field.ring(), generator));
  Fraction result = coefficients.back();
  for (size_t k = coefficients.size() - 1; k-- > 0;) result = result * x + coefficients[k];
  return result;
}

Fraction pow(const Fraction& base, long exponent) {
  if (exponent < 0) return pow(base.inverse(), -exponent);
  const Field& field = base.field();
  if (exponent == 0) return field.constant(1);
  if (base.is_zero() || exponent == 1) return base;
  if (field.has_algebraic(base.numerator())) {  // stepwise, so that relations keep it short
    const Fraction half = pow(base, exponent / 2);
    check_power(half.numerator(), 2);
    return exponent % 2 == 0 ? half * half : half * half * base;
  }
  check_power(base.numerator(), exponent);
  check_power(base.denominator(), exponent);
  return field.fraction(pow(base.numerator(), exponent), pow(base.denominator(), exponent));
}

Bezout bezout(const Field& field, const Polynomial& a, const Polynomial& b, int generator) {
  Bezout previous{coefficients_in(field, b, generator), {}};
  Bezout current{coefficients_in(field, a, generator), {field.constant(1)}};
  const auto make_monic = [](Bezout& row) {
    const Fraction scale = row.gcd.back().inverse();
    for (Fraction& c : row.gcd) c = c * scale;
    for (Fraction& c : row.multiplier) c = c * scale;
  };
  make_monic(previous);
  while (!current.gcd.empty()) {
    make_monic(current);
    while (previous.gcd.size() >= current.gcd.size()) {
      const Fraction factor = previous.gcd.back();
      const size_t shift = previous.gcd.size() - current.gcd.size();
      subtract_multiple(previous.gcd, factor, shift, current.gcd);
      subtract_multiple(previous.multiplier, factor, shift, current.multiplier);
    }
    std::swap(previous, current);
  }
  return previous;
}

Univariate minimal_polynomial(const Fraction& number) {
  const Field& field = number.field();
  // The powers of the number lie in a space whose monomials show up as they are computed. Once
  // there are more powers than monomials, the first dependence among them is the answer.
  std::vector<Fraction> powers{field.constant(1)};
  std::map<Monomial, size_t> rows{{powers[0].numerator().monomial(0), 0}};
  while (powers.size() <= rows.size()) {
    powers.push_back(powers.back() * number);
    for (const auto& term : powers.back().numerator().terms()) {
      rows.emplace(term.exponents, rows.size());
    }
    if (powers.size() > limits::field_degree + 1) {
      throw limit_error("a number is not algebraic, or its degree is too high");
    }
  }
  const auto words = static_cast<double>(powers.back().numerator().bits()) / 64;
  spend(std::pow(rows.size(), 3) * (20 + 10 * words));
  Matrix matrix(rows.size(), powers.size());
  for (size_t k = 0; k < powers.size(); ++k) {
    const Integer denominator = powers[k].denominator().leading_integer();
    for (const auto& term : powers[k].numerator().terms()) {
      matrix.set(rows.at(term.exponents), k, Rational(term.coefficient, denominator));
    }
  }
  const size_t degree = matrix.reduce().size();
  std::vector<Rational> coefficients;
  for (size_t k = 0; k < degree; ++k) coefficients.push_back(-matrix(k, degree));
  coefficients.emplace_back(1);
  return primitive_multiple(coefficients);
}

}  // namespace liestep::detail
