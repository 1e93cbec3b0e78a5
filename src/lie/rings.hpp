// The coefficient rings that the engine runs on. A ring turns exact values into its own, and back.
#pragma once

#include "lie/wide.hpp"
#include "math/field.hpp"

namespace liestep::detail {

template <size_t Limbs>
struct WideRing {
  using Value = Wide<Limbs>;
  static Value from(const Integer& value) { return Value::from(value); }
  static Value from(const Polynomial& value) { return from(value.leading_integer()); }
  static Polynomial to_polynomial(const Value& value, const Ring& ring) {
    Integer integer;
    value.store(integer);
    return Polynomial(ring, integer);
  }
  static void shorten(Value& /*value*/) {}
};

struct IntegerRing {
  using Value = Integer;
  static Value from(const Integer& value) { return value; }
  static Value from(const Polynomial& value) { return value.leading_integer(); }
  static Polynomial to_polynomial(const Value& value, const Ring& ring) {
    return Polynomial(ring, value);
  }
  static void shorten(Value& /*value*/) {}
};

class PolynomialRing {
 public:
  using Value = Polynomial;
  explicit PolynomialRing(const Field& field) : ring_(field.ring()) {
    for (int g = 0; g < field.algebraic_count(); ++g) {
      const Polynomial& relation = field.relations()[static_cast<size_t>(g)];
      if (relation.leading_coefficient(g).is_one()) monic_.push_back(relation);
    }
  }
  Value from(const Integer& value) const { return Polynomial(ring_, value); }
  static Value from(const Polynomial& value) { return value; }
  static Polynomial to_polynomial(const Value& value, const Ring& /*ring*/) { return value; }
  /// Uses sqrt(2)^2 = 2 and its like. A relation that would bring in a denominator waits.
  void shorten(Value& value) const {
    if (!monic_.empty()) value = reduce(value, monic_).remainder;
  }

 private:
  Ring ring_;
  std::vector<Polynomial> monic_;
};

/// sum += term; true if a fixed width did not hold the result.
template <class Value>
bool add_overflows(Value& sum, const Value& term) {
  if constexpr (requires { sum.add_overflows(term); }) {
    return sum.add_overflows(term);
  } else {
    sum += term;
    return false;
  }
}

}  // namespace liestep::detail
