#include "cli/output.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <filesystem>

namespace liestep::cli {

std::string write_into(const std::string& folder, const TextFile& file) {
  std::error_code problem;
  std::filesystem::create_directories(folder, problem);
  if (problem) {
    throw input_error(fmt::format("cannot create the folder {}: {}", folder, problem.message()));
  }
  std::string path = (std::filesystem::path(folder) / file.name).string();
  write_file(path, file.text);
  return path;
}

Progress terminal_progress() {
  if (isatty(STDERR_FILENO) == 0) return {};
  using Clock = std::chrono::steady_clock;
  return [next = Clock::now() + std::chrono::milliseconds(500)](std::string_view task,
                                                                double done) mutable {
    if (Clock::now() < next) return;
    next = Clock::now() + std::chrono::milliseconds(100);
    note_progress_shown();
    fmt::print(stderr, "\r\033[K{}: {:.0f}%", task, 100 * done);
  };
}

}  // namespace liestep::cli
