// Numbers between FLINT and GiNaC.
#pragma once

#include "liestep/formula.hpp"
#include "math/integer.hpp"

namespace liestep::detail {

GiNaC::numeric to_numeric(const Integer& value);
GiNaC::numeric to_numeric(const Rational& value);
Integer to_integer(const GiNaC::numeric& value);
/// Throws input_error for a floating-point number, which a caller of the library may have built.
Rational to_rational(const ex& value);
/// The exact value of a finite double.
GiNaC::numeric exactly(double value);

}  // namespace liestep::detail
