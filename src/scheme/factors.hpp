// A scheme's factors, and the flows that a computer runs for them.
#pragma once

#include <deque>

#include "liestep/scheme.hpp"

namespace liestep::detail {

/// The coefficient of a commutator in a factor, or zero.
ex coefficient_of(const Factor& factor, const std::string& letters);
std::vector<ex> coefficients_of(const std::vector<Factor>& factors);
/// Those of its product, and its counts.
std::vector<ex> coefficients_of(const Scheme& scheme);
/// The distinct coefficients of single operators in the kernel, whose signs say whether a scheme
/// is forward.
std::vector<ex> weights_of(const Scheme& scheme);
/// The factors with values in the place of symbols.
std::vector<Factor> substitute(std::vector<Factor> factors, const GiNaC::exmap& values);
/// Whether some coefficient has a part that is not real, where its symbols are.
bool is_complex(const Scheme& scheme);

/// The letters of [V,[T,V]], for any operator in the place of V.
inline std::string gradient_letters(char letter) { return {letter, 'T', letter}; }

/// The flow of one operator: a drift for the first, and a kick for any other.
struct Stage {
  bool drift = false;
  ex weight;
  ex gradient;
  char kicked = 'V';

  char letter() const { return drift ? 'T' : kicked; }
};

/// None if the factor is no such flow.
std::optional<Stage> stage_of(const Factor& factor);
enum class Kicks { keep_order, commute };
/// Appends a stage, or joins it to one of its operator that it can reach.
void append_stage(std::deque<Stage>& stages, Stage stage, Kicks kicks);

/// Drifts and kicks of T and V in turn: for T = p^2/2 neighbouring kicks commute, and are joined.
/// None if a factor is neither.
std::optional<std::vector<Stage>> stages_of(const std::vector<Factor>& factors);
/// The same, but throws input_error, which says that `purpose` needs drifts and kicks.
std::vector<Stage> require_stages(const Scheme& scheme, std::string_view purpose);

/// Throws input_error, which says that `purpose` has one T and one V, unless the scheme has too.
void require_two_operators(const Scheme& scheme, std::string_view purpose);
/// Throws input_error, which says that `purpose` needs numbers, if the scheme has symbols.
void require_numbers(const Scheme& scheme, std::string_view purpose);

}  // namespace liestep::detail
