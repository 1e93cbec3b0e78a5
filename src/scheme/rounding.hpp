// Which of the decimals that were written are rounded. docs/mathematics.md states the rule.
#pragma once

#include "formula/scanner.hpp"
#include "math/ball.hpp"
#include "scheme/factors.hpp"

namespace liestep::detail {

/// A scheme as a function of the decimals that were written in it. Equal decimals are one variable,
/// so a change to them keeps the scheme's symmetry and its exact entries.
struct Rounding {
  struct Decimal {
    ex symbol;
    Number number;  // positive; a sign belongs to the formula
  };
  std::vector<Decimal> decimals;
  /// As written, with the decimals' symbols.
  std::vector<Step> steps;
  std::vector<Step> processor;
  /// Of each value in `decimals`.
  std::map<GiNaC::numeric, size_t> places;

  /// The symbol for a decimal, which is recorded if it is new. A whole number stands for itself.
  ex stand_in(const Number& number);
  GiNaC::exmap values() const;
  /// Without the decimals that the steps do not have; null if that leaves none.
  std::shared_ptr<const Rounding> without_unused() const;
  std::shared_ptr<const Rounding> of_kernel() const;
};

/// The scheme with the decimals' symbols in their places, but for the values that are given.
Scheme with_stand_ins(const Scheme& scheme, const GiNaC::exmap& values = {});
/// The scheme that a record stands for.
Scheme scheme_of(const std::vector<std::string>& operators, Rounding rounding);

enum class Standing {
  exact,
  padded,    ///< short, and read with zeros up to the last place of the rounded ones, if there are
             ///< any
  doubtful,  ///< the same, but a verdict that hangs on its being so is undecided
  rounded
};

/// A decimal with fewer significant digits than `fewest` is never the reason to call any rounded.
std::vector<Standing> standings_of(const std::vector<Rounding::Decimal>& decimals, long fewest = 3);
bool has_rounded_decimals(const Scheme& scheme);
/// Whether it is a whole number or a binary fraction as programs spell them: 72.0, 0.5, 0.125.
bool is_plain_constant(const Number& number);

/// How many units of its last place an entry of a table may be off. Rounding moves it by half a
/// unit, cutting it short by one, and working it out from other entries by more.
constexpr double allowed_units = 2;
/// The unit of the last place that counts.
GiNaC::numeric last_unit(const Number& number);
/// Bits that hold all these decimals, with room for cancellation.
long precision_for(const std::vector<Rounding::Decimal>& decimals);
std::string spelling_of(const Number& number);

/// As check_digits, for a table that is to be written.
void check_table_digits(int digits);

/// A nonzero rational as the decimal with so many significant digits.
Number round_decimal(const GiNaC::numeric& value, int digits);

/// The scheme in which each weight that holds one of these symbols is a decimal of so many digits:
/// those of its steps if it prints them, and else those of its factors. The balls' midpoints are to
/// be right to some more decimal places than that.
Scheme rounded_scheme(const Scheme& family, const BallValues& values, int digits);

}  // namespace liestep::detail
