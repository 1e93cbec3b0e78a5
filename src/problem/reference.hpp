// True solutions, from a scheme of high order whose step is halved until two runs agree.
#pragma once

#include "liestep/work.hpp"
#include "problem/flight.hpp"

namespace liestep::detail {

struct TrueEnd {
  /// Empty if the orbit meets a singularity or leaves all bounds.
  Phase state;
  /// For each entry, how far it may be off: by the step, by chaos or by round-off.
  Phase doubt;
  long steps = 0;
};

struct ReferenceSolver {
  const ForceField& field;
  /// Of order 8 or more.
  Flows scheme;
  double time = 0;
  /// The work of the runs that are to be judged, as far as it is known.
  long work = 0;
  size_t threads = 1;
  Progress progress;

  std::vector<TrueEnd> solve(const std::vector<Phase>& starts) const;
  /// Where the starts are after some time, by so many steps.
  std::vector<Phase> flown(const std::vector<Phase>& starts, double duration, long steps,
                           Flight::Mode mode = Flight::Mode::plain) const;
};

bool is_finite(const Phase& phase);

}  // namespace liestep::detail
