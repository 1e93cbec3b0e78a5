// What the samples say of the system itself: how fast it is, and whether it is in equilibrium.
#pragma once

#include "hmc/sampled_basis.hpp"

namespace liestep::detail {

/// A typical frequency, in which the fastest modes count most. None if the samples do not show it.
std::optional<double> frequency_of(const SampledBasis& basis);

/// A rough standard deviation for the brackets of the next odd degree that have this potential,
/// from those through `degree`; 0 if the samples do not show it.
double next_deviation(const SampledBasis& basis, int degree, char potential);

/// Empty, unless the samples cannot have come from exp(-H).
std::string doubt_about_equilibrium(const SampledBasis& basis);

}  // namespace liestep::detail
