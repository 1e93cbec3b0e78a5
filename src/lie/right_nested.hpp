// The default basis. docs/notation.md states the rule that chooses it.
#pragma once

#include <string>
#include <vector>

#include "lie/word.hpp"
#include "liestep/expand.hpp"
#include "math/integer.hpp"

namespace liestep {

/// Pairs of a place and a weight.
using SparseVector = std::vector<std::pair<size_t, Rational>>;

struct RightNestedElement {
  std::string letters;
  /// The element's coefficient in a Lie polynomial, from the coefficients of the Lyndon words.
  SparseVector coordinate;
};

/// One degree of an algebra.
struct RightNestedBasis {
  std::vector<Word> lyndon_words;
  std::vector<RightNestedElement> elements;

  /// The coordinates of any right-nested commutator of this degree.
  SparseVector coordinates(const std::string& letters) const;
  std::string bracket(size_t element) const { return right_nested_text(elements[element].letters); }
};

/// Built when first asked for, and kept. Throws limit_error above limits::right_nested_degree.
const RightNestedBasis& right_nested_basis(Algebra algebra, int degree);
void check_right_nested_degree(int degree);

}  // namespace liestep
