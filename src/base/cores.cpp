#include "base/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <thread>

#include "base/control_group.hpp"

namespace liestep::detail {

size_t available_cores() {
  double cores = std::thread::hardware_concurrency();
#ifdef CPU_COUNT_S
  std::array<cpu_set_t, 16> allowed{};  // one set ends at 1024 processors
  if (sched_getaffinity(0, sizeof allowed, allowed.data()) == 0) {
    cores = CPU_COUNT_S(sizeof allowed, allowed.data());
  }
#endif
  return static_cast<size_t>(
      std::max(1.0, std::min(cores, std::ceil(control_group_limits().cores))));
}

}  // namespace liestep::detail
