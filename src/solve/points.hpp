// The zeros of an ideal that has finitely many, as polynomials in one algebraic number.
#pragma once

#include "math/groebner.hpp"
#include "math/roots.hpp"

namespace liestep::detail {

/// For a Gröbner basis in just these variables.
bool has_finitely_many_zeros(const std::vector<Polynomial>& basis,
                             const std::vector<int>& variables);

/// There is one zero for each root of each factor, and the last variable is that root if it can be.
struct Points {
  std::vector<Univariate> factors;
  /// For each variable, its polynomial in the root, from the constant term up.
  std::vector<std::vector<Rational>> coordinates;
  bool root_is_last_variable = false;
};

Points find_points(std::vector<Polynomial> basis, const std::vector<int>& variables,
                   Budget& budget);

}  // namespace liestep::detail
