#include <fmt/format.h>

#include <iostream>

#include "cli/allocators.hpp"
#include "cli/output.hpp"
#include "liestep/wording.hpp"

namespace liestep::cli {

const std::vector<Command>& all_commands() {
  static const std::vector<Command> all{
      derive_command(), expand_command(),  conditions_command(),  solve_command(),
      search_command(), merge_command(),   hamiltonian_command(), oscillator_command(),
      kepler_command(), compare_command(), tune_command(),        verify_command(),
      check_command(),  refine_command(),  emit_command(),        list_command(),
      show_command()};
  return all;
}

namespace {

int dispatch(std::vector<std::string> words) {
  if (words.size() == 2 && words[0] == "help") words = {words[1], "--help"};
  if (words.empty()) {
    std::cerr << general_help();
    return 2;
  }
  const std::string name = words[0];
  if (name == "--help" || name == "-h" || name == "help" || name == "--version" ||
      name == "manual") {
    deliver_text({}, name == "--version" ? "liestep " LIESTEP_VERSION "\n"
                     : name == "manual"  ? manual(words.back())
                                         : general_help());
    return 0;
  }
  std::vector<std::string> names;
  for (const Command& command : all_commands()) {
    names.push_back(command.name);
    if (command.name != name) continue;
    const auto arguments = parse_arguments(command, {words.begin() + 1, words.end()});
    if (!arguments) return 0;
    // A command with an --effort of its own applies it itself.
    const double factor =
        command.has_own("--effort") ? 1 : arguments->number("--effort").value_or(1);
    const Effort effort(factor, terminal_progress());
    return command.run(*arguments);
  }
  const std::string nearest = commands::OptionValue{"", name}.suggestion(names);
  throw input_error(fmt::format("unknown command '{}'{}", name,
                                nearest.empty() ? "; 'liestep --help' lists them" : nearest));
}

int fail(const std::string& message) {
  clear_progress();
  std::cerr << "liestep: " << message << '\n';
  return 2;
}

void prepare_process() {
  handle_signals();
  install_allocators();
}

#ifdef __GLIBC__
// CLN and GiNaC allocate before main begins, and memory may run out there already.
[[gnu::used, gnu::section(".preinit_array")]] void (*const before_libraries)() = prepare_process;
#endif

}  // namespace

}  // namespace liestep::cli

int main(int count, char** words) {
  liestep::cli::prepare_process();
  liestep::set_wording(liestep::Wording::command);
  try {
    return liestep::cli::dispatch({words + 1, words + count});
  } catch (const liestep::error& problem) {
    return liestep::cli::fail(problem.what());
  } catch (const std::bad_alloc&) {
    liestep::cli::exit_for_lack_of_memory();
  } catch (const GiNaC::pole_error&) {
    return liestep::cli::fail("a formula divides by zero");
  } catch (const std::exception& problem) {
    return liestep::cli::fail(
        fmt::format("a fault in liestep itself stopped this command: {}", problem.what()));
  }
}
