// list and show.
#include "input/catalogue.hpp"

#include <fmt/format.h>

#include "check/check.hpp"
#include "commands/forms.hpp"
#include "commands/input.hpp"
#include "report/reading.hpp"
#include "scheme/composition.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep::commands {
namespace {

std::vector<CatalogueEntry> chosen_entries(const ListOptions& options) {
  std::vector<CatalogueEntry> entries;
  for (const std::string& name : catalogue_names()) {
    const Scheme scheme = as_composition(find_scheme(name), options.algebra);
    if (!has_algebra(scheme, options.algebra)) continue;
    if (options.forward && is_forward(scheme) != true) continue;
    Judge judge(scheme);
    if (options.order && judge.order(options.algebra, *options.order + 1).value != *options.order) {
      continue;
    }
    CatalogueEntry entry{scheme, summarize(scheme, judge, options.algebra)};
    entry.report.order[Algebra::rkn] = judge.order(Algebra::rkn);
    const bool has_gradient = entry.report.gradients.value_or(0) > 0;
    if (!(has_gradient ? options.no_gradient : options.gradient)) entries.push_back(entry);
  }
  // Efficiencies of different orders cannot be compared.
  std::ranges::stable_sort(entries, {}, [&](const CatalogueEntry& entry) {
    return std::pair(entry.report.order.at(options.algebra).value,
                     -entry.report.efficiency.value_or(0));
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
    page.heading(fmt::format("The catalogue, by order and then by efficiency in the {} algebra",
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
