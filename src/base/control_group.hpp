// What Linux's control groups allow this process, as containers and job schedulers set it.
#pragma once

#include <limits>
#include <string>

namespace liestep::detail {

struct ControlGroupLimits {
  double bytes = std::numeric_limits<double>::infinity();
  /// The quota of processor time, which may be a fraction of a core.
  double cores = std::numeric_limits<double>::infinity();
};

/// The tightest limits of the process's groups and of all groups above them, in versions 1 and 2.
/// `root` stands before every path that is read.
ControlGroupLimits read_control_group_limits(const std::string& root);
/// Those of this system, read once.
const ControlGroupLimits& control_group_limits();

}  // namespace liestep::detail
