#pragma once

#include "liestep/analysis.hpp"

namespace liestep::detail {

/// Appends what is to be said of gaps of instability that rounding may have opened.
void add_notes_on_gaps(const StabilityLimit& limit, std::vector<std::string>& notes);

}  // namespace liestep::detail
