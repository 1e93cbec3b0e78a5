// How a text was read, which stands before any result from it.
#pragma once

#include "liestep/readings.hpp"
#include "report/sections.hpp"

namespace liestep::detail {

/// The product, if the scheme was pasted, and its notes.
void print_reading(Page& page, const Scheme& scheme);
void print(Page& page, const std::vector<JudgedReading>& readings);

/// Adds the keys `read_as` and `notes`, where there is something to say.
void add_reading(Json& result, const std::vector<Scheme>& schemes);
Json to_json(const std::vector<JudgedReading>& readings);

}  // namespace liestep::detail
