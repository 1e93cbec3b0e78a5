// The statements of a stepper's routines, as data for a template.
#pragma once

#include "emit/program.hpp"
#include "emit/syntax.hpp"
#include "emit/template.hpp"

namespace liestep::detail {

/// The arrays that the code fills once and reads as it steps.
struct WeightTables {
  /// By the array's name. A processor's begin with "pre_".
  std::map<std::string, std::vector<ex>> weights;
  /// Of the loops whose count is a formula.
  std::vector<ex> counts;
};

/// Sets the routines and their callables in `data`, and returns the tables that they refer to.
WeightTables add_routines(const Scheme& scheme, const StepProgram& program,
                          const EmitOptions& options, const Syntax& syntax, TemplateData& data);

/// What follows a name in the code to say which potential it belongs to; nothing if there is one.
std::vector<std::string> potential_suffixes(const Scheme& scheme);

}  // namespace liestep::detail
