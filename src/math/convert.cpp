#include "math/convert.hpp"

#include <cln/integer.h>
#include <cln/integer_io.h>
#include <cln/rational.h>

#include <cmath>
#include <sstream>

namespace liestep::detail {

using GiNaC::numeric;

numeric to_numeric(const Integer& value) {
  if (fmpz_fits_si(value.get()) != 0) return {fmpz_get_si(value.get())};
  return numeric(cln::cl_N(cln::cl_I(value.str().c_str())));
}

numeric to_numeric(const Rational& value) {
  return to_numeric(value.numerator()) / to_numeric(value.denominator());
}

Integer to_integer(const numeric& value) {
  if (value.int_length() < 63) return value.to_long();
  std::ostringstream digits;
  cln::print_integer(digits, 16, cln::the<cln::cl_I>(value.to_cl_N()));
  Integer result;
  fmpz_set_str(result.get(), digits.str().c_str(), 16);
  return result;
}

Rational to_rational(const ex& value) {
  if (!value.info(GiNaC::info_flags::rational)) {
    throw input_error("a formula holds a floating-point number; write it as a fraction");
  }
  const auto& number = GiNaC::ex_to<numeric>(value);
  return {to_integer(number.numer()), to_integer(number.denom())};
}

numeric exactly(double value) {
  int exponent = 0;
  const auto mantissa = static_cast<long>(std::ldexp(std::frexp(value, &exponent), 53));
  return numeric(mantissa) * numeric(2).power(exponent - 53);
}

}  // namespace liestep::detail
