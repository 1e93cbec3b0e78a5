// Patterns, which are products with a symbol for each weight: BAB, (AB)^14A, S^19 and M^12.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace liestep::detail {

/// Whether the text has only the letters A, B and C.
bool is_plain_pattern(std::string_view text);
/// Whether it is that, or a pattern with a count.
bool is_pattern(std::string_view text);

/// "BAB" gives "V(v1) T(t1) V(v1)". With more than two operators a pattern is made of their names.
/// None if the text is no pattern. Throws limit_error if it is too long.
std::optional<std::string> pattern_product(std::string_view text,
                                           const std::vector<std::string>& operators = {});

}  // namespace liestep::detail
