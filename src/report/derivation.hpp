// The page and the JSON of derive.
#pragma once

#include <fmt/format.h>

#include "report/sections.hpp"

namespace liestep::detail {

/// An optional part: what keeps it from being made is told in its place.
template <class Action>
void attempt(std::vector<std::string>& omissions, const std::string& part, const Action& action) {
  try {
    action();
  } catch (const error& problem) {
    omissions.push_back(fmt::format("No {}: {}.", part, problem.what()));
  }
}

/// Several are compared first.
void print(Page& page, const std::vector<Derivation>& derivations);
Json to_json(const std::vector<Derivation>& derivations);

}  // namespace liestep::detail
