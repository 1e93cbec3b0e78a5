// A scheme as a composition of S, or of M and M*.
#pragma once

#include "scheme/steps.hpp"

namespace liestep::detail {

/// The algebra of compositions that is the smallest for the steps as they were written, if any.
std::optional<Algebra> composition_algebra(const Scheme& scheme);

/// For an algebra of compositions, the scheme in its steps. If it was written in others but is such
/// a composition, to the rounding of its decimals, a note says so. Otherwise it is unchanged.
Scheme as_composition(const Scheme& scheme, Algebra algebra);

/// The whole product in S, M and M*; empty if it has other steps. One symmetric step of another
/// name, such as leapfrog with the kicks outside, counts as S.
Steps basic_steps(const Scheme& scheme);

/// The same composition for other operators.
Scheme with_operators(const Scheme& composition, const std::vector<std::string>& operators);

}  // namespace liestep::detail
