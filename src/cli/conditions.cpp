#include <fmt/format.h>

#include "cli/output.hpp"

namespace liestep {
namespace {

int run_conditions(const Arguments& arguments) {
  const Scheme scheme = arguments.scheme();
  const auto order = arguments.integer("--order");
  const auto effective = arguments.integer("--effective-order");
  if (!order && !effective) throw input_error("give --order P or --effective-order Q");
  Conditions result = effective
                          ? effective_order_conditions(scheme, *effective, arguments.algebra())
                          : Conditions();
  if (order) {
    std::erase_if(result.conditions, [&](const Condition& c) { return c.degree <= *order; });
    const std::vector<Condition> plain =
        order_conditions(scheme, *order, arguments.algebra()).conditions;
    result.conditions.insert(result.conditions.begin(), plain.begin(), plain.end());
  }
  const std::string format = arguments.format();
  if (format == "singular" || format == "msolve" || format == "mathematica") {
    deliver(arguments, export_conditions(result, format));
    return 0;
  }
  const auto print_page = [&](Page& page) {
    page.heading(fmt::format("What must vanish for {}{}{} in the {} algebra",
                             order ? fmt::format("order {}", *order) : "",
                             order && effective ? " and " : "",
                             effective ? fmt::format("effective order {}", *effective) : "",
                             to_string(arguments.algebra())));
    print(page, result, effective.has_value());
  };
  deliver(arguments, print_page, [&] { return to_json(result); });
  return 0;
}

}  // namespace

Command conditions_command() {
  return {"conditions",
          "The conditions for an order, or for an order after a corrector",
          "SCHEME",
          {{"--order", "P", "The order"},
           {"--effective-order", "Q", "The order after a corrector, which is reported too"},
           algebra_option()},
          {"singular", "msolve", "mathematica"},
          {"conditions BACAB --order 4", "conditions chin-4acb --effective-order 6 --algebra rkn"},
          run_conditions};
}

}  // namespace liestep
