#include "numeric/function.hpp"

#include <algorithm>
#include <cmath>

#include "base/work.hpp"
#include "math/algebraic.hpp"

namespace liestep::detail {

template <class Real>
struct Function<Real>::Sweep {
  virtual ~Sweep() = default;
  virtual std::unique_ptr<Sweep> clone() const = 0;
  virtual Vector values(const Vector& point) = 0;
  virtual Vector jacobian() = 0;
};

namespace {

using Operation = Tape::Operation;
using Complex = std::complex<double>;

// The steps that the outputs need. The inputs come first, then the constants, then the steps.
struct Program {
  struct Step {
    Operation operation;
    uint32_t a;
    uint32_t b;
    uint32_t c;  // for one operand, the place of the slope
  };
  size_t inputs = 0;
  std::vector<Ball> constants;
  std::vector<Step> steps;
  std::vector<uint32_t> outputs;
  bool complex = false;

  size_t first_step() const { return inputs + constants.size(); }
};

std::shared_ptr<const Program> compile(Tape& tape, const std::vector<Node>& outputs,
                                       long precision) {
  std::vector<Node> needed = outputs;
  std::map<uint32_t, uint32_t> slopes;
  std::vector<bool> used = tape.ancestors(needed);
  for (uint32_t i = 0; i < used.size(); ++i) {
    if (!used[i] || tape.steps()[i].operation <= Operation::multiply_add) continue;
    needed.push_back(tape.slope(i));
    slopes[i] = needed.back().index;
  }
  if (!slopes.empty()) used = tape.ancestors(needed);

  auto program = std::make_shared<Program>();
  program->inputs = tape.inputs().size();
  program->complex = tape.expects_complex();
  std::vector<uint32_t> place(used.size());
  auto next = static_cast<uint32_t>(program->inputs);
  for (uint32_t i = 0; i < used.size(); ++i) {
    const Tape::Step& step = tape.steps()[i];
    if (step.operation == Operation::input) place[i] = step.a;
    if (!used[i] || step.operation != Operation::constant) continue;
    const ex& number = tape.constants()[step.a];
    const Ball value = approximate(number, precision);
    const bool real = value.is_real() || is_real_number(number);
    program->complex = program->complex || !real;
    program->constants.push_back(real ? value.real() : value);
    place[i] = next++;
  }
  const auto computed = [&](uint32_t i) {
    return used[i] && tape.steps()[i].operation >= Operation::multiply_add;
  };
  for (uint32_t i = 0; i < used.size(); ++i) {
    if (computed(i)) place[i] = next++;
  }
  for (uint32_t i = 0; i < used.size(); ++i) {
    if (!computed(i)) continue;
    const auto [operation, a, b, c] = tape.steps()[i];
    if (operation == Operation::multiply_add) {
      program->steps.push_back({operation, place[a], place[b], place[c]});
    } else {
      program->steps.push_back({operation, place[a], b, slopes.contains(i) ? place[slopes[i]] : 0});
    }
  }
  for (const Node output : outputs) program->outputs.push_back(place[output.index]);
  return program;
}

void add_product(double& sum, double a, double b) { sum += a * b; }
void add_product(Complex& sum, Complex a, Complex b) {  // std::complex also checks for infinities
  sum +=
      Complex(a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real());
}
void add_product(Ball& sum, const Ball& a, const Ball& b) { sum.add_product(a, b); }

Ball apply_unary(const Program::Step& step, const Ball& x) {
  if (step.operation == Operation::inverse) return 1 / x;
  if (step.operation == Operation::root) return root(x, step.b);
  return apply_function(std::string(Tape::function_names[step.b]), x);
}

template <class Scalar>
Scalar apply_unary(const Program::Step& step, Scalar x) {
  if (step.operation == Operation::inverse) return 1.0 / x;
  x += Scalar(0);  // an imaginary part of -0 would choose the lower side of a cut
  if (step.operation == Operation::root) {
    return step.b == 2 ? std::sqrt(x) : std::pow(x, 1.0 / step.b);
  }
  using Unary = Scalar (*)(Scalar);
  static constexpr std::array<Unary, Tape::function_names.size()> functions{
      [](Scalar z) { return std::exp(z); },
      [](Scalar z) { return std::log(z); },
      [](Scalar z) { return std::sin(z); },
      [](Scalar z) { return std::cos(z); },
      [](Scalar z) { return std::tan(z); },
      [](Scalar z) { return std::sinh(z); },
      [](Scalar z) { return std::cosh(z); },
      [](Scalar z) { return std::tanh(z); },
      [](Scalar z) { return std::asin(z); },
      [](Scalar z) { return std::acos(z); },
      [](Scalar z) { return std::atan(z); },
      [](Scalar z) { return Scalar(std::abs(z)); },
      [](Scalar z) { return z == Scalar(0) ? z : z / std::abs(z); }};
  return functions[step.b](x);
}

template <class Real, class Scalar>
class SweepOf final : public Function<Real>::Sweep {
 public:
  using Vector = std::vector<Real>;

  explicit SweepOf(std::shared_ptr<const Program> program)
      : program_(std::move(program)), values_(program_->first_step() + program_->steps.size()) {
    std::ranges::transform(program_->constants, values_.data() + program_->inputs,
                           [](const Ball& c) {
                             if constexpr (std::is_same_v<Scalar, double>) {
                               return c.to_double();
                             } else if constexpr (std::is_same_v<Scalar, Complex>) {
                               return c.to_complex();
                             } else {
                               return c;
                             }
                           });
  }

  std::unique_ptr<typename Function<Real>::Sweep> clone() const override {
    return std::make_unique<SweepOf>(*this);
  }

  Vector values(const Vector& point) override {
    std::ranges::copy(point, values_.begin());
    Scalar* target = values_.data() + program_->first_step();
    for (const Program::Step& step : program_->steps) {
      if (step.operation == Operation::multiply_add) {
        Scalar sum = values_[step.c];
        add_product(sum, values_[step.a], values_[step.b]);
        *target++ = std::move(sum);
      } else {
        *target++ = apply_unary(step, values_[step.a]);
      }
    }
    Vector result(rows());
    for (size_t i = 0; i < program_->outputs.size(); ++i) {
      store(values_[program_->outputs[i]], result, i, 0, 1);
    }
    return result;
  }

  // A sweep carries several derivatives at once, in the direction that needs fewer sweeps.
  Vector jacobian() override {
    const size_t inputs = program_->inputs;
    const size_t outputs = program_->outputs.size();
    Vector result(rows() * inputs);
    derivatives_.resize(values_.size());
    const bool reverse = 2 * ((outputs + lanes - 1) / lanes) < (inputs + lanes - 1) / lanes;
    for (size_t first = 0; first < (reverse ? outputs : inputs); first += lanes) {
      const size_t count = std::min(lanes, (reverse ? outputs : inputs) - first);
      std::fill_n(derivatives_.begin(), reverse ? values_.size() : inputs, Lanes{});
      for (size_t lane = 0; lane < count; ++lane) {
        derivatives_[reverse ? program_->outputs[first + lane] : first + lane][lane] = Scalar(1);
      }
      reverse ? sweep_backward() : sweep_forward();
      for (size_t lane = 0; lane < count; ++lane) {
        for (size_t i = 0; reverse && i < inputs; ++i) {
          store(derivatives_[i][lane], result, first + lane, i, inputs);
        }
        for (size_t i = 0; !reverse && i < outputs; ++i) {
          store(derivatives_[program_->outputs[i]][lane], result, i, first + lane, inputs);
        }
      }
    }
    return result;
  }

 private:
  static constexpr size_t lanes = std::is_same_v<Scalar, Ball> ? 1 : 8;
  using Lanes = std::array<Scalar, lanes>;

  size_t rows() const { return program_->outputs.size() * (program_->complex ? 2 : 1); }

  static void add_multiple(Lanes& sum, const Lanes& term, const Scalar& weight) {
#pragma GCC unroll 8
    for (size_t lane = 0; lane < lanes; ++lane) add_product(sum[lane], term[lane], weight);
  }

  void sweep_forward() {
    Lanes* target = derivatives_.data() + program_->first_step();
    for (const auto [operation, a, b, c] : program_->steps) {
      Lanes sum{};
      if (operation == Operation::multiply_add) {
        sum = derivatives_[c];
        add_multiple(sum, derivatives_[a], values_[b]);
        add_multiple(sum, derivatives_[b], values_[a]);
      } else {
        add_multiple(sum, derivatives_[a], values_[c]);
      }
      *target++ = std::move(sum);
    }
  }

  void sweep_backward() {
    for (size_t i = program_->steps.size(); i-- > 0;) {
      const auto [operation, a, b, c] = program_->steps[i];
      const Lanes weight = derivatives_[program_->first_step() + i];
      if (operation == Operation::multiply_add) {
        add_multiple(derivatives_[a], weight, values_[b]);
        add_multiple(derivatives_[b], weight, values_[a]);
        add_multiple(derivatives_[c], weight, Scalar(1));
      } else {
        add_multiple(derivatives_[a], weight, values_[c]);
      }
    }
  }

  void store(const Scalar& value, Vector& matrix, size_t output, size_t column,
             size_t columns) const {
    if (!program_->complex) {
      if constexpr (std::is_same_v<Scalar, Real>) matrix[output * columns + column] = value;
    } else if constexpr (!std::is_same_v<Scalar, double>) {
      matrix[2 * output * columns + column] = value.real();
      matrix[(2 * output + 1) * columns + column] = value.imag();
    }
  }

  std::shared_ptr<const Program> program_;
  std::vector<Scalar> values_;
  std::vector<Lanes> derivatives_;
};

}  // namespace

template <class Real>
Function<Real>::Function(Tape& tape, const std::vector<Node>& outputs, long precision) {
  const auto program = compile(tape, outputs, precision);
  columns_ = program->inputs;
  rows_per_output_ = program->complex ? 2 : 1;
  rows_ = outputs.size() * rows_per_output_;
  const double words = static_cast<double>(precision) / 64;
  const double step_cost = std::is_same_v<Real, Ball> ? 150 + 15 * std::pow(words, 1.6) : 2;
  sweep_cost_ = static_cast<double>(program->steps.size() * rows_per_output_) * step_cost;
  spend(5 * static_cast<double>(tape.steps().size()));
  if constexpr (std::is_same_v<Real, double>) {
    if (program->complex) sweep_ = std::make_unique<SweepOf<double, Complex>>(program);
  }
  if (!sweep_) sweep_ = std::make_unique<SweepOf<Real, Real>>(program);
}

template <class Real>
Function<Real>::Function(const Function& other)
    : sweep_(other.sweep_->clone()),
      columns_(other.columns_),
      rows_(other.rows_),
      rows_per_output_(other.rows_per_output_),
      sweep_cost_(other.sweep_cost_) {}

template <class Real>
Function<Real>::~Function() = default;

template <class Real>
std::vector<Real> Function<Real>::operator()(const Vector& point) {
  if constexpr (std::is_same_v<Real, Ball>) spend(sweep_cost_);
  return sweep_->values(point);
}

template <class Real>
std::vector<Real> Function<Real>::jacobian() {
  if constexpr (std::is_same_v<Real, Ball>) spend_on_jacobian();
  return sweep_->jacobian();
}

template <class Real>
void Function<Real>::spend_on_jacobian() const {
  spend(sweep_cost_ * static_cast<double>(std::min(columns_, 2 * rows_)));
}

template class Function<double>;
template class Function<Ball>;

Ball output_value(const std::vector<Ball>& rows, size_t output, size_t rows_per_output) {
  if (rows_per_output == 1) return rows[output];
  return rows[2 * output] + rows[2 * output + 1] * Ball(Complex(0, 1), 64);
}

std::vector<double> to_doubles(const std::vector<Ball>& balls) {
  std::vector<double> numbers(balls.size());
  std::ranges::transform(balls, numbers.begin(), [](const Ball& b) { return b.to_double(); });
  return numbers;
}

std::vector<Ball> to_balls(const std::vector<double>& numbers, long precision) {
  std::vector<Ball> balls;
  balls.reserve(numbers.size());
  for (const double number : numbers) balls.emplace_back(Complex(number), precision);
  return balls;
}

}  // namespace liestep::detail
