#include "cli/output.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <filesystem>

namespace liestep {

std::string write_into(const std::string& folder, const std::string& name,
                       const std::string& text) {
  std::error_code problem;
  std::filesystem::create_directories(folder, problem);
  if (problem) {
    throw input_error(fmt::format("cannot create the folder {}: {}", folder, problem.message()));
  }
  // A name from a user's file must not lead out of the folder.
  std::string safe = name.substr(name.size() - std::min<size_t>(name.size(), 100));
  std::ranges::replace_if(
      safe,
      [](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) == 0 && c != '.' && c != '-';
      },
      '_');
  std::string path = (std::filesystem::path(folder) / safe).string();
  write_file(path, text);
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

}  // namespace liestep
