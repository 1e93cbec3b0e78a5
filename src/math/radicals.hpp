// Radicals. x^(p/q) is always the principal value exp((p/q) log x), with the cut along the negative
// axis and its upper side counted. So a radicand is never split or turned over: at x = -1,
// sqrt(1/x) is I and 1/sqrt(x) is -I.
//
// GiNaC does turn (1/x)^c into x^-c, and whether it sees that shape in 1/(a - b) changes from run
// to run. A reciprocal under a radical therefore stands in a guard, a function that is the identity
// and that goes away once its argument has another shape.
#pragma once

#include "liestep/formula.hpp"

namespace liestep::detail {

/// base^exponent. Every power whose exponent may not be an integer is made here.
ex principal_power(const ex& base, const ex& exponent);
inline ex principal_sqrt(const ex& base) { return principal_power(base, GiNaC::numeric(1, 2)); }

/// Whether the formula is a power with a rational exponent that is not an integer.
bool is_radical(const ex& formula);
ex guarded(const ex& radicand);
bool is_guard(const ex& formula);

/// The complex conjugate, where the symbols are real and no radicand with symbols is negative.
ex conjugate_of(const ex& formula);

/// The formula as it is where all its radicands with symbols are positive. There sqrt(x y) is
/// sqrt(x) sqrt(y), so radicals are written in as few as will do.
ex with_positive_radicands(const ex& formula);

}  // namespace liestep::detail
