#pragma once

#include <cstdint>

#include "problem/testbed.hpp"

namespace liestep::detail {

/// Pairs of Hermitian matrices A and B from the Gaussian unitary ensemble, each scaled to a
/// spectral norm of 1. A drift is exp(-i t A), a kick exp(-i t B), and the truth exp(-i time (A +
/// B)).
TestbedPointer matrix_testbed(int size, double time, size_t pairs, uint64_t seed, uint64_t stream);

}  // namespace liestep::detail
