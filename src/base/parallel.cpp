#include "base/parallel.hpp"

#include <flint/flint.h>

namespace liestep::detail {

void release_thread() { flint_cleanup(); }

}  // namespace liestep::detail
