#pragma once

#include "base/work.hpp"
#include "liestep/solve.hpp"
#include "liestep/verify.hpp"
#include "verify/vocabulary.hpp"

namespace liestep::detail {

constexpr std::array equals_signs{"==", "=", "≈", "\\approx", "\\simeq"};

/// Each statement has a budget of its own.
Task claim_task();

Claim decide_claim(const Source& source, Span span, ClaimVocabulary& vocabulary);

/// Reads "A = B, C = D", perhaps followed by "for x, y", and solves it.
Solutions solve_listed(const Source& source, Span span, ClaimVocabulary& vocabulary);

}  // namespace liestep::detail
