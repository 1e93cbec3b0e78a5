// An order of formulas that is the same on every run. GiNaC's own goes by hashes of addresses, and
// even the signs and factors that it pulls out of a sum follow from that, so this one is read from
// the normal form.
#pragma once

#include <compare>
#include <memory>
#include <string>
#include <vector>

#include "math/field.hpp"

namespace liestep::detail {

/// Falling degree in the symbols, then rising in the algebraic generators: t0^2 - 3 + sqrt(2).
std::vector<Polynomial::Term> ordered_terms(const Field& field, const Polynomial& polynomial);

/// The generators as a product has them: radicals of numbers, pi, symbols, functions, radicals of
/// symbols.
std::vector<size_t> ordered_generators(const Field& field);

/// A normal form as a tree, which does not depend on the field that it was in. Trees compare as
/// words in a dictionary do, so that 2 < 2 x < 10 < pi < x < x + 1 < x - 1 < x^2 < y < sin(x).
class Structure {
 public:
  static Structure of(const Fraction& value);
  static Structure of(const ex& formula) { return of(to_fraction(formula)); }
  /// Of what a Field would take for one generator; of a radical, that of its radicand.
  static Structure of_generator(const ex& generator);

  /// The number of its nodes.
  size_t size() const;
  friend std::weak_ordering operator<=>(const Structure& a, const Structure& b);
  friend bool operator==(const Structure& a, const Structure& b) { return std::is_eq(a <=> b); }

 private:
  enum class Kind { integer, list, radical, unit, root, constant, symbol, power, function };

  Structure(Integer number) : kind_(Kind::integer), number_(std::move(number)) {}
  Structure(Kind kind, std::vector<Structure> parts, std::string name = "");
  static Structure of_sum(const Field& field, const Polynomial& sum,
                          const std::vector<Structure>& generators);

  Kind kind_;
  Integer number_;
  std::string name_;
  std::shared_ptr<const std::vector<Structure>> parts_;  // null for an integer
};

}  // namespace liestep::detail
