#pragma once

#include "liestep/scheme.hpp"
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

/// The factors with values in the place of symbols.
std::vector<Factor> substitute(std::vector<Factor> factors, const GiNaC::exmap& values);

/// The coefficient of a commutator in a factor, or zero.
inline ex coefficient_of(const Factor& factor, const std::string& letters) {
  const auto found = factor.find(letters);
  return found == factor.end() ? ex(0) : found->second;
}

}  // namespace liestep
