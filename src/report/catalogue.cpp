// The catalogue as a ranking.
#include "report/sections.hpp"

namespace liestep {

void print(Page& page, const std::vector<CatalogueEntry>& entries) {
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
}

Json to_json(const std::vector<CatalogueEntry>& entries) {
  Json list = Json::array();
  for (const auto& [scheme, report] : entries) {
    list.push_back(to_json(scheme));
    list.back().update({{"order", report.order.at(report.algebra).value},
                        {"order_rkn", report.order.at(Algebra::rkn).value},
                        {"forces", json_or_null(report.forces)},
                        {"gradients", json_or_null(report.gradients)},
                        {"forward", json_or_null(report.forward)},
                        {"error_norm", json_number(report.error_norm)},
                        {"efficiency", json_number(report.efficiency)}});
  }
  return {{"schemes", list}};
}

}  // namespace liestep
