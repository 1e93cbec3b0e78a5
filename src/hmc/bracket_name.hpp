// The names of sampled Poisson brackets: {T,{T,V1}}, e_TTV1, TTV1, and S for V as on the lattice.
// Only odd degrees are used, where a bracket and its commutator have the same sign.
#pragma once

#include <functional>

#include "formula/source.hpp"
#include "lie/commutator.hpp"

namespace liestep::detail {

/// "V2" for V2, S2, V_2 or S_{2}, and "V" for V or S; any other name is left as it is.
std::string potential_name(std::string_view written);

/// Whether the text is meant for a bracket, rightly or not.
bool looks_like_bracket(std::string_view text);

/// The bracket as a sum of right-nested ones. `letter` gives the letter for a potential_name.
Combination parse_bracket(const Source& source, Span name,
                          const std::function<char(const std::string&)>& letter);

/// The potentials that the names have, in the order of their numbers.
std::vector<std::string> potentials_in(const std::vector<std::string>& names);

}  // namespace liestep::detail
