#pragma once

namespace liestep::detail {

/// The bytes that this process may use: the machine's memory, or less where a control group or a
/// resource limit says so.
double available_memory();

}  // namespace liestep::detail
