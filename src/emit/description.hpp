// What the opening comment of a stepper says, and what the user is warned of.
#pragma once

#include "emit/program.hpp"
#include "liestep/emit.hpp"

namespace liestep::detail {

struct Description {
  /// Safe inside a line comment.
  std::vector<std::string> lines;
  std::vector<std::string> warnings;
  /// The order that the code has, on forces, with its processor and without a Hessian if so asked.
  int order = 0;
  std::optional<int> digits;
};

/// The corrected order is 0 without a derived corrector.
Description describe(const Scheme& scheme, const StepProgram& program, const EmitOptions& options,
                     const std::vector<ex>& potentials, int corrected_order);

}  // namespace liestep::detail
