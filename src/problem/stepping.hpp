// A scheme in doubles, which threads may share.
#pragma once

#include <algorithm>
#include <complex>
#include <vector>

namespace liestep::detail {

struct Flow {
  bool drift = false;
  std::complex<double> weight;
  double gradient = 0;
  /// It has a gradient, whose weight may be zero for the moment.
  bool with_gradient = false;
};
using Flows = std::vector<Flow>;

/// The flows that undo these.
inline Flows undoing(Flows flows) {
  std::ranges::reverse(flows);
  for (Flow& flow : flows) {
    flow.weight = -flow.weight;
    flow.gradient = -flow.gradient;
  }
  return flows;
}

struct Stepping {
  Flows kernel;
  /// It runs before the steps, and is undone after them.
  Flows processor;
  /// Forces + 2 gradients: of a step, and of what a run needs only once. The evaluation at the
  /// start is not counted, since the run before leaves it behind.
  long cost = 1;
  long overhead = 0;

  long steps_within(long work) const { return std::max(0L, work - overhead) / cost; }
  long work_of(long steps) const { return steps * cost + overhead; }
};

}  // namespace liestep::detail
