// Effective order. K = exp(h H_A) has order Q after correction if H_A = exp(-ad C)(T + V) through
// degree Q. In degree n that reads [T + V, C_(n-1)] = R, where R is known from lower degrees. The
// part of R that lies in the range of the bracket gives C, and the rest must vanish.
#pragma once

#include "order/expansion.hpp"

namespace liestep {

template <class Scalar>
struct Correction {
  LieVector<Scalar> conditions;
  LieVector<Scalar> corrector;
};

/// Through the last degree of `series`. The corrector ends one degree lower.
template <class Scalar>
Correction<Scalar> correct(const LieVector<Scalar>& series, Algebra algebra, const Scalar& one);

}  // namespace liestep
