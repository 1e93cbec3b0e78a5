#include "lie/ratio_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace liestep::detail {
namespace {

void append_decimal(std::span<ulong> limbs, std::string& text) {
  constexpr ulong ten_to_19 = 10'000'000'000'000'000'000U;
  while (limbs.size() > 1 && limbs.back() == 0) limbs = limbs.first(limbs.size() - 1);
  const bool more = limbs.size() > 1;
  const fmt::format_int digits(
      more ? mpn_divrem_1(limbs.data(), 0, limbs.data(), std::ssize(limbs), ten_to_19) : limbs[0]);
  if (more) {
    append_decimal(limbs, text);
    text.append(19 - digits.size(), '0');
  }
  text.append(digits.data(), digits.size());
}

void multiply(std::vector<ulong>& limbs, ulong factor) {
  const ulong carry = mpn_mul_1(limbs.data(), limbs.data(), std::ssize(limbs), factor);
  if (carry != 0) limbs.push_back(carry);
}

}  // namespace

RatioWriter::RatioWriter(const Integer& denominator)
    : twos_(fmpz_val2(denominator.get())), rest_(denominator) {
  fmpz_tdiv_q_2exp(rest_.get(), rest_.get(), twos_);
  for (ulong p = 3; p < 100 && rest_ != 1; p += 2) {
    ulong inverse = p;  // right to 3 bits; each Newton step doubles them
    for (int step = 0; step < 5; ++step) inverse *= 2 - p * inverse;
    while (fmpz_fdiv_ui(rest_.get(), p) == 0) {
      fmpz_divexact_ui(rest_.get(), rest_.get(), p);
      if (groups_.empty() || groups_.back().product > ~ulong{0} / p) groups_.emplace_back();
      Group& group = groups_.back();
      if (group.primes.empty() || group.primes.back().prime != p) {
        group.primes.push_back({p, inverse, ~ulong{0} / p, 0});
      }
      group.product *= p;
      ++group.primes.back().power;
    }
  }
}

void RatioWriter::append(std::span<const ulong> numerator, std::string& text) const {
  thread_local std::vector<ulong> top;
  thread_local std::vector<ulong> bottom;
  top.assign(numerator.begin(), numerator.end());
  if (top.back() >> 63 != 0) {
    text += '-';
    mpn_neg(top.data(), top.data(), std::ssize(top));
  }
  const ulong twos = std::min(twos_, mpn_scan1(top.data(), 0));
  top.erase(top.begin(), top.begin() + static_cast<long>(twos / 64));
  if (twos % 64 != 0) mpn_rshift(top.data(), top.data(), std::ssize(top), twos % 64);
  bottom.assign((twos_ - twos) / 64, 0);
  bottom.push_back(ulong{1} << (twos_ - twos) % 64);

  for (const Group& group : groups_) {
    while (top.back() == 0) top.pop_back();
    ulong remainder = mpn_mod_1(top.data(), std::ssize(top), group.product);
    ulong common = 1;
    ulong left = group.product;
    for (const Group::Prime& p : group.primes) {
      // A multiple of p, times the inverse of p, is its quotient; anything else is larger.
      for (int k = 0; k < p.power && remainder * p.inverse <= p.largest_quotient; ++k) {
        remainder *= p.inverse;
        left *= p.inverse;
        common *= p.prime;
      }
    }
    mpn_divexact_1(top.data(), top.data(), std::ssize(top), common);
    multiply(bottom, left);
  }
  if (rest_ == 1) {
    append_decimal(top, text);
    text += '/';
    append_decimal(bottom, text);
    return;
  }
  Integer above;
  Integer below;
  fmpz_set_ui_array(above.get(), top.data(), std::ssize(top));
  fmpz_set_ui_array(below.get(), bottom.data(), std::ssize(bottom));
  const Rational ratio(above, below * rest_);
  text += ratio.numerator().str() + '/' + ratio.denominator().str();
}

}  // namespace liestep::detail
