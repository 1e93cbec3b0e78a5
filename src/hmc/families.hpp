// The schemes that are tried for HMC.
#pragma once

#include "liestep/scheme.hpp"

namespace liestep::detail {

/// The family with one symbol less for each operator whose weights had yet to add up to 1. Throws
/// input_error unless it is real and symmetric, as HMC needs.
Scheme family_for_hmc(const Scheme& written);

/// Values of the weights' symbols that make the family this scheme, if it has the same stages.
std::optional<std::vector<double>> weights_like(const Scheme& family, const Scheme& member);

/// Each has a time scale for each potential, whose places in `operators` are given from the
/// outermost on. The standard schemes have symbols only for their inner counts.
std::vector<Scheme> usual_families(const std::vector<std::string>& operators,
                                   const std::vector<size_t>& nesting);
std::vector<Scheme> standard_schemes(const std::vector<std::string>& operators,
                                     const std::vector<size_t>& nesting);

}  // namespace liestep::detail
