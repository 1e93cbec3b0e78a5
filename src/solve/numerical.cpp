// Solutions by Newton's method from many starts, each proved by Krawczyk's test where that applies.
#include <algorithm>

#include "base/work.hpp"
#include "math/convert.hpp"
#include "math/symbols.hpp"
#include "numeric/multistart.hpp"
#include "numeric/newton.hpp"
#include "solve/equations.hpp"
#include "solve/unknowns.hpp"

namespace liestep::detail {
namespace {

std::vector<std::vector<double>> distinct_zeros(Function<double>& function,
                                                const Unknowns& unknowns,
                                                const SolveOptions& options) {
  // More starts than usual are the caller's choice, and show their progress.
  constexpr int usual_steps = 10;
  for (int i = 0; i < std::min(options.starts, SolveOptions().starts) * usual_steps; ++i) {
    function.spend_on_jacobian();
  }
  Multistart multistart(options.starts);
  multistart.progress = report_progress;
  const Arrivals zeros =
      multistart.run([&, function](long start) mutable -> std::optional<Arrival> {
        std::vector<double> point = unknowns.start(1, start, options.forward && start % 2 == 0);
        if (!find_zero(function, point)) return {};
        return Arrival{start, std::move(point)};
      });
  std::vector<std::vector<double>> distinct;
  for (const Arrival& zero : zeros.found) {
    const std::vector<double>& point = zero.point;
    spend(10 * static_cast<double>(distinct.size()));
    const auto same = [&](const auto& other) { return are_close(point, other, 1e-5); };
    if (!point.empty() && std::ranges::none_of(distinct, same)) distinct.push_back(point);
  }
  return distinct;
}

// Outputs that pin the inputs along which the zeros form a family, at short decimals.
std::vector<Node> pins(Tape& tape, Function<double>& function, const std::vector<double>& point) {
  function(point);
  const std::vector<double> jacobian = function.jacobian();
  const size_t rows = function.rows();
  std::vector<double> transposed(jacobian.size());
  for (size_t row = 0; row < rows; ++row) {
    double largest = 1e-12;
    for (size_t j = 0; j < point.size(); ++j) {
      largest = std::max(largest, std::abs(jacobian[row * point.size() + j]));
    }
    for (size_t j = 0; j < point.size(); ++j) {
      transposed[j * rows + row] = jacobian[row * point.size() + j] / largest;
    }
  }
  const std::vector<size_t> determined = independent_rows(transposed, rows, 1e-8);
  std::vector<Node> nodes;
  for (size_t j = 0; j < point.size(); ++j) {
    if (std::ranges::count(determined, j) != 0) continue;
    nodes.push_back(tape(tape.inputs()[j]) -
                    tape.constant(GiNaC::numeric(std::lround(point[j] * 1e4), 10000)));
  }
  return nodes;
}

// At a multiple zero the residual says little of the error, so the point is polished further until
// two rounds agree. A coordinate that keeps shrinking is zero.
std::optional<std::vector<Ball>> settled(Tape& tape, const std::vector<Node>& outputs,
                                         std::vector<Ball> point, long bits) {
  const Ball small(Rational(1, pow(Integer(2), bits)), 64);
  for (long goal = 2 * bits + 100; goal <= 8 * (2 * bits + 100); goal *= 2) {
    const auto finer = polish(tape, outputs, point, goal, static_cast<int>(goal));
    if (!finer) return {};
    std::vector<Ball> result = *finer;
    bool agree = true;
    for (size_t i = 0; i < point.size(); ++i) {
      const Ball change = abs(point[i] - result[i]);
      const Ball size = abs(result[i]);
      if ((change - size * small).sign() <= 0 && (size - small * small).sign() > 0) continue;
      const bool shrinks = (size * 1000 - change).sign() <= 0 || (size - small * small).sign() <= 0;
      agree = agree && shrinks && (size - small).sign() < 0;
      result[i] = 0;
    }
    if (agree) return result;
    point = *finer;
  }
  return {};
}

}  // namespace

Solutions solve_numerically(const Equations& system, const SolveOptions& options) {
  constexpr size_t most_samples = 10;
  Tape tape;
  const Unknowns unknowns(tape, system.unknowns, system.sizes, options.complex);
  std::vector<Node> equations;
  for (const ex& equation : system.equations) equations.push_back(tape(equation));
  Function<double> function(tape, equations);
  const long bits = bits_for_digits(options.digits + 10);

  Solutions result;
  result.complete = false;
  size_t samples = 0;
  for (const std::vector<double>& zero : distinct_zeros(function, unknowns, options)) {
    std::vector<Node> square = pins(tape, function, zero);
    const bool sample = !square.empty();
    if (sample && samples == most_samples) continue;
    square.insert(square.end(), equations.begin(), equations.end());
    const auto point = polish(tape, square, to_balls(zero, 64), bits + 30);
    if (!point) continue;
    Function<Ball> precise(tape, square, 2 * bits + 64);
    Solution solution;
    solution.exact = false;
    solution.certified = precise.rows() == precise.columns() && enclose_zero(precise, *point, bits);
    const auto digits = settled(tape, square, *point, bits_for_digits(options.digits));
    if (!digits) continue;
    for (const auto& [symbol, value] : unknowns.values(*digits)) {
      solution.values[symbol] = value.to_exact();
    }
    samples += sample ? 1 : 0;
    result.solutions.push_back(std::move(solution));
  }
  result.samples = samples > 0;
  return result;
}

}  // namespace liestep::detail
