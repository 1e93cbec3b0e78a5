// Integers and rationals of any size. Unlike GiNaC's, they may be used in threads.
#pragma once

#include <compare>
#include <cstring>
#include <string>
#include <utility>

#include "math/flint.hpp"

namespace liestep::detail {

class Integer {
 public:
  Integer(slong value = 0) { fmpz_init_set_si(&value_, value); }
  Integer(const Integer& other) { fmpz_init_set(&value_, other.get()); }
  Integer(Integer&& other) noexcept : value_(std::exchange(other.value_, 0)) {}
  Integer& operator=(Integer other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Integer() { fmpz_clear(&value_); }

  static Integer copy(const fmpz* value) {
    Integer result;
    fmpz_set(result.get(), value);
    return result;
  }

  fmpz* get() { return &value_; }
  const fmpz* get() const { return &value_; }
  bool is_zero() const { return value_ == 0; }
  int sign() const { return fmpz_sgn(get()); }
  long bits() const { return static_cast<long>(fmpz_bits(get())); }
  std::string str() const {
    std::string text(fmpz_sizeinbase(get(), 10) + 2, '\0');
    fmpz_get_str(text.data(), 10, get());
    text.resize(std::strlen(text.c_str()));
    return text;
  }

  Integer& operator+=(const Integer& b) { return apply(fmpz_add, b); }
  Integer& operator-=(const Integer& b) { return apply(fmpz_sub, b); }
  Integer& operator*=(const Integer& b) { return apply(fmpz_mul, b); }
  void add_product(const Integer& a, const Integer& b) { fmpz_addmul(get(), a.get(), b.get()); }

  friend Integer operator+(Integer a, const Integer& b) { return a += b; }
  friend Integer operator-(Integer a, const Integer& b) { return a -= b; }
  friend Integer operator*(Integer a, const Integer& b) { return a *= b; }
  friend Integer operator-(const Integer& a) { return Integer() - a; }
  friend Integer exact_quotient(Integer a, const Integer& b) { return a.apply(fmpz_divexact, b); }
  friend Integer gcd(Integer a, const Integer& b) { return a.apply(fmpz_gcd, b); }
  friend Integer lcm(Integer a, const Integer& b) { return a.apply(fmpz_lcm, b); }
  friend Integer abs(const Integer& a) { return a.sign() < 0 ? -a : a; }
  friend Integer pow(Integer a, long exponent) {
    fmpz_pow_ui(a.get(), a.get(), static_cast<ulong>(exponent));
    return a;
  }
  friend bool operator==(const Integer& a, const Integer& b) { return (a <=> b) == 0; }
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
    return fmpz_cmp(a.get(), b.get()) <=> 0;
  }

 private:
  template <class Operation>
  Integer& apply(Operation operation, const Integer& b) {
    operation(get(), get(), b.get());
    return *this;
  }

  fmpz value_ = 0;
};

inline Integer factorial_of(int n) {
  Integer result;
  fmpz_fac_ui(result.get(), static_cast<ulong>(n));
  return result;
}

class Rational {
 public:
  Rational(slong value = 0) : Rational(Integer(value), 1) {}
  Rational(const Integer& numerator, const Integer& denominator) {
    fmpq_set_fmpz_frac(get(), numerator.get(), denominator.get());
  }
  Rational(const Rational& other) { fmpq_set(get(), other.get()); }
  Rational(Rational&& other) noexcept { std::swap(value_, other.value_); }
  Rational& operator=(Rational other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Rational() { fmpq_clear(get()); }

  static Rational copy(const fmpq* value) {
    Rational result;
    fmpq_set(result.get(), value);
    return result;
  }

  fmpq* get() { return &value_; }
  const fmpq* get() const { return &value_; }
  Integer numerator() const { return Integer::copy(&value_.num); }
  Integer denominator() const { return Integer::copy(&value_.den); }
  bool is_zero() const { return value_.num == 0; }
  double to_double() const { return fmpq_get_d(get()); }

  Rational& operator+=(const Rational& b) { return apply(fmpq_add, b); }
  Rational& operator-=(const Rational& b) { return apply(fmpq_sub, b); }
  void add_product(const Rational& a, const Rational& b) { fmpq_addmul(get(), a.get(), b.get()); }
  friend Rational operator*(Rational a, const Rational& b) { return a.apply(fmpq_mul, b); }
  friend Rational operator/(Rational a, const Rational& b) { return a.apply(fmpq_div, b); }
  friend Rational operator-(const Rational& a) { return a * -1; }
  friend bool operator==(const Rational& a, const Rational& b) {
    return fmpq_equal(a.get(), b.get()) != 0;
  }

 private:
  template <class Operation>
  Rational& apply(Operation operation, const Rational& b) {
    operation(get(), get(), b.get());
    return *this;
  }

  fmpq value_{0, 1};
};

}  // namespace liestep::detail
