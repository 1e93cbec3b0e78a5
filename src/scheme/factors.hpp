// A scheme's factors, and the drifts and kicks that a computer runs for them.
#pragma once

#include "liestep/scheme.hpp"

namespace liestep {

/// The coefficient of a commutator in a factor, or zero.
ex coefficient_of(const Factor& factor, const std::string& letters);
std::vector<ex> coefficients_of(const std::vector<Factor>& factors);
/// The distinct coefficients of T and of V, whose signs say whether a scheme is forward.
std::vector<ex> weights_of(const Scheme& scheme);
/// The factors with values in the place of symbols.
std::vector<Factor> substitute(std::vector<Factor> factors, const GiNaC::exmap& values);
/// Whether some coefficient has a part that is not real, where its symbols are.
bool is_complex(const Scheme& scheme);

struct Stage {
  bool drift = false;
  ex weight;
  ex gradient;
};

/// Drifts and kicks in turn: for T = p^2/2 neighbouring kicks commute, and are joined.
/// None if a factor is neither a drift nor a kick.
std::optional<std::vector<Stage>> stages_of(const std::vector<Factor>& factors);
/// The same, but throws input_error, which says that `purpose` needs drifts and kicks.
std::vector<Stage> require_stages(const Scheme& scheme, std::string_view purpose);

/// Throws input_error, which says that `purpose` needs numbers, if the scheme has symbols.
void require_numbers(const Scheme& scheme, std::string_view purpose);

/// Evaluations a step, with the last kick merged into the next step's first.
struct Cost {
  int forces = 0;
  int gradients = 0;
  int total() const { return forces + 2 * gradients; }
};
Cost cost_of(const std::vector<Stage>& stages);

}  // namespace liestep
