// One step of a scheme on the oscillator with omega = 1.
#pragma once

#include <array>
#include <utility>

namespace liestep::detail {

template <class Scalar>
Scalar times(const Scalar& a, const Scalar& b) {
  return a * b;
}

/// sum + a * b.
template <class Scalar>
Scalar plus_product(Scalar sum, const Scalar& a, const Scalar& b) {
  sum.add_product(a, b);
  return sum;
}

/// It acts on the row (q, p), so the left factor of a product acts first. An entry is a scalar, or
/// a power series in h.
template <class Entry>
struct TransferMatrix {
  Entry qq;
  Entry qp;
  Entry pq;
  Entry pp;

  static TransferMatrix identity(const Entry& zero, const Entry& one) {
    return {one, zero, zero, one};
  }

  TransferMatrix& operator*=(const TransferMatrix& next) {
    for (const auto& [q, p] : {std::pair(&qq, &qp), std::pair(&pq, &pp)}) {
      Entry first = plus_product(times(*q, next.qq), *p, next.pq);
      *p = plus_product(times(*q, next.qp), *p, next.pp);
      *q = std::move(first);
    }
    return *this;
  }

  /// These vanish where it is a multiple of the identity.
  std::array<Entry, 3> traceless_part() const { return {qp, pq, qq - pp}; }
};

}  // namespace liestep::detail
