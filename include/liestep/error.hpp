#pragma once

#include <stdexcept>

namespace liestep {

/// The base of all that liestep throws on purpose. The message is written for the user.
struct error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Text that cannot be read, or a request that has no meaning for the scheme.
struct input_error : error {
  using error::error;
};

/// A sound request that passes one of the limits in docs/limits.md.
struct limit_error : error {
  using error::error;
};

}  // namespace liestep
