// A tape's outputs as a function of real inputs, with its Jacobian.
#pragma once

#include <memory>
#include <vector>

#include "numeric/tape.hpp"

namespace liestep::detail {

/// Real is double or Ball. If the tape has a complex constant, each output is two rows: its real
/// part and its imaginary part. It holds no GiNaC object, so each thread can have a copy.
template <class Real>
class Function {
 public:
  using Vector = std::vector<Real>;

  /// The precision, in bits, is that of the constants in a Ball.
  Function(Tape& tape, const std::vector<Node>& outputs, long precision = 64);
  Function(const Function& other);
  Function& operator=(const Function&) = delete;
  ~Function();

  size_t columns() const { return columns_; }
  size_t rows() const { return rows_; }
  size_t rows_per_output() const { return rows_per_output_; }

  Vector operator()(const Vector& point);
  /// Row by row, at the last point.
  Vector jacobian();
  /// Sweeps in balls are charged to the budget. Those in doubles are not, since a search has an end
  /// of its own, unless the caller says so with this.
  void spend_on_jacobian() const;

  struct Sweep;

 private:
  std::unique_ptr<Sweep> sweep_;
  size_t columns_ = 0;
  size_t rows_ = 0;
  size_t rows_per_output_ = 1;
  double sweep_cost_ = 0;
};

/// An output, from its one or two rows.
Ball output_value(const std::vector<Ball>& rows, size_t output, size_t rows_per_output);

std::vector<double> to_doubles(const std::vector<Ball>& balls);
std::vector<Ball> to_balls(const std::vector<double>& numbers, long precision);

}  // namespace liestep::detail
