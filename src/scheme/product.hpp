// Products: "T(1/2) V(1, alpha) T(1/2)", "exp(h*T) exp(h*V)" and patterns.
#pragma once

#include "liestep/scheme.hpp"
#include "scheme/parser.hpp"

namespace liestep {

std::vector<Factor> parse_product(const Source& source, Span span, Vocabulary& vocabulary);

/// Whether the text begins with a factor.
bool starts_product(std::string_view text);

bool is_pattern(std::string_view text);
/// "BAB" gives "V(v1) T(t1) V(v1)".
std::string pattern_product(std::string_view pattern);

/// Appends S(w) = T(w/2) V(w) T(w/2).
void append_leapfrog(std::vector<Factor>& factors, const ex& weight);

}  // namespace liestep
