// list and show.
#include "input/catalogue.hpp"

#include <fmt/format.h>

#include "check/ratings.hpp"
#include "commands/forms.hpp"
#include "commands/input.hpp"
#include "order/expansion.hpp"
#include "report/reading.hpp"
#include "scheme/composition.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep::commands {

using namespace detail;

namespace {

// The order and the efficiency that the entry is chosen and ranked by.
std::pair<int, double> standing(const CheckReport& report, const ListOptions& options) {
  if (!options.kernels) {
    return {report.order.at(report.algebra).value, report.efficiency.value_or(0)};
  }
  return {report.effective_order.at(report.algebra).value,
          report.kernel.value().efficiency.value_or(0)};
}

bool is_wanted(const CheckReport& report, const ListOptions& options) {
  // A script may count on a number of gradients above 0, which a nested family has not.
  if (options.gradient && report.gradients.value_or(0) == 0) return false;
  const auto has_gradient = [](const OperatorCost& cost) { return !cost.gradients.is_zero(); };
  if (options.no_gradient && std::ranges::any_of(report.costs, has_gradient)) return false;
  if (options.forward && report.forward != true) return false;
  if (options.kernels && !report.kernel) return false;
  return !options.order || standing(report, options).first == *options.order;
}

std::vector<CatalogueEntry> chosen_entries(const ListOptions& options) {
  std::vector<CatalogueEntry> entries;
  for (const std::string& name : catalogue_names()) {
    const Scheme scheme = as_composition(find_scheme(name), options.algebra);
    if (!has_algebra(scheme, options.algebra)) continue;
    CheckReport report = rating_of(name, scheme, options.algebra);
    if (is_wanted(report, options)) entries.push_back({scheme, std::move(report)});
  }
  // Efficiencies of different orders, or for different numbers of operators, cannot be compared.
  std::ranges::stable_sort(entries, {}, [&](const CatalogueEntry& entry) {
    const auto [order, efficiency] = standing(entry.report, options);
    return std::tuple(entry.scheme.operators().size(), order, -efficiency);
  });
  return entries;
}

// A catalogue's scheme that no option changes is shown as it is stored, with its definitions.
std::optional<std::string_view> stored_text(const Input& input) {
  const auto* name = std::get_if<std::string>(input.operands.data());
  if (name == nullptr || !catalogue_files().contains(*name) || !is_plain(input.read)) return {};
  return catalogue_files().at(*name);
}

}  // namespace

Result<std::vector<CatalogueEntry>> list(const ListOptions& options) {
  const std::vector<CatalogueEntry> entries = chosen_entries(options);
  Forms forms;
  forms.page = [=](Page& page) {
    page.heading(fmt::format("The {}, by order and then by efficiency {}in the {} algebra",
                             options.kernels ? "kernels" : "catalogue",
                             options.kernels ? "after correction, " : "",
                             to_string(options.algebra)));
    print(page, entries);
  };
  forms.json = [=] { return to_json(entries); };
  return result_of(entries, std::move(forms));
}

Result<Scheme> show(const Input& input) {
  const Scheme scheme = scheme_of(input);
  Forms forms;
  forms.page = [=](Page& page) {
    print(page, scheme);
    for (const std::string& note : scheme.notes) page.paragraph(note);
  };
  forms.json = [=] {
    Json json = to_json(scheme);
    add_reading(json, {scheme});
    return json;
  };
  forms.verbatim[Format::text] = [=, stored = stored_text(input)] {
    return stored ? std::string(*stored) : scheme_file_text(scheme);
  };
  return result_of(scheme, std::move(forms));
}

}  // namespace liestep::commands
