// Seeded random input for the tests of identities, and values by GiNaC's own arithmetic.
#pragma once

#include <random>

#include "support.hpp"

namespace liestep::testing {

class Dice {
 public:
  explicit Dice(uint64_t seed) : engine_(seed) {}

  uint64_t word() { return engine_(); }
  /// Both ends are included.
  long between(long low, long high) {
    return low + static_cast<long>(word() % static_cast<uint64_t>(high - low + 1));
  }
  long nonzero(long size) {
    const long value = between(-size, size - 1);
    return value < 0 ? value : value + 1;
  }
  /// Not zero, and less than 1 in size.
  GiNaC::numeric fraction() { return {nonzero(10), between(11, 19)}; }
  template <class Item>
  const Item& pick(const std::vector<Item>& items) {
    return items[word() % items.size()];
  }

  /// A sum of products of atoms, each with `lowest` to `highest` factors.
  ex polynomial(const std::vector<ex>& atoms, int terms, long lowest, long highest) {
    ex sum = 0;
    for (int i = 0; i < terms; ++i) {
      ex term = fraction();
      for (long k = between(lowest, highest); k > 0; --k) term *= pick(atoms);
      sum += term;
    }
    return sum;
  }

 private:
  std::mt19937_64 engine_;
};

inline std::vector<ex> numbered_symbols(size_t count) {
  std::vector<ex> symbols;
  for (size_t i = 0; i < count; ++i) symbols.push_back(symbol("x" + std::to_string(i)));
  return symbols;
}

/// To 100 digits, by CLN.
inline GiNaC::numeric floating(const ex& formula, const GiNaC::exmap& values = {}) {
  const long digits = GiNaC::Digits;
  GiNaC::Digits = 100;
  const ex value = formula.subs(values).evalf();
  GiNaC::Digits = digits;
  BOOST_TEST_REQUIRE(GiNaC::is_a<GiNaC::numeric>(value), value << " is no number");
  return GiNaC::ex_to<GiNaC::numeric>(value);
}

/// Whether two numbers agree to so many digits, or are both that near to zero.
inline boost::test_tools::predicate_result agree(const ex& found, const ex& expected, int digits) {
  const GiNaC::numeric b = floating(expected);
  const GiNaC::numeric difference = abs(floating(found) - b);
  boost::test_tools::predicate_result result(difference * GiNaC::numeric(10).power(digits) <
                                             1 + abs(b));
  if (!result) result.message() << floating(found) << " is not " << b;
  return result;
}

/// Equations in n symbols with a simple zero at a rational point.
struct PlantedZero {
  PlantedZero(Dice& dice, size_t n) : symbols(numbered_symbols(n)) {
    std::vector<ex> offsets;
    for (const ex& x : symbols) offsets.push_back(x - zero.emplace_back(dice.fraction()));
    // The diagonal outweighs the rest of the linear part.
    for (const ex& offset : offsets) {
      const ex linear = 3 * offset + dice.polynomial(offsets, 2, 1, 1);
      equations.push_back((linear + dice.polynomial(offsets, 3, 2, 3)).expand());
    }
  }

  std::vector<ex> symbols;
  std::vector<GiNaC::numeric> zero;
  std::vector<ex> equations;
};

}  // namespace liestep::testing
