#include <fmt/format.h>

#include "check/check.hpp"
#include "cli/output.hpp"
#include "input/catalogue.hpp"
#include "report/reading.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep {
namespace {

struct Entry {
  Scheme scheme;
  CheckReport report;
  int order() const { return report.order.at(report.algebra).value; }
};

std::vector<Entry> chosen_entries(const Arguments& arguments) {
  const auto order = arguments.integer("--order");
  std::vector<Entry> entries;
  for (const std::string& name : catalogue_names()) {
    const Scheme scheme = read_scheme(name);
    if (arguments.has("--forward") && is_forward(scheme) != true) continue;
    Judge judge(scheme);
    if (order && judge.order(arguments.algebra(), *order + 1).value != *order) continue;
    Entry entry{scheme, summarize(scheme, judge, arguments.algebra())};
    entry.report.order[Algebra::rkn] = judge.order(Algebra::rkn);
    if (!arguments.has(entry.report.gradients.value_or(0) > 0 ? "--no-gradient" : "--gradient")) {
      entries.push_back(entry);
    }
  }
  // Efficiencies of different orders cannot be compared.
  std::ranges::stable_sort(entries, {}, [](const Entry& e) {
    return std::pair(e.order(), -e.report.efficiency.value_or(0));
  });
  return entries;
}

int run_list(const Arguments& arguments) {
  const std::vector<Entry> entries = chosen_entries(arguments);
  const auto print_page = [&](Page& page) {
    page.heading(fmt::format("The catalogue, by order and then by efficiency in the {} algebra",
                             to_string(arguments.algebra())));
    std::vector<Page::Row> rows{
        {"name", "order", "in rkn", "forces", "gradients", "forward", "error norm", "efficiency"}};
    for (const auto& [scheme, report] : entries) {
      rows.push_back({scheme.name, describe(report.order.at(report.algebra)),
                      describe(report.order.at(Algebra::rkn)), cell(report.forces),
                      cell(report.gradients), report.forward == true ? "yes" : "",
                      scheme.symbols().empty() ? cell(page, report.error_norm) : "a family",
                      cell(page, report.efficiency)});
    }
    page.table(rows);
  };
  deliver(arguments, print_page, [&] {
    Json list = Json::array();
    for (const Entry& entry : entries) {
      const CheckReport& report = entry.report;
      list.push_back(to_json(entry.scheme));
      list.back().update({{"order", entry.order()},
                          {"order_rkn", report.order.at(Algebra::rkn).value},
                          {"forces", json_or_null(report.forces)},
                          {"gradients", json_or_null(report.gradients)},
                          {"forward", json_or_null(report.forward)},
                          {"error_norm", json_number(report.error_norm)},
                          {"efficiency", json_number(report.efficiency)}});
    }
    return Json{{"schemes", list}};
  });
  return 0;
}

int run_show(const Arguments& arguments) {
  const Scheme scheme = read_scheme(arguments.operands[0], arguments.read_options());
  const auto stored = catalogue_files().find(arguments.operands[0]);
  const bool changed =
      arguments.has("--set") || arguments.has("--mirror") || arguments.has("--step");
  if (arguments.format() == "text") {
    deliver(arguments, stored != catalogue_files().end() && !changed ? std::string(stored->second)
                                                                     : scheme_file_text(scheme));
    return 0;
  }
  const auto print_page = [&](Page& page) {
    print(page, scheme);
    for (const std::string& note : scheme.notes) page.paragraph(note);
  };
  deliver(arguments, print_page, [&] {
    Json result = to_json(scheme);
    add_reading(result, {scheme});
    return result;
  });
  return 0;
}

}  // namespace

Command list_command() {
  return {"list",
          "The catalogue, ranked by efficiency",
          "",
          {{"--order", "P", "Only schemes of this order"},
           algebra_option(),
           {"--forward", "", "Only schemes with no negative step"},
           {"--gradient", "", "Only schemes with a force gradient"},
           {"--no-gradient", "", "Only schemes without one"}},
          {},
          {"list --order 4 --forward --algebra rkn"},
          run_list};
}

Command show_command() {
  return {"show",   "A scheme as liestep reads it, as a .scheme file",
          "SCHEME", {},
          {},       {"show chin-4acb"},
          run_show};
}

}  // namespace liestep
