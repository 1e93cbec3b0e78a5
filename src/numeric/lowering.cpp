// From a formula to steps, as it is written. Multiplying (q1 - q2)^2 out would lose its digits.
//
// GiNaC's order of terms, and the sign that it takes out of a sum, change from run to run. So each
// formula is first given a Shape, which depends on neither.
#include <fmt/format.h>

#include <algorithm>

#include "base/work.hpp"
#include "math/algebraic.hpp"
#include "math/convert.hpp"
#include "math/grouping.hpp"
#include "math/radicals.hpp"
#include "math/symbols.hpp"
#include "numeric/tape.hpp"

namespace liestep::detail {
namespace {

using GiNaC::is_a;
using GiNaC::numeric;

// Of a rational number, without building a Field for it.
std::string key_of(const ex& number) {
  const Rational value = to_rational(number);
  return value.numerator().str() +
         (value.denominator() == 1 ? "" : "/" + value.denominator().str());
}

// coefficient times an operation on some parts. Equal operations have equal keys.
struct Shape {
  enum class Kind { leaf, sum, product, power, function };
  Kind kind = Kind::leaf;
  numeric coefficient = 1;
  std::string key;
  ex detail = 1;  // the leaf, or the exponent
  std::string function;
  std::vector<Shape> parts;

  std::string whole_key() const { return key_of(coefficient) + "*" + key; }
};

Shape shape_of(const ex& formula);

Shape constant_shape(const ex& formula) {
  const ex value = simplify(formula);
  if (value.info(GiNaC::info_flags::rational)) {
    return {Shape::Kind::leaf, GiNaC::ex_to<numeric>(value), "~", 1, {}, {}};
  }
  const int sign = to_string(value)[0] == '-' ? -1 : 1;
  return {Shape::Kind::leaf, sign, "~" + to_string(sign * value), sign * value, {}, {}};
}

std::string power_key(const Shape& power) {
  const Shape& base = power.parts[0];
  return base.key + "^" + key_of(power.detail) + " " + key_of(base.coefficient);
}

// GiNaC joins sqrt(a - b) and 1/(a - b) in the runs in which it does not spell the second -1/(b -
// a).
void join_powers(std::vector<Shape>& factors) {
  const auto is_power = [](const Shape& s) { return s.kind == Shape::Kind::power; };
  const auto is_whole = [&](const Shape& s) {
    return !is_power(s) || s.detail.info(GiNaC::info_flags::integer);
  };
  for (Shape& radical : factors) {
    if (is_whole(radical) || radical.parts[0].kind != Shape::Kind::sum) continue;
    const Shape& base = radical.parts[0];
    for (Shape& other : factors) {
      if (!is_whole(other) || (is_power(other) ? other.parts[0] : other).key != base.key) continue;
      const numeric times = is_power(other) ? GiNaC::ex_to<numeric>(other.detail) : numeric(1);
      radical.detail += times;
      radical.key = power_key(radical);
      other = {
          Shape::Kind::leaf, other.coefficient / base.coefficient.power(times), "~", 1, {}, {}};
    }
  }
  std::ranges::sort(factors, {}, &Shape::key);
}

Shape combined(Shape::Kind kind, const ex& formula) {
  Shape shape{kind, 1, {}, 1, {}, {}};
  for (const ex& part : formula) shape.parts.push_back(shape_of(part));
  std::ranges::sort(shape.parts, {}, &Shape::key);
  if (kind == Shape::Kind::sum) {
    // The largest coefficient goes out, so that no number overflows that was not there before.
    const auto size = [](const Shape& part) { return GiNaC::abs(part.coefficient); };
    shape.coefficient = size(*std::ranges::max_element(shape.parts, std::less(), size)) *
                        shape.parts[0].coefficient.csgn();
    for (Shape& part : shape.parts) part.coefficient /= shape.coefficient;
  } else {
    join_powers(shape.parts);
    for (Shape& part : shape.parts) shape.coefficient *= std::exchange(part.coefficient, 1);
    std::erase_if(shape.parts, [](const Shape& part) { return part.key == "~"; });
    if (shape.parts.size() == 1) {
      shape.parts[0].coefficient = shape.coefficient;
      return std::move(shape.parts[0]);
    }
  }
  for (const Shape& part : shape.parts) {
    shape.key += kind == Shape::Kind::sum ? part.whole_key() + "+" : part.key + " ";
  }
  shape.key = "(" + shape.key + ")";
  return shape;
}

Shape shape_of(const ex& formula) {
  spend(3000);
  if (is_a<GiNaC::symbol>(formula)) {
    return {Shape::Kind::leaf, 1, name_of(formula), formula, {}, {}};
  }
  if (is_constant(formula)) return constant_shape(formula);
  if (is_guard(formula) || is_group(formula)) return shape_of(formula.op(0));
  if (is_a<GiNaC::add>(formula)) return combined(Shape::Kind::sum, formula);
  if (is_a<GiNaC::mul>(formula)) return combined(Shape::Kind::product, formula);
  Shape shape{Shape::Kind::function, 1, {}, 1, {}, {}};
  Shape& inner = shape.parts.emplace_back(shape_of(formula.op(0)));
  if (is_a<GiNaC::function>(formula)) {
    shape.function = GiNaC::ex_to<GiNaC::function>(formula).get_name();
    shape.key = shape.function + "(" + inner.whole_key() + ")";
    return shape;
  }
  if (!is_a<GiNaC::power>(formula) || !formula.op(1).info(GiNaC::info_flags::rational)) {
    throw input_error("this formula cannot be evaluated");
  }
  shape.kind = Shape::Kind::power;
  shape.detail = formula.op(1);
  if (shape.detail.info(GiNaC::info_flags::integer)) {
    shape.coefficient =
        std::exchange(inner.coefficient, 1).power(GiNaC::ex_to<numeric>(shape.detail));
  }
  shape.key = power_key(shape);
  return shape;
}

// Adds weight times the shape to a sum.
Node add_shape(Tape& tape, Node sum, const Shape& shape, const numeric& weight = 1) {
  const numeric coefficient = weight * shape.coefficient;
  const auto value = [&](const Shape& part) { return add_shape(tape, tape.zero(), part); };
  Node unit = tape.one();
  if (shape.kind == Shape::Kind::sum) {
    for (const Shape& part : shape.parts) sum = add_shape(tape, sum, part, coefficient);
    return sum;
  }
  if (shape.kind == Shape::Kind::leaf) unit = tape.leaf(shape.detail);
  if (shape.kind == Shape::Kind::function) unit = tape.call(shape.function, value(shape.parts[0]));
  if (shape.kind == Shape::Kind::product) {
    for (const Shape& part : shape.parts) unit = unit * value(part);
  }
  if (shape.kind == Shape::Kind::power) {
    const auto& exponent = GiNaC::ex_to<numeric>(shape.detail);
    const Node base = value(shape.parts[0]);
    unit = tape.power(exponent.is_integer() ? base : tape.root(base, exponent.denom().to_int()),
                      exponent.numer().to_long());
  }
  return tape.multiply_add(unit, tape.constant(coefficient), sum);
}

}  // namespace

Node Tape::leaf(const ex& value) {
  if (const auto found = formulas_.find(value); found != formulas_.end()) return found->second;
  if (is_constant(value)) return constant(value);
  throw input_error(fmt::format("a number is needed, but {} has no value", name_of(value)));
}

Node Tape::operator()(const ex& formula) {
  return is_constant(formula) ? constant(simplify(formula))
                              : add_shape(*this, zero(), shape_of(formula));
}

}  // namespace liestep::detail
