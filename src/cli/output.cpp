#include "cli/output.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstring>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <iostream>

namespace liestep {
namespace {

namespace fs = std::filesystem;

// All that a signal handler reads.
std::atomic<const char*> unfinished_file = nullptr;
std::atomic<bool> progress_shown = false;
std::atomic<bool> deferring = false;
std::atomic<std::time_t> first_interrupt = 0;

void on_signal(int number) {
  // timeout(1) and job schedulers send their signal twice at once; a person who means it waits.
  const std::time_t now = std::time(nullptr);
  if (first_interrupt == 0) first_interrupt = now;
  if (deferring && now - first_interrupt < 2) return;
  clear_progress();
  if (const char* path = unfinished_file) unlink(path);
  _exit(128 + number);
}

class TemporaryFile {
 public:
  explicit TemporaryFile(const fs::path& beside)
      : path_(beside.parent_path() / fmt::format(".liestep-{}.tmp", getpid())) {
    unfinished_file = path_.c_str();
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() {
    unfinished_file = nullptr;
    unlink(path_.c_str());
  }
  const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

}  // namespace

void write_file(const std::string& path, const std::function<void(std::ostream&)>& write) {
  const auto fail = [&](const std::string& reason) {
    throw input_error(fmt::format("cannot write {}: {}", path, reason));
  };
  const auto write_to = [&](const fs::path& where) {
    std::ofstream out(where, std::ios::binary);
    if (out) write(out);
    out.close();
    if (!out) fail(std::strerror(errno));
  };
  std::error_code problem;
  const fs::file_status status = fs::status(path, problem);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    return write_to(path);  // a device or a pipe
  }
  if (fs::exists(status) && access(path.c_str(), W_OK) != 0) fail(std::strerror(errno));
  const fs::path target = fs::exists(status) ? fs::canonical(path) : fs::path(path);
  const TemporaryFile temporary(target);
  write_to(temporary.path());
  if (fs::exists(status)) fs::permissions(temporary.path(), status.permissions(), problem);
  fs::rename(temporary.path(), target, problem);
  if (problem) fail(problem.message());
}

void write_file(const std::string& path, const std::string& text) {
  write_file(path, [&](std::ostream& out) { out << text; });
}

std::string write_into(const std::string& folder, const std::string& name,
                       const std::string& text) {
  std::error_code problem;
  fs::create_directories(folder, problem);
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
  std::string path = (fs::path(folder) / safe).string();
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
    progress_shown = true;
    fmt::print(stderr, "\r\033[K{}: {:.0f}%", task, 100 * done);
  };
}

void clear_progress() {
  constexpr std::string_view erase_line = "\r\033[K";
  if (progress_shown.exchange(false)) {
    std::ignore = ::write(STDERR_FILENO, erase_line.data(), erase_line.size());
  }
}

void handle_signals() {
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, on_signal);
}

std::function<bool()> defer_interrupt() {
  deferring = true;
  return [] { return first_interrupt != 0; };
}

}  // namespace liestep
