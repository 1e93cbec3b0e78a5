// Right-nested commutators. The letters TTV name [T,[T,V]].
#pragma once

#include <map>
#include <string>

namespace liestep::detail {

/// Words, or commutators, with their coefficients.
using Combination = std::map<std::string, long>;

/// "TTV" gives "[T,[T,V]]".
std::string right_nested_text(std::string_view letters);
/// Whether the last two letters rise. Any other commutator is zero, or minus such a one.
bool is_standard_commutator(std::string_view letters);

/// a b - b a, for two sums of words.
Combination commutator_of_words(const Combination& a, const Combination& b);
/// The words of a commutator.
Combination expand_commutator(std::string_view letters);
/// The coefficient of one word in expand_commutator, without the others.
long coefficient_in_commutator(std::string_view word, std::string_view commutator);
/// [a, b] of two commutators, as standard commutators.
Combination commute(const std::string& a, const std::string& b);

}  // namespace liestep::detail
