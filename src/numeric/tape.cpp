#include "numeric/tape.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/limits.hpp"
#include "base/work.hpp"
#include "math/convert.hpp"
#include "math/radicals.hpp"

namespace liestep::detail {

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
  spend(300);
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
  if (step.operation == Operation::constant &&
      constants_[step.a].info(GiNaC::info_flags::rational)) {
    return {constants_[step.a], one()};
  }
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
  if (name == "abs") return call("sign", x);
  if (name == "sign") return zero();
  const Node arc = inverse(root(one() - x * x, 2));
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

Node Tape::conjugate(Node node) {
  const std::vector<bool> used = ancestors({node});
  std::vector<Node> image(used.size());
  for (uint32_t i = 0; i <= node.index; ++i) {
    if (!used[i]) continue;
    Step step = steps_[i];
    if (step.operation == Operation::constant) {
      image[i] = constant(simplify(conjugate_of(constants_[step.a])));
    } else if (step.operation == Operation::multiply_add) {
      image[i] = multiply_add(image[step.a], image[step.b], image[step.c]);
    } else {
      if (step.operation != Operation::input) step.a = image[step.a].index;
      image[i] = record(step);
    }
  }
  return image[node.index];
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

}  // namespace liestep::detail
