#include <fmt/format.h>

#include <iostream>

#include "cli/output.hpp"
#include "scheme/source.hpp"

namespace liestep {

const std::vector<Command>& commands() {
  static const std::vector<Command> all{
      derive_command(), expand_command(), conditions_command(),  solve_command(),
      search_command(), merge_command(),  hamiltonian_command(), oscillator_command(),
      kepler_command(), verify_command(), check_command(),       refine_command(),
      emit_command(),   list_command(),   show_command()};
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
    std::cout << (name == "--version" ? "liestep " LIESTEP_VERSION "\n"
                  : name == "manual"  ? manual(words.back())
                                      : general_help());
    return 0;
  }
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    names.push_back(command.name);
    if (command.name != name) continue;
    const auto arguments = parse_arguments(command, {words.begin() + 1, words.end()});
    return arguments ? command.run(*arguments) : 0;
  }
  const std::string nearest = suggestion(name, names);
  throw input_error(fmt::format("unknown command '{}'{}", name,
                                nearest.empty() ? "; 'liestep --help' lists them" : nearest));
}

int fail(const std::string& message) {
  clear_progress();
  std::cerr << "liestep: " << message << '\n';
  return 2;
}

}  // namespace
}  // namespace liestep

int main(int count, char** words) {
  liestep::handle_signals();
  try {
    return liestep::dispatch({words + 1, words + count});
  } catch (const liestep::error& problem) {
    return liestep::fail(problem.what());
  } catch (const std::bad_alloc&) {
    return liestep::fail("out of memory; lower the degree, or give symbols values with --set");
  } catch (const GiNaC::pole_error&) {
    return liestep::fail("a formula divides by zero");
  } catch (const std::exception& problem) {
    return liestep::fail(
        fmt::format("a fault in liestep itself stopped this command: {}", problem.what()));
  }
}
