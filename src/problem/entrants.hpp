// The schemes of a comparison, ready to run.
#pragma once

#include "liestep/compare.hpp"
#include "problem/testbed.hpp"

namespace liestep::detail {

struct Entrant {
  std::string name;
  Scheme scheme;
  Stepping stepping;
};

/// Of the whole product, which must be of drifts and kicks without symbols.
Flows flows_of(const Scheme& scheme);
Entrant entrant_of(const Scheme& scheme);

/// Why the problem cannot run the scheme, whatever its symbols are; empty if it can.
std::string obstacle_to(const Scheme& scheme, const Testbed& testbed);

enum class Correctors { given_only, wherever_they_help };
/// Throws input_error, with the reason, for a scheme that the problem cannot run.
std::vector<Entrant> named_entrants(const std::vector<Scheme>& schemes, const Testbed& testbed,
                                    Correctors correctors);
/// Those that it cannot run go to `left_out`, with the reason.
std::vector<Entrant> catalogue_entrants(const Testbed& testbed, Correctors correctors,
                                        std::map<std::string, std::string>& left_out);

/// A short product of T and V, with decimals that hold all that a double does.
std::string decimal_product(const Scheme& scheme);
/// The scheme's processor as a scheme of its own.
Scheme processor_of(const Scheme& scheme);

}  // namespace liestep::detail
