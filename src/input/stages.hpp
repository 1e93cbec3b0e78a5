// A scheme's steps as they are written, which may be half of them.
#pragma once

#include "formula/parser.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {

using liestep::to_string;

enum class Mirror { none, centre, all, outward, inward };

/// Nothing for an empty option.
std::optional<Mirror> parse_mirror(const std::string& option);
std::string to_string(Mirror mirror);
inline bool implies_centre(Mirror mirror) {
  return mirror == Mirror::outward || mirror == Mirror::inward;
}

/// The steps of the whole scheme. The vocabulary gives the numbers that stand-ins stand for.
Steps whole_product(Steps stages, size_t operators, Mirror mirror, Vocabulary& vocabulary);

/// Whether each is the flow of one operator.
bool are_flows(const Steps& stages);
/// Makes M and M* take turns, from M.
Steps alternated(Steps stages);

/// By how much the operators' weights in the whole scheme miss a sum of 1: the least and the most.
/// A symbol counts as 1, so that a step or a family's parameter does no harm.
std::pair<double, double> defects(const Steps& stages, size_t operators, Mirror mirror);

}  // namespace liestep::detail
