// Solutions by Newton's method from many starts, each proved by Krawczyk's test where that applies.
#include <algorithm>

#include "math/convert.hpp"
#include "math/parallel.hpp"
#include "math/symbols.hpp"
#include "numeric/newton.hpp"
#include "solve/equations.hpp"
#include "solve/unknowns.hpp"

namespace liestep {
namespace {

std::vector<std::vector<double>> distinct_zeros(const Function<double>& function,
                                                const Unknowns& unknowns,
                                                const SolveOptions& options) {
  std::vector<std::vector<double>> found(static_cast<size_t>(options.starts));
  std::vector<Function<double>> copies(thread_count(0), function);
  parallel_for(found.size(), copies.size(), [&](size_t i, size_t worker) {
    std::vector<double> point =
        unknowns.start(1, static_cast<long>(i), options.forward && i % 2 == 0);
    if (find_zero(copies[worker], point)) found[i] = point;
  });
  std::vector<std::vector<double>> distinct;
  for (const auto& point : found) {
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
    const Ball noise(Rational(1, pow(Integer(2), bits)), 64);
    const auto cleaned = [&](const Ball& part) {
      return (abs(part) - noise).sign() < 0 ? ex(0) : part.to_exact();
    };
    for (const auto& [symbol, value] : unknowns.values(*point)) {
      solution.values[symbol] = cleaned(value.real()) + GiNaC::I * cleaned(value.imag());
    }
    samples += sample ? 1 : 0;
    result.solutions.push_back(std::move(solution));
  }
  result.samples = samples > 0;
  return result;
}

}  // namespace liestep
