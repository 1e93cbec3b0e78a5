// Runs on a testbed, and what their errors may be taken for.
#pragma once

#include "problem/entrants.hpp"
#include "problem/sampler.hpp"

namespace liestep::detail {

/// Root mean squares.
ErrorPair mean_errors(const std::vector<ErrorPair>& squares);

struct Referee {
  TestbedPointer testbed;
  Measure measure = Measure::state;
  size_t threads = 1;

  /// The least error that can be told from the doubt of the reference and from round-off.
  double floor(Measure of, long work) const;
  std::vector<ErrorPair> squared_errors(const Stepping& stepping, long steps) const;
  Performance run(const Entrant& entrant, long steps) const;

  /// Each with the most steps that fit.
  std::vector<Performance> at_work(const std::vector<Entrant>& entrants, long work,
                                   const Progress& progress) const;
  /// Each with steps that reach the accuracy where one fewer does not. Those that need more than so
  /// many times the least work are given up. Throws input_error if it is below the floor.
  std::vector<Performance> at_accuracy(const std::vector<Entrant>& entrants, double accuracy,
                                       double patience, const Progress& progress) const;

 private:
  Performance judged(const Entrant& entrant, long steps, const ErrorPair& errors) const;
};

/// The sampler's, with the floors and with what the best run shows.
Conduct conduct_of(const Sampler& sampler, const Referee& referee, const Performance& best);

/// Best first, with those that are not ranked at the end.
void sort_performances(std::vector<Performance>& all, const RunOptions& options);

}  // namespace liestep::detail
