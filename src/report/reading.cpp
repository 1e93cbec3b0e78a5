#include "report/reading.hpp"

#include <fmt/format.h>

namespace liestep::detail {

void print_reading(Page& page, const Scheme& scheme) {
  if (scheme.pasted) {
    page.heading("Read as");
    print_product(page, scheme);
  }
  for (const std::string& note : scheme.notes) page.paragraph(note);
}

void print(Page& page, const std::vector<JudgedReading>& readings) {
  if (readings.empty()) return;
  page.heading(fmt::format("The text can be read in {} ways", readings.size()));
  std::vector<Page::Row> rows{{"order", "in rkn", "options"}};
  for (const JudgedReading& each : readings) {
    rows.push_back({describe(each.order), describe(each.rkn_order), each.reading.options});
  }
  page.table(rows);
  const bool tie = readings[0].order.value == readings[1].order.value &&
                   readings[0].rkn_order.value == readings[1].rkn_order.value;
  if (std::ranges::any_of(readings, [&](const JudgedReading& each) {
        return each.order.value > readings[0].order.value && each.reading.forced;
      })) {
    page.paragraph("An implied centre gives order 2 to any numbers, so that does not count.");
  }
  page.paragraph(
      fmt::format("{} What follows is for {}.",
                  tie ? "The orders do not tell the first two apart." : "The first is the best.",
                  readings[0].reading.options));
}

void add_reading(Json& result, const std::vector<Scheme>& schemes) {
  Json notes = Json::array();
  Json products = Json::array();
  for (const Scheme& scheme : schemes) {
    for (const std::string& note : scheme.notes) notes.push_back(note);
    products.push_back(scheme.pasted ? Json(to_string(scheme)) : Json());
  }
  if (std::ranges::any_of(schemes, &Scheme::pasted)) {
    result["read_as"] = schemes.size() == 1 ? products[0] : products;
  }
  if (notes.empty()) return;
  for (const Json& note : result.value("notes", Json::array())) notes.push_back(note);
  result["notes"] = notes;
}

Json to_json(const std::vector<JudgedReading>& readings) {
  Json list = Json::array();
  for (const JudgedReading& each : readings) {
    list.push_back({{"options", each.reading.options},
                    {"order", each.order.value},
                    {"order_rkn", each.rkn_order.value},
                    {"scheme", to_string(each.reading.scheme)}});
  }
  return list;
}

}  // namespace liestep::detail
