#pragma once

#include <cstddef>

namespace liestep::detail {

/// The cores that this process may use: the machine's, or fewer where its affinity or a control
/// group's quota says so. At least 1.
size_t available_cores();

}  // namespace liestep::detail
