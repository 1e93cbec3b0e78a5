// Kepler runs of several schemes on several orbits.
#pragma once

#include "report/plot.hpp"
#include "report/sections.hpp"

namespace liestep {

struct KeplerResult {
  std::string scheme;
  ex eccentricity;
  ex limit;
  /// None where there are symbols.
  std::optional<KeplerRun> run;
  long steps = 0;
};

void print(Page& page, const std::vector<KeplerResult>& results);
/// For runs of equal work: the worst of each scheme, not divided by h^order.
void print_worst(Page& page, const std::vector<KeplerResult>& results, size_t orbits, int work);
Json to_json(const std::vector<KeplerResult>& results);
/// Along the orbit, or else against the eccentricity. Every result must have its run.
std::string to_csv(const std::vector<KeplerResult>& results, bool along_orbit);
Plot kepler_plot(const std::vector<KeplerResult>& results, bool along_orbit, bool precession);

}  // namespace liestep
