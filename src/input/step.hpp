#pragma once

#include "liestep/scheme.hpp"

namespace liestep {

/// The scheme in which h stands where this formula stood. Throws input_error if some coefficient
/// lacks its power of the formula.
Scheme with_named_step(const Scheme& scheme, const std::string& step);

}  // namespace liestep
