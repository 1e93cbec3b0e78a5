// The free algebra on any alphabet. The brackets of a generator with the elements of lower degrees
// span a degree, and its basis is those that do not depend on the ones before them.
#pragma once

#include <functional>

#include "lie/graded_algebra.hpp"

namespace liestep::detail {

class FreeAlgebra : public GradedAlgebra {
 public:
  using GradedAlgebra::GradedAlgebra;

 protected:
  /// The commutators that span a degree, by their content.
  std::map<std::string, std::vector<std::string>> spanning_commutators(int degree);

 private:
  GradedBasis build(int degree) override;
};

/// The places of some words, by their content.
std::map<std::string, std::vector<size_t>> places_by_content(const std::vector<std::string>& words);

/// The coefficient of a word in one of several Lie polynomials.
using CoefficientIn = std::function<long(const std::string& word, size_t polynomial)>;

/// Of `count` Lie polynomials that span one content, those that do not depend on earlier ones, each
/// with its coordinate. `places` are those of the content's Lyndon words.
std::vector<std::pair<size_t, SparseVector>> choose_basis(
    const std::vector<std::string>& lyndon_words, const std::vector<size_t>& places, size_t count,
    const CoefficientIn& coefficient);

/// The same for right-nested commutators.
std::vector<BasisElement> choose_commutators(const std::vector<std::string>& lyndon_words,
                                             const std::vector<size_t>& places,
                                             const std::vector<std::string>& commutators);

}  // namespace liestep::detail
