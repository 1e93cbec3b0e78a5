#include "cli/output.hpp"
#include "print/scheme_text.hpp"

namespace liestep {
namespace {

int run_check(const Arguments& arguments) {
  const Scheme scheme = arguments.scheme();
  const CheckOptions options{arguments.algebra(), arguments.integer("--expect-order")};
  const CheckReport report = check(scheme, options);
  const auto print_page = [&](Page& page) {
    page.title(title_of(scheme));
    print(page, report, options.expected_order);
  };
  deliver(arguments, print_page, [&] { return to_json(report); });
  return report.diagnosis ? 1 : 0;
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
