// Products: "T(1/2) V(1, alpha) T(1/2)", "exp(h*T) exp(h*V)" and patterns.
#pragma once

#include "formula/parser.hpp"
#include "liestep/scheme.hpp"

namespace liestep {

/// S(w) stays one stage, {{"S", w}}, so that it can be the centre of a mirrored product.
std::vector<Factor> parse_product(const Source& source, Span span, Vocabulary& vocabulary);

/// Takes a sign that stands between two factors, if one comes next.
bool accept_times(Scanner& in);
/// Takes exp, \exp, e^ or {\rm e}^, if one comes next.
bool accept_exponential(Scanner& in);

/// Whether a product's exponents call the operators A and B.
bool has_operators_a_and_b(std::string_view product);

/// Whether the text begins with a factor.
bool starts_product(std::string_view text);

bool is_pattern(std::string_view text);
/// "BAB" gives "V(v1) T(t1) V(v1)".
std::string pattern_product(std::string_view pattern);

}  // namespace liestep
