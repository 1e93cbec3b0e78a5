// Certified numerics: complex numbers with an error bound, from Arb.
#pragma once

#include <algorithm>
#include <complex>
#include <map>

#include "liestep/formula.hpp"
#include "math/integer.hpp"

namespace liestep::detail {

/// An operation works at the larger precision, in bits, of its operands.
class Ball {
 public:
  Ball(slong value = 0) { acb_set_si(get(), value); }
  Ball(const Rational& value, long precision);
  Ball(std::complex<double> value, long precision);
  Ball(const acb_struct* value, long precision);
  Ball(const Ball& other) : Ball(other.get(), other.precision_) {}
  Ball(Ball&& other) noexcept : precision_(other.precision_) { std::swap(value_, other.value_); }
  Ball& operator=(Ball other) noexcept {
    std::swap(value_, other.value_);
    precision_ = other.precision_;
    return *this;
  }
  ~Ball() { acb_clear(get()); }

  acb_struct* get() { return &value_; }
  const acb_struct* get() const { return &value_; }
  long precision() const { return precision_; }

  bool is_finite() const { return acb_is_finite(get()) != 0; }
  bool is_zero() const { return acb_is_zero(get()) != 0; }
  bool is_real() const { return acb_is_real(get()) != 0; }
  bool contains_zero() const { return acb_contains_zero(get()) != 0; }
  bool overlaps(const Ball& other) const { return acb_overlaps(get(), other.get()) != 0; }
  /// The sign of the real part, or 0 where the ball does not decide it.
  int sign() const;
  /// How many bits are right, relative to the larger part.
  long accuracy() const { return acb_rel_accuracy_bits(get()); }
  Ball real() const;
  Ball imag() const;
  Ball midpoint() const;
  std::complex<double> to_complex() const;
  double to_double() const { return to_complex().real(); }
  /// The midpoint as an exact number.
  ex to_exact() const;

  /// For Arb's functions of the form f(result, argument, precision).
  Ball map(void (*function)(acb_struct*, const acb_struct*, slong)) const;

  Ball& operator+=(const Ball& b) { return apply(acb_add, b); }
  Ball& operator-=(const Ball& b) { return apply(acb_sub, b); }
  Ball& operator*=(const Ball& b) { return apply(acb_mul, b); }
  void add_product(const Ball& a, const Ball& b) {
    precision_ = std::max({precision_, a.precision_, b.precision_});
    acb_addmul(get(), a.get(), b.get(), precision_);
  }
  friend Ball operator+(Ball a, const Ball& b) { return std::move(a += b); }
  friend Ball operator-(Ball a, const Ball& b) { return std::move(a -= b); }
  friend Ball operator*(Ball a, const Ball& b) { return std::move(a *= b); }
  friend Ball operator/(Ball a, const Ball& b) { return std::move(a.apply(acb_div, b)); }
  friend Ball operator-(const Ball& a) { return Ball() - a; }
  friend Ball pow(Ball a, const Ball& b) { return std::move(a.apply(acb_pow, b)); }
  friend Ball sqrt(const Ball& a) { return a.map(acb_sqrt); }
  friend Ball abs(const Ball& a);
  /// Of a positive ball, which may be beyond the range of doubles.
  friend double log10(const Ball& value);

 private:
  template <class Operation>
  Ball& apply(Operation operation, const Ball& b) {
    precision_ = std::max(precision_, b.precision_);
    operation(get(), get(), b.get(), precision_);
    return *this;
  }

  acb_struct value_{};  // all bits zero is Arb's zero
  long precision_ = 64;
};

/// The principal root.
Ball root(Ball radicand, ulong index);
/// One of the functions that a formula may have, such as "sin".
Ball apply_function(const std::string& name, const Ball& argument);

using BallValues = std::map<ex, Ball, GiNaC::ex_is_less>;

/// A ball that holds the formula's value. Throws input_error for a symbol without a value.
Ball evaluate(const ex& formula, long precision, const BallValues& values = {});

/// The value of a formula without symbols, right to this many bits. Exact zero stays exact.
Ball approximate(const ex& number, long bits);

inline Ball to_ball(double value) { return {std::complex(value), 64}; }
inline double to_double(const ex& number) { return approximate(number, 60).to_double(); }
inline long bits_for_digits(long digits) { return digits * 10 / 3 + 16; }

/// The next precision to try. Throws limit_error past the highest.
long doubled(long precision);

/// Throws limit_error unless a user may ask for this many digits.
void check_digits(int digits);

}  // namespace liestep::detail
