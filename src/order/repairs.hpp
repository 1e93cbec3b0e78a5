// The usual faults of a published table.
#pragma once

#include "liestep/check.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {

/// Appends the faults that would each explain why the scheme misses this order, as they are found.
void find_repairs(const Scheme& scheme, Algebra algebra, int order, std::vector<Repair>& repairs);

/// Other steps for a scheme, and what was changed.
struct Guess {
  std::string description;
  Steps steps;
};

/// For steps that have M or M*: one of them exchanged with its adjoint, or all, or as many as
/// make them take turns.
std::vector<Guess> adjoint_guesses(const Steps& steps);
/// For Yoshida's triple jump or Suzuki's five steps, once or within each other: other exponents in
/// their weights. `values` are those of the decimals' symbols.
std::vector<Guess> exponent_guesses(const Steps& steps, const GiNaC::exmap& values);

}  // namespace liestep::detail
