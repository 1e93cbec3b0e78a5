#pragma once

#include "liestep/formula.hpp"

namespace liestep::detail {

/// Throws limit_error if multiplying the formula out, raised to this power, would pass the limits.
/// It only estimates, so that the refusal comes at once.
void check_size(const ex& formula, const GiNaC::numeric& power = 1);

}  // namespace liestep::detail
