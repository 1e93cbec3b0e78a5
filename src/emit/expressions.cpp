// A tape as statements.
#include <fmt/format.h>

#include "emit/syntax.hpp"
#include "math/algebraic.hpp"

namespace liestep::detail {
namespace {

using Operation = Tape::Operation;

struct Text {
  enum Binding { sum, product, atom };
  std::string body;
  Binding binding = atom;
  bool negative = false;
  /// The body is what 1 is divided by.
  bool inverse = false;
};

class Writer {
 public:
  Writer(const Tape& tape, const std::vector<std::string>& inputs, Syntax& syntax)
      : tape_(tape), inputs_(inputs), syntax_(syntax), texts_(tape.steps().size()) {}

  std::vector<Assignment> temporaries;

  void write(uint32_t index, bool shared) {
    constexpr size_t longest = 48;  // two of them fit a line of Fortran
    const Tape::Step& step = tape_.steps()[index];
    Text& text = texts_[index] = spell(step);
    if (step.operation == Operation::input ||
        (step.operation == Operation::constant && text.body.size() < 20)) {
      return;
    }
    if (!shared && text.body.size() <= longest) return;
    const size_t number = temporaries.size();
    const bool negative = std::exchange(text.negative, false);
    temporaries.push_back({syntax_.language() == Language::fortran
                               ? syntax_.element("tmp", number)
                               : fmt::format("tmp{}", number + 1),
                           whole(text)});
    text = {temporaries.back().name, Text::atom, negative};
  }

  std::string value(uint32_t index) const { return whole(texts_[index]); }

 private:
  std::string bound(const Text& text, Text::Binding least) const {
    const std::string body = text.inverse ? syntax_.number(1) + " / " + text.body : text.body;
    return text.binding >= least ? body : "(" + body + ")";
  }

  std::string whole(const Text& text) const {
    return text.negative ? "-" + bound(text, Text::product) : bound(text, Text::sum);
  }

  Text times(uint32_t a, uint32_t b) const {
    Text x = texts_[a];
    Text y = texts_[b];
    const bool negative = x.negative != y.negative;
    if (a == Tape::one_index || a == Tape::minus_one_index) {
      y.negative = negative;
      return y;
    }
    if (x.inverse || (y.binding == Text::product && !y.inverse)) std::swap(x, y);
    return {bound(x, Text::product) + (y.inverse ? " / " + y.body : " * " + bound(y, Text::atom)),
            Text::product, negative};
  }

  Text spell(const Tape::Step& step) {
    switch (step.operation) {
      case Operation::input:
        return {inputs_[step.a]};
      case Operation::constant: {
        const ex& value = tape_.constants()[step.a];
        const bool negative = is_real_number(value) && sign_of(value) < 0;
        const std::string body = syntax_.number(negative ? -value : value);
        return {body, body.find('/') == std::string::npos ? Text::atom : Text::product, negative};
      }
      case Operation::inverse:
        return {bound(texts_[step.a], Text::atom), Text::product, texts_[step.a].negative, true};
      case Operation::root:
        return {syntax_.root(value(step.a), step.b)};
      case Operation::function:
        return {syntax_.call(Tape::function_names[step.b], value(step.a))};
      case Operation::multiply_add:
        break;
    }
    Text term = times(step.a, step.b);
    if (step.c == Tape::zero_index) return term;
    return {value(step.c) + (term.negative ? " - " : " + ") + bound(term, Text::product),
            Text::sum};
  }

  const Tape& tape_;
  const std::vector<std::string>& inputs_;
  Syntax& syntax_;
  std::vector<Text> texts_;
};

}  // namespace

Expressions::Expressions(const Tape& tape, const std::vector<Node>& outputs,
                         const std::vector<std::string>& inputs, Syntax& syntax) {
  const std::vector<bool> used = tape.ancestors(outputs);
  std::vector<int> readers(used.size());
  for (size_t i = 0; i < used.size(); ++i) {
    for (const uint32_t operand : used[i] ? tape.steps()[i].operands() : std::vector<uint32_t>()) {
      ++readers[operand];
    }
  }
  const auto is_constant_step = [&](uint32_t i) {
    return tape.steps()[i].operation == Operation::constant;
  };
  for (const Node output : outputs) readers[output.index] += is_constant_step(output.index) ? 0 : 1;
  Writer writer(tape, inputs, syntax);
  for (uint32_t i = 0; i < used.size(); ++i) {
    if (readers[i] > 0) writer.write(i, readers[i] > 1);
  }
  for (const Node output : outputs) {
    values.push_back(is_constant_step(output.index)
                         ? syntax.number(tape.constants()[tape.steps()[output.index].a])
                         : writer.value(output.index));
  }
  temporaries = std::move(writer.temporaries);
}

}  // namespace liestep::detail
