// From a user's problem to testbeds: one to judge on, and others that share no start with it.
#pragma once

#include "liestep/compare.hpp"
#include "problem/reference.hpp"
#include "problem/testbed.hpp"

namespace liestep::detail {

class Sampler {
 public:
  /// For tuning, half of a long list of starts is kept from the judging.
  enum class Purpose { comparing, tuning };
  /// Each has random numbers of its own.
  enum class Use { judging, fitting, choosing };

  /// Throws input_error if the problem or the options are at fault.
  Sampler(const Dynamics& dynamics, const RunOptions& options, Purpose purpose);

  const TestbedPointer& judging() const { return judging_; }
  const Conduct& conduct() const { return conduct_; }
  size_t threads() const { return threads_; }
  /// About so many other samples.
  TestbedPointer others(Use use, size_t count) const;

 private:
  void prepare_orbits(Purpose purpose);
  size_t samples_for(double cost) const;
  std::vector<Phase> drawn(Use use, size_t count) const;
  std::vector<Phase> along_orbits(Use use, size_t count) const;
  /// Leaves out the starts that have no true solution, and says so in the notes.
  TestbedPointer solved(std::vector<Phase>& starts, std::vector<std::string>& notes) const;
  ReferenceSolver solver() const;

  Dynamics dynamics_;
  RunOptions options_;
  size_t threads_;
  std::shared_ptr<const ForceField> field_;
  Flows reference_scheme_;
  /// Those that others are drawn around, or taken from the orbits of.
  std::vector<Phase> centres_;
  TestbedPointer judging_;
  Conduct conduct_;
};

}  // namespace liestep::detail
