#include "report/subprocess.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <memory>
#include <system_error>

namespace liestep::detail {
namespace {

std::string all_of_file(FILE* file) {
  std::rewind(file);
  std::string text;
  for (int c = std::fgetc(file); c != EOF; c = std::fgetc(file)) text += static_cast<char>(c);
  return text;
}

}  // namespace

Finished run_program(std::vector<std::string> words, const std::string& input) {
  // Files without names stand for its three streams, so neither side can wait for the other.
  using File = std::unique_ptr<FILE, int (*)(FILE*)>;
  const std::array streams{File(std::tmpfile(), std::fclose), File(std::tmpfile(), std::fclose),
                           File(std::tmpfile(), std::fclose)};
  if (!streams[0] || !streams[1] || !streams[2] ||
      std::fputs(input.c_str(), streams[0].get()) < 0 || std::fflush(streams[0].get()) != 0) {
    throw std::system_error(errno, std::generic_category(), "its temporary file");
  }
  std::rewind(streams[0].get());
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < 3; ++i) {
    posix_spawn_file_actions_adddup2(&actions, fileno(streams[i].get()), i);
  }
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  pid_t child = 0;
  const int failure =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::system_error(failure, std::generic_category());
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return {WIFSIGNALED(status)
              ? fmt::format("was ended by a signal ({})", strsignal(WTERMSIG(status)))
          : status != 0 ? fmt::format("exited with {}", WEXITSTATUS(status))
                        : "",
          all_of_file(streams[1].get()), all_of_file(streams[2].get())};
}

}  // namespace liestep::detail
