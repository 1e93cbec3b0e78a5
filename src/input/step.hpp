#pragma once

#include "liestep/scheme.hpp"

namespace liestep {

/// The scheme with I for i, if i is a factor of its step, as in exp(-i dt T).
Scheme with_imaginary_unit(const Scheme& scheme);

/// The scheme in which h stands where this formula stood. Throws input_error if some coefficient
/// lacks its power of the formula.
Scheme with_named_step(const Scheme& scheme, const std::string& step);

}  // namespace liestep
