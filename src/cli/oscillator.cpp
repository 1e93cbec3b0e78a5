#include <fmt/format.h>

#include "cli/output.hpp"
#include "math/symbols.hpp"
#include "models/quantities.hpp"
#include "models/stability.hpp"

namespace liestep {
namespace {

// A quantity as a function of the one symbol that is left.
struct Study {
  std::string label;
  ex formula;
  std::optional<SpecialPoints> points;
};

Study study(const Scheme& scheme, const std::string& text, const GiNaC::exmap& start) {
  Study result{text, substitute(quantity(scheme, text), start), {}};
  const std::vector<ex> symbols = parameters_of(result.formula);
  if (symbols.size() == 1) result.points = special_points(result.formula, symbols[0]);
  return result;
}

Plot plot_of(const Arguments& arguments, const Scheme& scheme, const std::vector<Study>& studies) {
  if (studies.empty() && scheme.symbols().empty()) return frequency_plot({scheme});
  if (studies.size() != 1 || !studies[0].points) {
    throw input_error(
        "a plot needs a scheme without symbols, or one --quantity that depends on one symbol");
  }
  const SpecialPoints& points = studies[0].points.value();
  return family_plot(studies[0].label, studies[0].formula, points,
                     arguments.range("--range").value_or(interesting_range(scheme, points)));
}

int run_oscillator(Arguments arguments) {
  const GiNaC::exmap start = arguments.take_settings({symbol("q0"), symbol("p0")});
  Scheme scheme = arguments.scheme();
  if (arguments.has("--where")) {
    SolveOptions options;
    options.where = arguments.all("--where");
    options.unknowns = arguments.names("--for");
    scheme = scheme.with(only_solution(solve(scheme, options)).values);
  }
  const int digits = arguments.integer("--digits").value_or(20);
  std::vector<Study> studies;
  for (const std::string& text : arguments.all("--quantity")) {
    studies.push_back(study(scheme, text, start));
  }
  const auto through = arguments.integer("--through");
  Oscillator result = oscillator(
      scheme, through ? *through : std::max(6, order_of(scheme, Algebra::harmonic).value));
  for (ex& term : result.energy) term = simplify(substitute(term, start));
  const auto limit = stability_limit(scheme);
  std::vector<std::string> notes;
  if (limit) add_notes_on_gaps(*limit, notes);
  const auto range = forward_range(scheme);
  if (arguments.has("--plot")) deliver_plot(arguments, plot_of(arguments, scheme, studies));

  const auto print_page = [&](Page& page) {
    if (studies.empty() || arguments.has("--through")) {
      print(page, result, start.contains(symbol("q0")));
    }
    if (limit) {
      page.heading("The stability limit: " + page.math("omega*h ", "\\omega h ") +
                   describe(page, *limit));
      for (const std::string& note : notes) page.paragraph(note);
    }
    for (const Study& each : studies) {
      page.heading(each.label + ", for omega = 1");
      page.equation("", page.equals(each.formula, digits));
      if (each.points) print(page, *each.points, digits);
    }
    if (range) page.heading("Forward for " + describe(page, *range, digits));
  };
  deliver(arguments, print_page, [&] {
    Json json = to_json(result, limit);
    json["notes"] = notes;
    json["forward_range"] = range ? to_json(*range) : Json();
    for (const Study& each : studies) {
      json["quantities"].push_back(
          {{"quantity", each.label}, {"formula", json_formula(each.formula)}});
      if (each.points) json["quantities"].back().update(to_json(*each.points, digits));
    }
    return json;
  });
  return 0;
}

}  // namespace

Command oscillator_command() {
  return {"oscillator",
          "Mass, spring, frequency error and energy error on the harmonic oscillator",
          "SCHEME",
          std::vector<Option>{
              {"--through", "N", "The highest power of h (6, or the order)"},
              {"--where", "A=B", "First narrow the family to the one solution of these equations",
               true},
              {"--for", "A,B", "The symbols that --where is solved for (all)", true},
              {"--quantity", "EXPR",
               "Show this; if it has one symbol, with its zeros, poles and extrema", true},
              {"--digits", "D", "The digits of those points (20)"}} +
              plot_options(),
          {},
          {"oscillator gradient-leapfrog --through 4",
           "oscillator takahashi-imada --through 10 --set p0=0",
           "oscillator chin-4acb --where e_TTVTV=e_VTVTV --for alpha --quantity omega_6"},
          run_oscillator};
}

}  // namespace liestep
