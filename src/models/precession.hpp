#pragma once

#include "liestep/kepler.hpp"

namespace liestep::detail {

/// Throws input_error if the orbit is known to be no ellipse.
void check_orbit(const Orbit& orbit);
ex orbit_energy(const Orbit& orbit);

/// What each rkn coefficient of degree order + 1 adds to the precession limit.
std::vector<ex> precession_weights(int order, const Orbit& orbit);

}  // namespace liestep::detail
