// A scheme as a composition of S, or of M and M*.
#pragma once

#include "liestep/scheme.hpp"

namespace liestep::detail {

/// The algebra of compositions that is the smallest for the steps as they were written, if any.
std::optional<Algebra> composition_algebra(const Scheme& scheme);

/// For an algebra of compositions, the scheme in its steps. If it was written in others but is such
/// a composition, to the rounding of its decimals, a note says so. Otherwise it is unchanged.
Scheme as_composition(const Scheme& scheme, Algebra algebra);

}  // namespace liestep::detail
