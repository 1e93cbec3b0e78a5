#include "report/derivation.hpp"

#include <fmt/format.h>

#include "base/wording.hpp"
#include "math/symbols.hpp"
#include "report/kepler.hpp"
#include "scheme/factors.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep::detail {
namespace {

constexpr int shown_digits = 12;

bool can_run(const Derivation& d) {
  return d.consistent && d.scheme.symbols().empty() && d.report.forces &&
         d.scheme.operators().size() == 2 && !is_complex(d.scheme);
}

template <class MakePlot>
void add_figure(Page& page, const Text& caption, const MakePlot& make) {
  if (page.kind() != Page::Kind::html) return;
  std::vector<std::string> omissions;
  attempt(omissions, "plot", [&] { page.figure(to_svg(make()), caption); });
  for (const std::string& omission : omissions) page.paragraph(omission);
}

// The leading frequency error along the one symbol that is left, after correction if that leaves
// one.
void add_family_figure(Page& page, const Derivation& d) {
  const bool corrected = d.scheme.symbols().size() == 2 && d.solutions &&
                         d.solutions->solutions.size() == 1 &&
                         d.solutions->solutions[0].constraints.empty();
  const Scheme family = corrected ? member_of(d.scheme, d.solutions->solutions[0]) : d.scheme;
  if (page.kind() != Page::Kind::html || !d.consistent || family.symbols().size() != 1) return;
  const ex variable = family.symbols()[0];
  const std::vector<ex> series = oscillator(family, d.goal).frequency;
  const auto leading =
      std::ranges::find_if(series, [&](const ex& term) { return term.has(variable); });
  if (leading == series.end()) return;
  const std::string label = fmt::format("omega_{}", leading - series.begin());
  add_figure(page,
             page.name(label) + (corrected ? " of the correctable members" : "") +
                 ". Dashed lines are poles.",
             [&] {
               const SpecialPoints points = special_points(*leading, variable);
               return family_plot(label, *leading, points, interesting_range(family, points));
             });
}

// From the algebra that asks least to the one that asks most, so that each condition stands once.
void print_conditions(Page& page, const Derivation& d) {
  if (d.conditions.empty()) return;
  page.heading(fmt::format("What must vanish for order {}{}", d.goal,
                           d.consistent ? " with a corrector" : ""));
  std::vector<ex> before;
  for (const Algebra algebra :
       {Algebra::harmonic, Algebra::rkn, Algebra::free, Algebra::symmetric, Algebra::adjoint}) {
    if (!d.conditions.contains(algebra)) continue;
    Conditions rest = d.conditions.at(algebra);
    std::vector<ex> all;
    for (const Condition& condition : rest.conditions) all.push_back(condition.expression);
    const bool adds = !before.empty() && std::ranges::all_of(before, [&](const ex& known) {
      return contains(all, known);
    });
    if (adds) {
      std::erase_if(rest.conditions,
                    [&](const Condition& c) { return contains(before, c.expression); });
    }
    const char* summary = !adds                     ? (all.empty() ? ": nothing more." : ":")
                          : rest.conditions.empty() ? ": the same."
                                                    : ", the above and:";
    page.paragraph(fmt::format("In the {} algebra{}", to_string(algebra), summary));
    if (!rest.conditions.empty()) print(page, rest);
    before = all;
  }
}

void print_one(Page& page, const Derivation& d) {
  print(page, d.scheme);
  page.heading(
      fmt::format("Error coefficients through degree {}", d.series[d.series.size() - 1].degree));
  print(page, d.series, Labels::names);
  const Order& order = d.report.order.at(d.algebra);
  page.heading(
      "Order " + describe(order) +
      (order.digits ? fmt::format(", to {} digits", *order.digits) : "") +
      (d.consistent || d.scheme.symbols().empty() ? "" : ", for general values of the symbols"));
  print_orders(page, d.report);
  for (const std::string& note : d.report.notes) page.paragraph(note);
  if (const auto range = forward_range(d.scheme)) {
    page.paragraph("Forward for " + describe(page, *range, 6) + ".");
  }
  print_conditions(page, d);
  if (d.solutions) {
    page.heading(!d.consistent ? fmt::format("Members of order {}", d.goal)
                 : d.solved_in == Algebra::harmonic
                     ? fmt::format("Correctable to order {} on the oscillator", d.goal)
                     : fmt::format("Correctable to order {} in the {} algebra", d.goal,
                                   to_string(d.solved_in)));
    print(page, *d.solutions, shown_digits);
  }
  if (d.oscillator) {
    page.heading("The oscillator's frequency error");
    print_frequency(page, *d.oscillator);
    add_family_figure(page, d);
  }
  if (can_run(d)) {
    add_figure(page, "The exact frequency error of the oscillator.",
               [&] { return frequency_plot({d.scheme}); });
    add_figure(
        page,
        "The rotation of the Laplace-Runge-Lenz vector on a Kepler orbit of eccentricity 0.9.",
        [&] {
          Plot plot = kepler_plot({{title_of(d.scheme), 0, 0, kepler(d.scheme, {})}},
                                  Abscissa::time, KeplerCurve::precession);
          plot.x_range = {0.48, 0.52};
          return plot;
        });
  }
  if (!d.omissions.empty()) page.heading("Left out");
  for (const std::string& omission : d.omissions) page.paragraph(omission);
  if (!d.stepper) return;
  page.heading("Stepper");
  for (const std::string& warning : d.stepper->warnings) {
    page.paragraph("Warning: " + warning + ".");
  }
  if (page.kind() == Page::Kind::html) return page.code(d.stepper->source);
  page.paragraph(d.stepper_file.empty()
                     ? worded("--out DIR writes it in C++; emit has other languages.")
                     : "Wrote " + d.stepper_file);
}

void print_comparison(Page& page, const std::vector<Derivation>& all) {
  page.title("Comparison");
  std::vector<Page::Row> rows{{"scheme", "order", "with a corrector", "forces", "gradients",
                               "error norm", "efficiency", "stability limit"}};
  std::vector<Scheme> runnable;
  for (const Derivation& d : all) {
    const CheckReport& report = d.report;
    rows.push_back({title_of(d.scheme), describe(report.order.at(d.algebra)),
                    describe(report.effective_order.at(d.algebra)), cell(report.forces),
                    cell(report.gradients), cell(page, report.error_norm),
                    cell(page, report.efficiency),
                    report.stability_limit ? page.decimal(report.stability_limit->value, 4) : ""});
    if (can_run(d)) runnable.push_back(d.scheme);
  }
  page.table(rows);
  if (runnable.empty()) return;
  add_figure(page, "Work and precision on a Kepler orbit of eccentricity 0.5, without correctors.",
             [&] { return work_precision_plot(runnable, Orbit::with_eccentricity(ex(1) / 2)); });
}

Json one_json(const Derivation& d) {
  Json result = to_json(d.scheme);
  result["expand"] = to_json(d.series);
  result["check"] = to_json(d.report);
  result["conditions"] = d.conditions.empty() ? Json() : to_json(d.conditions.at(d.algebra));
  for (const auto& [algebra, conditions] : d.conditions) {
    result["conditions"][d.consistent ? "effective_order" : "order"] = d.goal;
    result["conditions"]["algebras"][to_string(algebra)] = to_json(conditions);
  }
  result["solve"] = d.solutions ? to_json(d.scheme, *d.solutions, 20) : Json();
  result["oscillator"] = d.oscillator ? to_json(*d.oscillator, d.report.stability_limit) : Json();
  result["emit"] = d.stepper
                       ? Json{{"name", d.stepper->name},
                              {"file", d.stepper_file.empty() ? Json() : Json(d.stepper_file)},
                              {"warnings", d.stepper->warnings}}
                       : Json();
  result["omissions"] = d.omissions;
  return result;
}

}  // namespace

void print(Page& page, const std::vector<Derivation>& derivations) {
  if (derivations.size() > 1) print_comparison(page, derivations);
  for (const Derivation& d : derivations) print_one(page, d);
}

Json to_json(const std::vector<Derivation>& derivations) {
  if (derivations.size() == 1) return one_json(derivations[0]);
  Json list = Json::array();
  for (const Derivation& d : derivations) list.push_back(one_json(d));
  return {{"schemes", list}};
}

}  // namespace liestep::detail
