// Brackets that are not multiplied out, for a formula that would have millions of terms.
#pragma once

#include "liestep/formula.hpp"

namespace liestep::detail {

/// The same value. A Field takes it for one variable and it prints in brackets, until it becomes a
/// number or a single term.
ex grouped(const ex& formula);
bool is_group(const ex& formula);

}  // namespace liestep::detail
