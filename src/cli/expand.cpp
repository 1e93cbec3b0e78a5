#include <fmt/format.h>

#include "cli/output.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep {
namespace {

int run_expand(const Arguments& arguments) {
  const Scheme scheme = arguments.scheme();
  const int degree = arguments.integer("--degree").value_or(5);
  const ExpandOptions options{
      arguments.algebra(),
      static_cast<Basis>(arguments.choice("--basis", {"right-nested", "lyndon", "hall"})),
      arguments.integer("--threads").value_or(0),
      arguments.number("--memory-limit").value_or(0) * 1e9, terminal_progress()};
  const LieSeries series = expand(scheme, degree, options);
  if (arguments.format() == "table") {
    deliver(arguments, [&](std::ostream& out) { series.write_table(out); });
  } else if (arguments.format() == "mathematica") {
    deliver(arguments, to_mathematica(series));
  } else {
    const auto print_page = [&](Page& page) {
      page.heading(
          fmt::format("The error coefficients of {} through degree {}", title_of(scheme), degree));
      print(page, series, true);
    };
    deliver(arguments, print_page, [&] { return to_json(series); });
  }
  return 0;
}

}  // namespace

Command expand_command() {
  return {"expand",
          "The exact logarithm of the product",
          "SCHEME",
          {{"--degree", "N", "The most letters in a commutator (5)"},
           algebra_option(),
           {"--basis", "right-nested|lyndon|hall", "The basis of commutators (right-nested)"},
           {"--threads", "N", "Threads to use (one a core)"},
           {"--memory-limit", "GB", "Refuse what would need more (the machine's memory)"}},
          {"table", "mathematica"},
          {"expand 'T(1/2) V(1, alpha) T(1/2)'",
           "expand 'T(1) V(1)' --degree 12 --basis lyndon --format table"},
          run_expand};
}

}  // namespace liestep
