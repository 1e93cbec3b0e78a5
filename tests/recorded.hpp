#pragma once

#include "numeric/function.hpp"

using namespace liestep::detail;

namespace liestep::testing {

/// Formulas on a tape whose inputs are the symbols.
struct Recorded {
  Recorded(const std::vector<ex>& symbols, const std::vector<ex>& formulas) {
    for (const ex& x : symbols) inputs.push_back(tape.input(x));
    for (const ex& formula : formulas) outputs.push_back(tape(formula));
  }

  Tape tape;
  std::vector<Node> inputs;
  std::vector<Node> outputs;
};

template <class Number>
std::vector<Ball> balls_at(const std::vector<Number>& point, long precision, const ex& shift = 0) {
  std::vector<Ball> balls;
  for (const Number& x : point) balls.push_back(evaluate(x + shift, precision));
  return balls;
}

}  // namespace liestep::testing
