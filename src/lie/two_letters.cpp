// The free algebra of T and V, in the basis that the literature's names belong to. Each element is
// either needed for T = p^2/2 or vanishes there, and the needed ones come first, so that a name
// means the same in both algebras. docs/notation.md states the rule.
#include <algorithm>

#include "lie/algebras.hpp"
#include "lie/free_algebra.hpp"
#include "lie/quotient_algebra.hpp"
#include "lie/rkn_tree.hpp"

namespace liestep::detail {
namespace {

// [T,[V,[T,V]]] and [V,[T,[T,V]]] are the same element.
void respell(std::vector<std::string>& commutators, std::string_view from, std::string_view to) {
  for (std::string& letters : commutators) {
    if (letters.ends_with(from)) letters.replace(letters.size() - from.size(), from.size(), to);
  }
}

// As read from the innermost letter out.
void put_in_order(std::vector<std::string>& commutators) {
  respell(commutators, "TVTV", "VTTV");
  std::ranges::sort(commutators, [](const std::string& a, const std::string& b) {
    return std::lexicographical_compare(a.rbegin(), a.rend(), b.rbegin(), b.rend());
  });
  if (content_of(commutators[0]) == "TTTVVVV") std::swap(commutators[0], commutators[1]);
  if (commutators[0].size() <= 5) respell(commutators, "VTTV", "TVTV");  // as the paper has it
}

class TwoLetters final : public FreeAlgebra {
 public:
  using FreeAlgebra::FreeAlgebra;

 private:
  GradedBasis build(int degree) override {
    GradedBasis result{alphabet().lyndon_words(degree), {}};
    if (degree == 1) return {result.lyndon_words, {{"T", {{0, 1}}, {}}, {"V", {{1, 1}}, {}}}};
    auto spanning = spanning_commutators(degree);
    std::vector<BasisElement> vanishing;
    for (const auto& [content, places] : places_by_content(result.lyndon_words)) {
      std::vector<std::string>& commutators = spanning.at(content);
      put_in_order(commutators);
      std::vector<Combination> images;
      for (const std::string& letters : commutators) images.push_back(trees_.by_name(letters));
      std::vector<std::string> ordered;
      for (const size_t j : matrix_of(images).reduce()) ordered.push_back(commutators[j]);
      // Through the highest degree these are enough: no element has to be a sum.
      for (size_t j = 0; j < commutators.size(); ++j) {
        if (images[j].empty()) ordered.push_back(commutators[j]);
      }
      for (BasisElement& element : choose_commutators(result.lyndon_words, places, ordered)) {
        (trees_(element.letters).empty() ? vanishing : result.elements)
            .push_back(std::move(element));
      }
    }
    std::ranges::move(vanishing, std::back_inserter(result.elements));
    return result;
  }

  PoissonTrees trees_;
};

}  // namespace

AlgebraPointer make_free_algebra(const std::vector<std::string>& operators) {
  const Alphabet alphabet(operators);
  if (alphabet.is_binary()) return std::make_shared<TwoLetters>(alphabet);
  return std::make_shared<FreeAlgebra>(alphabet);
}

}  // namespace liestep::detail
