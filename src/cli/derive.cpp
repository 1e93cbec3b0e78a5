#include <unistd.h>

#include <set>

#include "cli/output.hpp"
#include "report/derivation.hpp"

namespace liestep {
namespace {

int run_derive(const Arguments& arguments) {
  std::vector<Derivation> all;
  for (const Scheme& scheme : arguments.schemes()) {
    all.push_back(derive(scheme, arguments.algebra(), arguments.integer("--degree").value_or(5),
                         arguments.command_line));
  }
  std::set<std::string> names;
  for (Derivation& each : all) {
    if (!each.stepper || !arguments.has("--out")) continue;
    std::string name = each.stepper->name;
    while (!names.insert(name).second) name += "_";
    each.stepper_file = write_into(arguments.text("--out"), name + ".hpp", each.stepper->source);
  }
  if (arguments.format() != "html") {
    deliver(
        arguments, [&](Page& page) { print(page, all); }, [&] { return to_json(all); });
    return 0;
  }
  Page page(Page::Kind::html);
  print(page, all);
  const std::string html = page.str();
  const std::string path =
      arguments.has("--out") ? write_into(arguments.text("--out"), "index.html", html) : "";
  const bool on_terminal = !arguments.has("--output") && isatty(STDOUT_FILENO) != 0;
  deliver(arguments, on_terminal && !path.empty() ? "Wrote " + path + "\n" : html);
  return 0;
}

}  // namespace

Command derive_command() {
  return {
      "derive",
      "Errors, order, correctability, frequency error and a stepper, on one page",
      "SCHEME...",
      {{"--out", "DIR", "Write the C++ stepper there, and an HTML page as index.html"},
       {"--degree", "N", "The degree of the error coefficients (5)"},
       algebra_option()},
      {"html"},
      {"derive chin-4acb --out out", "derive chin-4c blanes-moan-s6 --format html -o compare.html"},
      run_derive};
}

}  // namespace liestep
