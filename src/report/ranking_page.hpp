// What compare and tune found.
#pragma once

#include "liestep/tune.hpp"
#include "report/plot.hpp"
#include "report/sections.hpp"

namespace liestep::detail {

void print(Page& page, const Comparison& comparison, const RunOptions& options);
Json to_json(const Comparison& comparison);
std::string to_csv(const Comparison& comparison);
/// The best few schemes, from a quarter of their work to four times it.
Plot work_precision_plot(const Comparison& comparison);

void print(Page& page, const Tuning& tuning, const RunOptions& options);
Json to_json(const Tuning& tuning);

/// A file of starts, with all their digits.
std::string starts_csv(const std::vector<PhasePoint>& starts);

}  // namespace liestep::detail
