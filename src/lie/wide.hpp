// Signed integers of a few machine words, with no allocation.
#pragma once

#include <array>

#include "math/integer.hpp"

namespace liestep::detail {

/// Arithmetic modulo 2^(64 Limbs). Intermediate values may wrap; a result is right whenever its
/// true value fits, which the caller must prove or check.
template <size_t Limbs>
struct Wide {
  static_assert(sizeof(ulong) == 8, "liestep needs a 64-bit machine");
  __extension__ using Double = unsigned __int128;
  static constexpr long bits = 64 * Limbs;

  std::array<ulong, Limbs> limb;  // lowest first; left unset, so that large arrays cost nothing

  static Wide from(const Integer& value) {
    Wide result;
    fmpz_get_signed_ui_array(result.limb.data(), Limbs, value.get());
    return result;
  }
  void store(Integer& target) const { fmpz_set_signed_ui_array(target.get(), limb.data(), Limbs); }

  bool is_zero() const {
    ulong any = 0;
    for (const ulong word : limb) any |= word;
    return any == 0;
  }

  /// Adds, and tells whether the true sum does not fit.
  bool add_overflows(const Wide& b) {
    const ulong a_top = limb.back();
    const ulong b_top = b.limb.back();
    Double carry = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < Limbs; i += 2) {
      if (i + 1 == Limbs) {
        limb[i] += b.limb[i] + static_cast<ulong>(carry);
        break;
      }
      Double sum = 0;
      const bool first = __builtin_add_overflow(pair(i), b.pair(i), &sum);
      const bool second = __builtin_add_overflow(sum, carry, &sum);
      carry = first || second;
      limb[i] = static_cast<ulong>(sum);
      limb[i + 1] = static_cast<ulong>(sum >> 64);
    }
    return ((a_top ^ limb.back()) & (b_top ^ limb.back())) >> 63 != 0;
  }

  Wide& operator-=(Wide b) {
    for (ulong& word : limb) word = ~word;  // a - b = ~(~a + b)
    add_overflows(b);
    for (ulong& word : limb) word = ~word;
    return *this;
  }

  void add_product(const Wide& a, const Wide& b) {
    std::array<ulong, Limbs> sum = limb;
#pragma GCC unroll 8
    for (size_t i = 0; i < Limbs; ++i) {
      ulong carry = 0;
#pragma GCC unroll 8
      for (size_t j = 0; i + j + 1 < Limbs; ++j) {
        const Double product = Double{a.limb[i]} * b.limb[j] + sum[i + j] + carry;
        sum[i + j] = static_cast<ulong>(product);
        carry = static_cast<ulong>(product >> 64);
      }
      sum.back() += a.limb[i] * b.limb[Limbs - 1 - i] + carry;
    }
    limb = sum;
  }

  friend Wide operator*(const Wide& a, const Wide& b) {
    Wide product{};
    product.add_product(a, b);
    return product;
  }

 private:
  Double pair(size_t i) const { return Double{limb[i + 1]} << 64 | limb[i]; }
};

}  // namespace liestep::detail
