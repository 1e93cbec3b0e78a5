#include "cli/output.hpp"
#include "math/symbols.hpp"
#include "report/reading.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep {
namespace {

int run_check(const Arguments& arguments) {
  const Readings readings = read_readings(arguments.operands[0], arguments.read_options());
  const CheckOptions options{arguments.algebra(), arguments.integer("--expect-order")};
  const ReadingsReport found = check_readings(readings, options);
  const auto print_page = [&](Page& page) {
    page.title(title_of(found.scheme));
    print(page, found.readings);
    print_reading(page, found.scheme);
    print(page, found.report, options.expected_order);
  };
  deliver(arguments, print_page, [&] {
    Json result = to_json(found.report);
    add_reading(result, {found.scheme});
    result["symbols"] = names_of(found.scheme.symbols());
    if (!found.readings.empty()) result["readings"] = to_json(found.readings);
    return result;
  });
  return found.report.diagnosis ? 1 : 0;
}

}  // namespace

Command check_command() {
  return {"check",
          "The true order of a scheme or a table, its cost and its errors",
          "SCHEME",
          {{"--expect-order", "P", "Exit with 1 if the order is lower, and look for the fault"},
           algebra_option()},
          {},
          {"check blanes-moan-s6", "check omf-6-bacacacab --algebra rkn --expect-order 6"},
          run_check};
}

}  // namespace liestep
