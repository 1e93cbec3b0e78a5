#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace liestep::detail {

/// The letters from U+03B1 on. Final sigma and omicron, which LaTeX lacks, are empty.
constexpr std::array<std::string_view, 25> greek_letters{
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta", "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "",     "pi",   "rho",   "",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",  "omega"};

/// Whether LaTeX has a letter of this name.
inline bool is_greek(std::string_view name) {
  constexpr std::array<std::string_view, 9> capitals{"Gamma", "Delta", "Theta", "Lambda", "Xi",
                                                     "Sigma", "Phi",   "Psi",   "Omega"};
  return !name.empty() &&
         (std::ranges::count(greek_letters, name) != 0 || std::ranges::count(capitals, name) != 0);
}

}  // namespace liestep::detail
