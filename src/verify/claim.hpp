#pragma once

#include "liestep/solve.hpp"
#include "liestep/verify.hpp"
#include "verify/vocabulary.hpp"

namespace liestep {

Claim decide_claim(const Source& source, Span span, ClaimVocabulary& vocabulary);

/// Reads "A = B, C = D", perhaps followed by "for x, y", and solves it.
Solutions solve_listed(const Source& source, Span span, ClaimVocabulary& vocabulary);

}  // namespace liestep
