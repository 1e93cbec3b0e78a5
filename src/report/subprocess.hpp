#pragma once

#include <string>
#include <vector>

namespace liestep::detail {

struct Finished {
  /// Empty after success, or else such as "exited with 1".
  std::string failure;
  std::string out;
  std::string err;
};

/// Runs a program from the PATH, without a shell, and waits for it.
/// Throws std::system_error if it cannot be started.
Finished run_program(std::vector<std::string> words, const std::string& input);

}  // namespace liestep::detail
