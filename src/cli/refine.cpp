#include "cli/output.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep {
namespace {

int run_refine(const Arguments& arguments) {
  RefineOptions options;
  options.digits = arguments.integer("--digits").value_or(options.digits);
  options.order = arguments.integer("--order");
  options.algebra = arguments.algebra();
  const Scheme result = refine(arguments.scheme(), options);
  if (arguments.format() == "text") {
    deliver(arguments, scheme_file_text(result));
  } else {
    deliver(
        arguments, [&](Page& page) { print(page, result); }, [&] { return to_json(result); });
  }
  return 0;
}

}  // namespace

Command refine_command() {
  return {
      "refine",
      "Polish a table to more digits, and write it as a .scheme file",
      "SCHEME",
      {{"--digits", "D", "The digits wanted (30)"},
       {"--order", "P", "Reach this order in --algebra, instead of keeping the orders that it has"},
       algebra_option()},
      {},
      {"refine blanes-moan-s6 --digits 40"},
      run_refine};
}

}  // namespace liestep
