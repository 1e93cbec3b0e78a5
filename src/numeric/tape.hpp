// Straight-line programs. The algorithms that are generic in their scalar run once on Nodes, and
// what they did is then replayed in doubles or balls, with exact derivatives, or printed as code.
#pragma once

#include <array>
#include <boost/container_hash/hash.hpp>
#include <map>
#include <unordered_map>
#include <vector>

#include "math/field.hpp"

namespace liestep::detail {

class Tape;

struct Node {
  Tape* tape = nullptr;
  uint32_t index = 0;

  /// Whether it is the constant zero. A node may vanish without being that.
  bool is_zero() const { return index == 0; }
  void add_product(Node a, Node b);
  Node& operator+=(Node b);
  Node& operator-=(Node b);
};

Node operator+(Node a, Node b);
Node operator-(Node a, Node b);
Node operator-(Node a);
Node operator*(Node a, Node b);
Node operator*(Node a, const Rational& b);

/// The same step is recorded once, so common subexpressions are shared. The same formulas give the
/// same tape on every run, whatever order GiNaC keeps their terms in.
class Tape {
 public:
  enum class Operation : uint8_t {
    constant,      // constants()[a]
    input,         // inputs()[a]
    multiply_add,  // a b + c
    inverse,       // 1/a
    root,          // a^(1/b), where b is a number and no node
    function       // function_names[b] of a
  };
  struct Step {
    Operation operation;
    uint32_t a = 0;
    uint32_t b = 0;
    uint32_t c = 0;
    /// The earlier steps that it reads.
    std::vector<uint32_t> operands() const;
  };
  static constexpr uint32_t zero_index = 0;
  static constexpr uint32_t one_index = 1;
  static constexpr uint32_t minus_one_index = 2;
  static constexpr std::array<std::string_view, 13> function_names{
      "exp",  "log",  "sin",  "cos",  "tan", "sinh", "cosh",
      "tanh", "asin", "acos", "atan", "abs", "sign"};

  /// Gathering the rational factors of each product makes printed code neater, and a tape longer.
  explicit Tape(bool gather_numbers = false);
  Tape(const Tape&) = delete;
  Tape& operator=(const Tape&) = delete;
  ~Tape() = default;

  /// Says that values may be complex though no constant is, as for a root of a negative input.
  void expect_complex() { expects_complex_ = true; }
  bool expects_complex() const { return expects_complex_; }

  Node zero() { return {this, zero_index}; }
  Node one() { return {this, one_index}; }
  Node constant(const ex& number);
  /// A new input, which the symbol stands for from now on.
  Node input(const ex& symbol);
  void bind(const ex& symbol, Node value) { formulas_[symbol] = value; }
  /// Throws input_error for a symbol that is neither an input nor bound.
  Node operator()(const ex& formula);
  /// The same for a symbol or a number.
  Node leaf(const ex& value);

  Node multiply_add(Node a, Node b, Node c);
  Node inverse(Node a) { return record({Operation::inverse, a.index}); }
  Node root(Node a, int index) {
    return record({Operation::root, a.index, static_cast<uint32_t>(index)});
  }
  Node power(Node base, long exponent);
  Node call(std::string_view name, Node argument);
  /// The derivative of an inverse, a root or a function by its argument.
  Node slope(uint32_t index);
  /// The derivatives of one node by others, by the reverse sweep.
  std::vector<Node> gradient(Node output, const std::vector<Node>& variables);
  /// The complex conjugate, for real inputs and off the cuts of roots and functions.
  Node conjugate(Node node);
  /// The steps that these nodes depend on, themselves included.
  std::vector<bool> ancestors(const std::vector<Node>& outputs) const;

  const std::vector<Step>& steps() const { return steps_; }
  const std::vector<ex>& constants() const { return constants_; }
  const std::vector<ex>& inputs() const { return inputs_; }

 private:
  using Key = std::array<uint32_t, 4>;

  Node record(Step step);
  /// A node as a rational number times the rest.
  std::pair<ex, Node> split(Node node);

  bool gather_numbers_;
  bool expects_complex_ = false;
  std::vector<Step> steps_;
  std::vector<ex> constants_;
  std::vector<ex> inputs_;
  std::unordered_map<Key, uint32_t, boost::hash<Key>> recorded_;
  std::map<ex, Node, GiNaC::ex_is_less> formulas_;
};

}  // namespace liestep::detail
