// Arithmetic on many starts at once. A row holds one number for each start, side by side, so that
// an instruction is decoded once and then runs in vector registers. That makes a formula which is
// only interpreted about as quick as compiled code for one start.
#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstdint>
#include <vector>

namespace liestep::detail {

/// A row has a whole number of packs, and at most so many lanes.
constexpr size_t lanes_in_pack = 4;
constexpr size_t most_lanes = 32;

using Rows = std::vector<double, boost::alignment::aligned_allocator<double, 64>>;

/// On rows, by their numbers.
struct LaneInstruction {
  enum class Kind : uint8_t { multiply_add, multiply, add, subtract, inverse, square_root, call };
  Kind kind = Kind::multiply_add;
  uint32_t result = 0;
  uint32_t a = 0;
  uint32_t b = 0;
  uint32_t c = 0;
  /// It is called with a, and with the exponent if it is a power.
  double (*function)(double, double) = nullptr;
  double exponent = 0;
};
using LaneCode = std::vector<LaneInstruction>;

void run_code(const LaneCode& code, double* rows, size_t lanes);
/// About the nanoseconds that a lane takes.
double cost_of_code(const LaneCode& code);

/// sum += factor * term, for so many numbers.
void add_scaled(double* sum, double factor, const double* term, size_t count);
/// The same by Kahan's summation, with what has been lost so far.
void add_compensated(double* sum, double* lost, double factor, const double* term, size_t count);
/// In each lane, sum[k] += factor * (a . b[k]) for `count` vectors b[k], each of so many rows.
void add_dots(double* sum, double factor, const double* a, const double* b, size_t count,
              size_t rows, size_t lanes);

}  // namespace liestep::detail
