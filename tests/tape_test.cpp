// The values and derivatives of tapes, against GiNaC's differentiation.
#include "dice.hpp"
#include "math/convert.hpp"
#include "recorded.hpp"

using namespace liestep::detail;

BOOST_AUTO_TEST_SUITE(tape_test)

// Every operation of a tape, on an argument between 1/4 and 3/4.
std::vector<ex> operations_on(const ex& u) {
  const ex third = GiNaC::numeric(1, 3);
  return {1 / u,   pow(u, 5), sqrt(u), pow(u, -2 * third),
          exp(u),  log(u),    sin(u),  cos(u),
          tan(u),  sinh(u),   cosh(u), tanh(u),
          asin(u), acos(u),   atan(u), abs(u - 1)};
}

struct Case {
  // Each output has one operation, in turn, times and plus polynomials.
  Case(Dice& dice, size_t inputs, size_t outputs, size_t first, const ex& unit)
      : symbols(numbered_symbols(inputs)) {
    for (const ex& x : symbols) values[x] = point.emplace_back(dice.fraction());
    for (size_t i = 0; i < outputs; ++i) {
      const auto all = operations_on((4 + dice.polynomial(symbols, 2, 1, 2)) / 8);
      const ex factor = dice.polynomial(symbols, 2, 0, 2);
      formulas.push_back(all[(first + i) % all.size()] * factor +
                         unit * dice.polynomial(symbols, 3, 1, 3));
    }
  }
  ex slope(size_t output, size_t input) const {
    return floating(formulas[output].diff(GiNaC::ex_to<GiNaC::symbol>(symbols[input])), values);
  }

  std::vector<ex> symbols;
  std::vector<ex> point;
  GiNaC::exmap values;
  std::vector<ex> formulas;
};

ex exact(double value) { return exactly(value); }
ex exact(const Ball& value) { return value.to_exact(); }

template <class Real>
void check_function(const Case& given, const std::vector<Real>& point, int digits) {
  Recorded recorded(given.symbols, given.formulas);
  Function<Real> function(recorded.tape, recorded.outputs, 256);
  const std::vector<Real> values = function(point);
  const std::vector<Real> slopes = function.jacobian();
  const size_t parts = function.rows_per_output();
  const auto entry = [&](const std::vector<Real>& matrix, size_t i, size_t j, size_t columns) {
    const ex real = exact(matrix[parts * i * columns + j]);
    return parts == 1 ? real : real + GiNaC::I * exact(matrix[(2 * i + 1) * columns + j]);
  };
  for (size_t i = 0; i < given.formulas.size(); ++i) {
    BOOST_TEST(agree(entry(values, i, 0, 1), floating(given.formulas[i], given.values), digits));
    for (size_t j = 0; j < point.size(); ++j) {
      BOOST_TEST(agree(entry(slopes, i, j, point.size()), given.slope(i, j), digits));
    }
  }
}

// Many inputs and few outputs are swept backward, and others forward; more than eight of either
// take several sweeps.
BOOST_AUTO_TEST_CASE(jacobians_in_doubles_and_in_balls) {
  Dice dice(1);
  for (const ex& unit : {ex(1), ex(GiNaC::I)}) {
    for (const auto& [inputs, outputs] :
         {std::pair<size_t, size_t>{1, 16}, {10, 16}, {17, 8}, {33, 9}}) {
      const Case given(dice, inputs, outputs, inputs == 17 ? 8 : 0, unit);
      BOOST_TEST_INFO_SCOPE(given.formulas << " at " << given.values);
      check_function(given, balls_at(given.point, 256), 60);
      check_function(given, to_doubles(balls_at(given.point, 256)), 12);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_gradient_on_the_tape_can_be_differentiated_again) {
  Dice dice(2);
  for (size_t operation = 0; operation < 15; ++operation) {
    const Case given(dice, 3, 1, operation, 1);
    BOOST_TEST_INFO_SCOPE(given.formulas << " at " << given.values);
    Recorded recorded(given.symbols, given.formulas);
    Function<Ball> gradient(recorded.tape,
                            recorded.tape.gradient(recorded.outputs[0], recorded.inputs), 256);
    const std::vector<Ball> first = gradient(balls_at(given.point, 256));
    const std::vector<Ball> second = gradient.jacobian();
    for (size_t i = 0; i < 3; ++i) {
      BOOST_TEST(agree(exact(first[i]), given.slope(0, i), 60));
      const ex slope = given.formulas[0].diff(GiNaC::ex_to<GiNaC::symbol>(given.symbols[i]));
      for (size_t j = 0; j < 3; ++j) {
        const ex curvature = slope.diff(GiNaC::ex_to<GiNaC::symbol>(given.symbols[j]));
        BOOST_TEST(agree(exact(second[3 * i + j]), floating(curvature, given.values), 60));
      }
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
