#pragma once

#include "math/ball.hpp"
#include "scheme/factors.hpp"
#include "scheme/scanner.hpp"

namespace liestep {

/// A scheme as a function of the decimals that were written in it. Equal decimals are one variable,
/// so a change to them keeps the scheme's symmetry and its exact entries.
struct Rounding {
  struct Decimal {
    ex symbol;
    Number number;  // positive; a sign belongs to the formula
  };
  std::vector<Decimal> decimals;
  /// As written, with nothing joined.
  std::vector<Factor> factors;

  GiNaC::exmap values() const {
    GiNaC::exmap result;
    for (const Decimal& decimal : decimals) result[decimal.symbol] = decimal.number.value;
    return result;
  }
};

/// As check_digits, for a table that is to be written.
void check_table_digits(int digits);

/// A nonzero rational as the decimal with so many significant digits.
Number round_decimal(const GiNaC::numeric& value, int digits);

/// The scheme in which each coefficient that holds one of these symbols is a decimal of so many
/// digits. The balls' midpoints are to be right to some more decimal places than that.
Scheme rounded_scheme(const std::vector<Factor>& factors, const BallValues& values, int digits);

}  // namespace liestep
