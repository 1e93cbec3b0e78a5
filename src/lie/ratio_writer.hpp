#pragma once

#include <span>
#include <string>
#include <vector>

#include "math/integer.hpp"

namespace liestep::detail {

/// Writes many fractions with one denominator in lowest terms. The denominators of a Lie series
/// are made of small primes, so trying those is several times faster than a gcd.
class RatioWriter {
 public:
  explicit RatioWriter(const Integer& denominator);
  /// Appends "n/d" for a nonzero numerator in two's complement, lowest limb first.
  void append(std::span<const ulong> numerator, std::string& text) const;

 private:
  /// Odd prime powers of the denominator whose product fits a word: one remainder serves them all.
  struct Group {
    struct Prime {
      ulong prime;
      ulong inverse;  // modulo 2^64
      ulong largest_quotient;
      int power;
    };
    ulong product = 1;
    std::vector<Prime> primes;
  };

  ulong twos_;
  std::vector<Group> groups_;
  Integer rest_;  // has no small prime
};

}  // namespace liestep::detail
