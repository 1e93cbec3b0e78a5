#include "numeric/tape.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "math/convert.hpp"
#include "math/limits.hpp"
#include "math/symbols.hpp"
#include "math/tower.hpp"

namespace liestep {

void Node::add_product(Node a, Node b) { *this = tape->multiply_add(a, b, *this); }
Node& Node::operator+=(Node b) { return *this = *this + b; }
Node& Node::operator-=(Node b) { return *this = *this - b; }

Node operator+(Node a, Node b) { return a.tape->multiply_add(b, a.tape->one(), a); }
Node operator-(Node a, Node b) {
  return a.tape->multiply_add(b, {a.tape, Tape::minus_one_index}, a);
}
Node operator-(Node a) { return a.tape->zero() - a; }
Node operator*(Node a, Node b) { return a.tape->multiply_add(a, b, a.tape->zero()); }
Node operator*(Node a, const Rational& b) { return a * a.tape->constant(to_numeric(b)); }

std::vector<uint32_t> Tape::Step::operands() const {
  if (operation == Operation::constant || operation == Operation::input) return {};
  if (operation == Operation::multiply_add) return {a, b, c};
  return {a};
}

Tape::Tape(bool gather_numbers) : gather_numbers_(gather_numbers) {
  for (const int value : {0, 1, -1}) constant(value);
}

Node Tape::record(Step step) {
  const Key key{static_cast<uint32_t>(step.operation), step.a, step.b, step.c};
  const auto [entry, added] = recorded_.try_emplace(key, static_cast<uint32_t>(steps_.size()));
  if (added) steps_.push_back(step);
  if (steps_.size() > limits::tape_steps) {
    throw limit_error(
        fmt::format("this needs more than {} numeric operations; use fewer stages "
                    "or a lower order",
                    limits::tape_steps));
  }
  return {this, entry->second};
}

Node Tape::constant(const ex& number) {
  const auto [entry, added] = formulas_.try_emplace(number);
  if (added) {
    entry->second = record({Operation::constant, static_cast<uint32_t>(constants_.size())});
    constants_.push_back(number);
  }
  return entry->second;
}

Node Tape::input(const ex& symbol) {
  inputs_.push_back(symbol);
  return formulas_[symbol] = record({Operation::input, static_cast<uint32_t>(inputs_.size() - 1)});
}

std::pair<ex, Node> Tape::split(Node node) {
  const Step step = steps_[node.index];
  if (step.operation == Operation::constant && constants_[step.a].info(GiNaC::info_flags::rational))
    return {constants_[step.a], one()};
  if (step.operation != Operation::multiply_add || step.c != zero_index) return {1, node};
  for (const auto& [factor, rest] : {std::pair{step.a, step.b}, {step.b, step.a}}) {
    if (steps_[factor].operation != Operation::constant) continue;
    const auto [number, unit] = split({this, factor});
    if (unit.index == one_index) return {number, {this, rest}};
  }
  return {1, node};
}

Node Tape::multiply_add(Node a, Node b, Node c) {
  if (gather_numbers_) {
    const auto [first, x] = split(a);
    const auto [second, y] = split(b);
    if (!first.is_equal(1) || !second.is_equal(1)) {
      a = constant(first * second);
      b = x * y;
      if (b.index == one_index) std::swap(a, b);
    }
  }
  if (a.index > b.index) std::swap(a, b);
  if (a.is_zero()) return c;
  if (a.index == one_index && c.is_zero()) return b;
  if (a.index == minus_one_index && b.index == minus_one_index) return c + one();
  return record({Operation::multiply_add, a.index, b.index, c.index});
}

Node Tape::power(Node base, long exponent) {
  if (exponent < 0) return power(inverse(base), -exponent);
  if (exponent == 0) return one();
  if (exponent % 2 == 1) return power(base, exponent - 1) * base;
  const Node half = power(base, exponent / 2);
  return half * half;
}

Node Tape::call(std::string_view name, Node argument) {
  const auto* found = std::ranges::find(function_names, name);
  if (found == function_names.end()) {
    throw input_error(fmt::format("the function {} cannot be evaluated here", name));
  }
  return record(
      {Operation::function, argument.index, static_cast<uint32_t>(found - function_names.begin())});
}

Node Tape::slope(uint32_t index) {
  const Step step = steps_[index];
  const Node x{this, step.a};
  const Node y{this, index};
  if (step.operation == Operation::inverse) return -(y * y);
  if (step.operation == Operation::root) return power(y, 1L - step.b) * Rational(1, step.b);
  const std::string_view name = function_names[step.b];
  if (name == "exp") return y;
  if (name == "log") return inverse(x);
  if (name == "sin") return call("cos", x);
  if (name == "cos") return -call("sin", x);
  if (name == "tan") return one() + y * y;
  if (name == "sinh") return call("cosh", x);
  if (name == "cosh") return call("sinh", x);
  if (name == "tanh") return one() - y * y;
  if (name == "atan") return inverse(one() + x * x);
  if (name == "abs") return y * inverse(x);
  const Node arc = inverse(record({Operation::root, (one() - x * x).index, 2}));
  return name == "asin" ? arc : -arc;
}

std::vector<Node> Tape::gradient(Node output, const std::vector<Node>& variables) {
  std::vector<Node> adjoint(steps_.size(), zero());
  adjoint[output.index] = one();
  for (uint32_t i = output.index + 1; i-- > 0;) {
    const Step step = steps_[i];
    const Node weight = adjoint[i];
    if (weight.is_zero() || step.operands().empty()) continue;
    if (step.operation != Operation::multiply_add) {
      adjoint[step.a].add_product(weight, slope(i));
      continue;
    }
    if (step.a == step.b) {
      adjoint[step.a].add_product(weight * 2, {this, step.a});
    } else {
      adjoint[step.a].add_product(weight, {this, step.b});
      adjoint[step.b].add_product(weight, {this, step.a});
    }
    adjoint[step.c] += weight;
  }
  std::vector<Node> result;
  result.reserve(variables.size());
  for (const Node variable : variables) result.push_back(adjoint[variable.index]);
  return result;
}

std::vector<bool> Tape::ancestors(const std::vector<Node>& outputs) const {
  std::vector<bool> used(steps_.size());
  for (const Node output : outputs) used[output.index] = true;
  for (size_t i = steps_.size(); i-- > 0;) {
    const Step& step = steps_[i];
    if (!used[i] || step.operation < Operation::multiply_add) continue;
    used[step.a] = true;
    if (step.operation == Operation::multiply_add) used[step.b] = used[step.c] = true;
  }
  return used;
}

Node Tape::operator()(const ex& formula) {
  if (const auto found = formulas_.find(formula); found != formulas_.end()) return found->second;
  if (is_constant(formula)) return constant(simplify(formula));
  if (GiNaC::is_a<GiNaC::symbol>(formula)) {
    throw input_error(fmt::format("a number is needed, but {} has no value", name_of(formula)));
  }
  const auto is_polynomial = [](const ex& f) { return f.info(GiNaC::info_flags::polynomial); };
  const bool expanded = is_polynomial(formula) && formula.expand().nops() <= formula.nops();
  if (!GiNaC::is_a<GiNaC::add>(formula) || expanded) {
    return formulas_[formula] = fraction(to_fraction(formula));
  }
  // A sum stays a sum: over one denominator the potential of a few bodies would be huge.
  std::multimap<std::string, ex> terms;
  for (const ex& term : formula) terms.emplace(to_string(term), term);
  Node sum = zero();
  for (const auto& entry : terms) sum += (*this)(entry.second);
  return formulas_[formula] = sum;
}

Node Tape::fraction(const Fraction& value) {
  constexpr size_t longest_factored = 200;
  if (value.is_zero()) return zero();
  const Field& field = value.field();
  std::vector<std::pair<Polynomial, long>> factors;
  for (const long sign : {1, -1}) {
    const Polynomial part = (sign > 0 ? value.numerator() : value.denominator()).primitive();
    if (part.size() > longest_factored) {
      factors.emplace_back(part, sign);
    } else {
      for (const auto& [factor, times] : part.factors()) factors.emplace_back(factor, sign * times);
    }
  }
  // sqrt(r)/r^2 is one division as sqrt(r)^-3.
  for (auto& [factor, times] : factors) {
    const ex radical = field.to_formula(factor);
    if (!is_radical(radical)) continue;
    const Fraction radicand = field(radical.op(0));
    for (auto& [other, other_times] : factors) {
      if (!radicand.denominator().is_one() || !(other == radicand.numerator())) continue;
      times += std::exchange(other_times, 0) *
               GiNaC::ex_to<GiNaC::numeric>(radical.op(1)).denom().to_long();
    }
  }
  Node product = one();
  for (const auto& [factor, times] : factors) {
    if (times != 0) product = product * power(polynomial(field, factor), times);
  }
  return product * Rational(value.numerator().content(), value.denominator().content());
}

Node Tape::polynomial(const Field& field, const Polynomial& value) {
  Node sum = zero();
  for (const auto& term : value.terms()) {
    Node monomial = one();
    for (size_t g = 0; g < term.exponents.size(); ++g) {
      if (term.exponents[g] == 0) continue;
      const Node base = generator(field.generators()[g]);
      monomial = monomial * power(base, static_cast<long>(term.exponents[g]));
    }
    sum.add_product(monomial, constant(to_numeric(term.coefficient)));
  }
  return sum;
}

Node Tape::generator(const ex& value) {
  if (is_constant(value)) return constant(value);
  if (GiNaC::is_a<GiNaC::symbol>(value)) return (*this)(value);
  const Node argument = (*this)(value.op(0));
  if (is_radical(value)) {
    const auto index = GiNaC::ex_to<GiNaC::numeric>(value.op(1)).denom().to_int();
    return record({Operation::root, argument.index, static_cast<uint32_t>(index)});
  }
  if (!GiNaC::is_a<GiNaC::function>(value)) throw input_error("this power cannot be evaluated");
  return call(GiNaC::ex_to<GiNaC::function>(value).get_name(), argument);
}

}  // namespace liestep
