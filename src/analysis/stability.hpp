#pragma once

#include "liestep/analysis.hpp"

namespace liestep {

/// A sentence on the gaps of instability that were passed over; empty if there are none.
std::string note_on_gaps(const StabilityLimit& limit);

}  // namespace liestep
