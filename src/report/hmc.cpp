#include "report/hmc.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace liestep::detail {
namespace {

constexpr size_t choices_shown = 8;

std::string counts_text(const HmcChoice& choice) {
  std::vector<std::string> counts;
  counts.reserve(choice.counts.size());
  for (const auto& [name, count] : choice.counts) {
    counts.push_back(fmt::format("{} = {}", name, count));
  }
  return fmt::format("{}", fmt::join(counts, ", "));
}

void print_choices(Page& page, const std::vector<HmcChoice>& choices) {
  std::vector<Page::Row> rows{
      {"family", "steps", "work", "variance", "acceptance", "inner counts"}};
  bool nested = false;
  for (size_t i = 0; i < std::min(choices.size(), choices_shown); ++i) {
    const HmcChoice& choice = choices[i];
    rows.push_back({choice.family, std::to_string(choice.steps),
                    fmt::format("{:.10g}", choice.work), page.decimal(choice.variance, 3),
                    fmt::format("{:.4f}", choice.acceptance), counts_text(choice)});
    nested = nested || !choice.counts.empty();
  }
  if (!nested) rows[0].back() = "";
  page.table(rows);
}

Json choice_json(const HmcChoice& choice, const HmcOptions& options) {
  Json json{{"family", choice.family}};
  add_product(json, choice.scheme);
  json.update({{"counts", choice.counts},
               {"steps", choice.steps},
               {"step", json_number(options.time / static_cast<double>(choice.steps))},
               {"work", json_number(choice.work)},
               {"variance", json_number(choice.variance, 6)},
               {"sampled_variance", json_number(choice.sampled_variance, 6)},
               {"degree", choice.degree},
               {"acceptance", json_number(choice.acceptance, 6)},
               {"acceptance_error", json_number(choice.acceptance_error, 2)}});
  return json;
}

}  // namespace

void print(Page& page, const HmcTuning& tuning, const HmcOptions& options) {
  const HmcChoice& best = tuning.choices.at(0);
  page.heading(fmt::format("Tuned for HMC: {}", best.family));
  print_product(page, best.scheme);
  page.heading(fmt::format("A trajectory of length {:g}", options.time));
  page.equation("steps:", fmt::format("{} of {:.6g}", best.steps,
                                      options.time / static_cast<double>(best.steps)));
  page.equation("work:", fmt::format("{:.10g}", best.work));
  page.equation(
      "variance:",
      page.decimal(best.variance, 3) +
          fmt::format(", of which {:.0f}% is an estimate for degree {}",
                      best.variance > 0 ? 100 * (1 - best.sampled_variance / best.variance) : 0,
                      best.degree + 2));
  page.equation("predicted acceptance:",
                fmt::format("{:.4f} +- {:.4f}", best.acceptance, best.acceptance_error));
  if (tuning.baseline) {
    page.heading("The best standard scheme at equal work");
    print_choices(page, {*tuning.baseline});
  }
  if (tuning.gain) page.equation("gain in variance:", fmt::format("{:.2f}", *tuning.gain));
  if (tuning.baseline_work) {
    page.paragraph(fmt::format("A standard scheme needs the work {:.10g} to reach the acceptance.",
                               *tuning.baseline_work));
  }
  if (tuning.choices.size() > 1) {
    page.heading("The best of each family");
    print_choices(page, tuning.choices);
  }
  page.heading("Notes");
  page.paragraph(
      fmt::format("This is numeric. It rests on {} samples, and on the leading terms of the shadow "
                  "Hamiltonian, "
                  "through degree {}. Confirm the acceptance with a run.",
                  tuning.samples, best.degree));
  for (const std::string& note : tuning.notes) page.paragraph(note);
}

Json to_json(const HmcTuning& tuning, const HmcOptions& options) {
  Json json = choice_json(tuning.choices.at(0), options);
  json["baseline"] = tuning.baseline ? choice_json(*tuning.baseline, options) : Json();
  json["gain"] = json_number(tuning.gain, 6);
  json["baseline_work"] = json_number(tuning.baseline_work);
  for (const HmcChoice& choice : tuning.choices) {
    json["choices"].push_back(choice_json(choice, options));
  }
  json["samples"] = tuning.samples;
  json["numeric"] = true;
  json["notes"] = tuning.notes;
  return json;
}

}  // namespace liestep::detail
