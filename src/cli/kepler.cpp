#include <fmt/format.h>

#include "cli/output.hpp"
#include "math/symbols.hpp"
#include "report/kepler.hpp"
#include "scheme/factors.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep {
namespace {

std::vector<Orbit> orbits_of(const Arguments& arguments) {
  if (!arguments.has("--eccentricity")) {
    Orbit orbit;
    for (const auto& [option, vector] : {std::pair{"--q", &orbit.q}, {"--p", &orbit.p}}) {
      const std::vector<ex> parts = arguments.formulas(option, ',');
      if (arguments.has(option) && (parts.size() != 2 || !symbols_of(parts).empty())) {
        throw input_error(fmt::format("{} needs two numbers, X,Y", option));
      }
      std::ranges::copy(parts, vector->begin());
    }
    return {orbit};
  }
  if (arguments.has("--q") || arguments.has("--p")) {
    throw input_error("give --eccentricity, or --q and --p, but not both");
  }
  const bool range = arguments.text("--eccentricity").find(':') != std::string::npos;
  std::vector<ex> values = arguments.formulas("--eccentricity", range ? ':' : ',');
  if (range) {
    const ex count = values.size() == 3 ? values[2] : 11;
    if (values.size() > 3 || !count.info(GiNaC::info_flags::posint) || count < 2 || count > 10000) {
      throw input_error(
          "a range of eccentricities is LOW:HIGH or LOW:HIGH:COUNT, with a count from 2 to 10000");
    }
    const std::vector<ex> ends = std::exchange(values, {});
    for (int i = 0; i < count; ++i) {
      values.push_back(ends[0] + (ends[1] - ends[0]) * i / (count - 1));
    }
  }
  std::vector<Orbit> orbits;
  orbits.reserve(values.size());
  for (const ex& value : values) orbits.push_back(Orbit::with_eccentricity(value));
  return orbits;
}

int run_kepler(const Arguments& arguments) {
  const std::vector<Orbit> orbits = orbits_of(arguments);
  const std::vector<Scheme> schemes = arguments.schemes();
  KeplerOptions options;
  options.steps = arguments.integer("--steps").value_or(options.steps);
  options.samples =
      arguments.integer("--samples").value_or(std::max(1L, std::min(options.steps, 10000L)));
  const bool curves =
      orbits.size() == 1 && (arguments.has("--plot") || arguments.format() == "csv");
  if (!curves) options.samples = 1;
  const Progress progress = terminal_progress();
  std::vector<KeplerResult> results;
  const auto work = arguments.integer("--work");
  if (work && arguments.has("--steps")) throw input_error("give --steps or --work, but not both");
  for (const Scheme& scheme : schemes) {
    if (work) {
      options.steps = *work / std::max(1, cost_of(require_stages(scheme, "--work")).total());
    }
    for (const Orbit& orbit : orbits) {
      if (progress) {
        progress("orbits", static_cast<double>(results.size()) /
                               static_cast<double>(schemes.size() * orbits.size()));
      }
      KeplerResult result{title_of(scheme),
                          orbit.eccentricity(),
                          precession_limit(scheme, orbit),
                          {},
                          options.steps};
      const bool numeric = scheme.symbols().empty() && is_constant(result.eccentricity);
      if (numeric || work || arguments.has("--plot") || arguments.format() == "csv") {
        result.run = kepler(scheme, orbit, options);
      }
      results.push_back(result);
    }
  }
  if (arguments.has("--plot")) {
    deliver_plot(
        arguments,
        kepler_plot(results, curves, arguments.choice("--curve", {"precession", "energy"}) == 0));
  }
  if (arguments.format() == "csv") {
    deliver(arguments, to_csv(results, curves));
  } else {
    deliver(
        arguments,
        [&](Page& page) {
          work ? print_worst(page, results, orbits.size(), *work) : print(page, results);
        },
        [&] { return to_json(results); });
  }
  return 0;
}

}  // namespace

Command kepler_command() {
  return {
      "kepler",
      "Precession and energy error on a Kepler orbit, by integration and in closed form",
      "SCHEME...",
      std::vector<Option>{
          {"--q", "X,Y", "The starting position (10,0)"},
          {"--p", "X,Y", "The starting momentum (0,1/10)"},
          {"--eccentricity", "E",
           "Start at (10,0) on this orbit; also a symbol, a list A,B or a range LOW:HIGH:COUNT"},
          {"--steps", "N", "The steps in a period (5000)"},
          {"--work", "N", "Instead: equal work for all, N forces with a gradient counted as two"},
          {"--samples", "N", "The most points of a curve along the orbit (10000)"},
          {"--curve", "precession|energy", "What a plot shows (precession)"}} +
          plot_options(),
      {"csv"},
      {"kepler chin-4c blanes-moan-s6 --eccentricity 0.9", "kepler chin-4c --eccentricity e"},
      run_kepler};
}

}  // namespace liestep
