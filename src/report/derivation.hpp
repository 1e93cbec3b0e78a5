// All that derive shows of a scheme.
#pragma once

#include "report/sections.hpp"

namespace liestep {

struct Derivation {
  Scheme scheme;
  Algebra algebra;
  LieSeries series;
  CheckReport report;
  /// The next order. If the weights do not add up to 1 it is a plain order, else an effective one.
  int goal = 0;
  bool consistent = true;
  /// Empty if the order is too high for them to be worth a page.
  std::map<Algebra, Conditions> conditions;
  /// For a family: its members that reach the goal, on the oscillator if it is consistent.
  std::optional<Solutions> solutions;
  std::optional<Oscillator> oscillator;
  std::optional<Emitted> stepper;
  /// Why a part is missing.
  std::vector<std::string> omissions;
  std::string stepper_file;
};

Derivation derive(const Scheme& scheme, Algebra algebra, int degree, const std::string& command);

/// Several are compared first.
void print(Page& page, const std::vector<Derivation>& derivations);
Json to_json(const std::vector<Derivation>& derivations);

}  // namespace liestep
