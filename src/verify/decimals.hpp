// Claims with decimals in them. One holds if one value for each rounded decimal, within half a unit
// of its last place, makes all its sides equal.
#pragma once

#include "liestep/verify.hpp"
#include "scheme/rounding.hpp"

namespace liestep::detail {

/// The symbols of a formula that do not stand for decimals.
std::vector<ex> ordinary_symbols(const ex& formula);
bool has_decimal(const ex& formula);

struct DecimalClaim {
  /// As written, with a symbol for each decimal; the derived one first.
  std::vector<ex> sides;
  /// The derived side less each other one, and those others, all worked out.
  std::vector<ex> differences;
  std::vector<ex> claimed;
};

/// For a claim that is false if its decimals are exact: sets the verdict, the digits and the note.
void judge_decimals(const DecimalClaim& written, const Rounding& rounding, Claim& claim);

}  // namespace liestep::detail
