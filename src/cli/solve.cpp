#include <fmt/format.h>

#include "cli/output.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep {
namespace {

int run_solve(const Arguments& arguments) {
  const Scheme scheme = arguments.scheme();
  SolveOptions options;
  arguments.read_requirements(options);
  options.unknowns = arguments.names("--for");
  options.digits = arguments.integer("--digits").value_or(options.digits);
  options.effort = arguments.number("--effort").value_or(options.effort);
  options.starts = arguments.integer("--starts").value_or(options.starts);
  const Solutions found = solve(scheme, options);
  for (size_t i = 0; i < found.solutions.size() && arguments.has("--out"); ++i) {
    if (!found.solutions[i].constraints.empty()) continue;
    Scheme member = member_of(scheme, found.solutions[i], options.digits);
    member.name = fmt::format("{}-{}", scheme.name.empty() ? "solution" : scheme.name, i + 1);
    member.description.clear();
    member.source = arguments.command_line;
    write_into(arguments.text("--out"), member.name + ".scheme", scheme_file_text(member));
  }
  const auto print_page = [&](Page& page) {
    if (found.solutions.size() < 2) page.heading(title_of(scheme));
    print(page, found, options.digits);
  };
  deliver(arguments, print_page, [&] { return to_json(scheme, found, options.digits); });
  return found.solutions.empty() ? 1 : 0;
}

}  // namespace

Command solve_command() {
  return {
      "solve",
      "All the solutions of order conditions and other equations",
      "SCHEME",
      requirement_options() +
          std::vector<Option>{
              {"--for", "A,B", "The unknowns; other symbols are parameters (all)", true},
              {"--digits", "D", "The digits of decimals (20)"},
              {"--effort", "X",
               "Multiply the budgets of work; with 0, Newton's method does all (1)"},
              {"--starts", "N", "Starts for Newton's method, if elimination is not enough (2000)"},
              {"--out", "DIR", "Write each solution there as a .scheme file"}},
      {},
      {"solve BACAB --order 4",
       "solve chin-4acb --effective-order 6 --algebra harmonic --for alpha"},
      run_solve};
}

}  // namespace liestep
