// Exact questions about algebraic numbers: sign, being real, the shortest exact form.
#pragma once

#include <vector>

#include "math/field.hpp"

namespace liestep::detail {

/// Whether the formula is built from rationals, I, radicals and roots alone.
bool is_algebraic_number(const ex& formula);
bool is_real_number(const ex& number);
/// Whether some number in the formula is not real.
bool has_complex_part(const ex& formula);
bool has_radical_of_symbol(const ex& formula);
/// As vanishes, but a ball tells most numbers from zero before a large field is built.
bool is_exactly_zero(const ex& formula);
/// Whether a formula with functions, which may hide an identity, is zero to 100 digits at a point.
bool seems_to_vanish(const ex& formula);
/// Whether it has such a function, and seems to vanish. A Field would take it for nonzero.
bool hides_zero(const Fraction& value);
bool hides_zero(const ex& formula);
/// The sign of a real number.
int sign_of(const ex& number);
/// Orders real numbers, and complex ones by real and then imaginary part.
bool number_less(const ex& a, const ex& b);

/// A root in radicals where they are short (quadratics, and after a shift binomials, biquadratics
/// and pure cubics); otherwise root_of.
ex closed_form(const Univariate& irreducible, size_t index);
/// The closed_form of an algebraic number.
ex closed_form(const ex& number);

/// The distinct real roots, rising, of a nonzero polynomial in one symbol. Its coefficients are
/// algebraic numbers, times a common factor such as pi.
std::vector<ex> real_roots(const ex& polynomial, const ex& variable);

/// The distinct irreducible factors with symbols in the formulas' denominators, in a fixed order.
std::vector<ex> denominators_of(const std::vector<ex>& formulas);

/// A short rational strictly between two real numbers.
ex rational_between(const ex& low, const ex& high);

}  // namespace liestep::detail
