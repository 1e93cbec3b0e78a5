// The formulas in a stepper, as data for a template: its weights, and the user's potentials.
#pragma once

#include "emit/routine_data.hpp"

namespace liestep::detail {

/// Sets the tables, their parameters, and the statements that fill them.
void add_coefficients(const Scheme& scheme, const WeightTables& tables, Syntax& syntax,
                      TemplateData& data);

/// The force, gradient and energy of a formula for each of the scheme's potentials. They share
/// their coordinates and their constants. Throws input_error for a formula that is no potential.
TemplateData potential_data(const Scheme& scheme, const std::vector<ex>& potentials,
                            const EmitOptions& options, Syntax& syntax);

}  // namespace liestep::detail
