// A scheme's stages as they are written, which may be half of them. Beside drifts, kicks and
// exponentials a stage may be {{"S", w}}, a leapfrog step, or {{"M", w}}, a first-order step or its
// adjoint in turn.
#pragma once

#include "formula/parser.hpp"
#include "liestep/scheme.hpp"

namespace liestep {

enum class Mirror { none, centre, all, outward, inward };

/// Nothing for an empty option.
std::optional<Mirror> parse_mirror(const std::string& option);
std::string to_string(Mirror mirror);
inline bool implies_centre(Mirror mirror) {
  return mirror == Mirror::outward || mirror == Mirror::inward;
}

/// The sum of one letter's coefficients.
ex total_of(const std::vector<Factor>& stages, const std::string& letter);

/// The factors of the whole scheme. The vocabulary gives the numbers that stand-ins stand for.
std::vector<Factor> whole_product(std::vector<Factor> stages, Mirror mirror,
                                  Vocabulary& vocabulary);

/// By how much the drifts, and the kicks, of the whole scheme miss a sum of 1. A symbol counts as
/// 1, so that a step or a family's parameter does no harm.
std::pair<double, double> defects(const std::vector<Factor>& stages, Mirror mirror);

}  // namespace liestep
