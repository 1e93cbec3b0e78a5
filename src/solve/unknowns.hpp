// A scheme's symbols as the inputs of a tape, and starts for Newton's method.
#pragma once

#include "liestep/scheme.hpp"
#include "numeric/tape.hpp"

namespace liestep::detail {

/// 0 for a symbol that stands only in gradient weights, 1 if also in kicks, 2 if in drifts.
int role_of(const Scheme& scheme, const ex& symbol);
/// Gradient weights are much smaller than drifts and kicks.
std::vector<double> usual_sizes(const Scheme& scheme, const std::vector<ex>& symbols);

/// Each symbol is its size times one input, or times one for its real and one for its imaginary
/// part, so that all inputs are of about the same size.
class Unknowns {
 public:
  Unknowns(Tape& tape, std::vector<ex> symbols, const std::vector<double>& sizes, bool complex);

  size_t inputs() const { return symbols_.size() * parts_; }
  /// A start, of a spread that changes from one index to the next. Threads may call it.
  std::vector<double> start(uint64_t seed, long index, bool positive) const;
  BallValues values(const std::vector<Ball>& point) const;

 private:
  std::vector<ex> symbols_;
  std::vector<double> sizes_;
  size_t parts_;
};

/// Whether two points agree to within a tolerance in every place.
bool are_close(const std::vector<double>& a, const std::vector<double>& b, double tolerance);

}  // namespace liestep::detail
