// A tuning for HMC on a page and as JSON.
#pragma once

#include "liestep/hmc.hpp"
#include "report/sections.hpp"

namespace liestep::detail {

void print(Page& page, const HmcTuning& tuning, const HmcOptions& options);
Json to_json(const HmcTuning& tuning, const HmcOptions& options);

}  // namespace liestep::detail
