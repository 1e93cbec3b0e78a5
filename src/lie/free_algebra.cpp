#include "lie/free_algebra.hpp"

#include <algorithm>

#include "math/matrix.hpp"

namespace liestep::detail {

std::map<std::string, std::vector<size_t>> places_by_content(
    const std::vector<std::string>& words) {
  std::map<std::string, std::vector<size_t>> places;
  for (size_t i = 0; i < words.size(); ++i) places[content_of(words[i])].push_back(i);
  return places;
}

std::vector<std::pair<size_t, SparseVector>> choose_basis(
    const std::vector<std::string>& lyndon_words, const std::vector<size_t>& places, size_t count,
    const CoefficientIn& coefficient) {
  Matrix all(places.size(), count);
  for (size_t i = 0; i < places.size(); ++i) {
    for (size_t j = 0; j < count; ++j) all.set(i, j, coefficient(lyndon_words[places[i]], j));
  }
  const std::vector<size_t> chosen = Matrix(all).reduce();
  if (chosen.size() != places.size()) throw std::logic_error("a basis is incomplete");
  Matrix square(places.size(), places.size());
  for (size_t i = 0; i < places.size(); ++i) {
    for (size_t j = 0; j < places.size(); ++j) square.set(i, j, all(i, chosen[j]));
  }
  const Matrix coordinates = square.inverse();
  std::vector<std::pair<size_t, SparseVector>> result;
  for (size_t j = 0; j < chosen.size(); ++j) {
    SparseVector& row = result.emplace_back(chosen[j], SparseVector()).second;
    for (size_t i = 0; i < places.size(); ++i) {
      Rational weight = coordinates(j, i);
      if (!weight.is_zero()) row.emplace_back(places[i], std::move(weight));
    }
  }
  return result;
}

std::vector<BasisElement> choose_commutators(const std::vector<std::string>& lyndon_words,
                                             const std::vector<size_t>& places,
                                             const std::vector<std::string>& commutators) {
  const auto coefficient = [&](const std::string& word, size_t j) {
    return coefficient_in_commutator(word, commutators[j]);
  };
  std::vector<BasisElement> elements;
  for (auto& [j, row] : choose_basis(lyndon_words, places, commutators.size(), coefficient)) {
    elements.push_back({commutators[j], std::move(row), {}});
  }
  return elements;
}

std::map<std::string, std::vector<std::string>> FreeAlgebra::spanning_commutators(int degree) {
  std::map<std::string, std::vector<std::string>> commutators;
  for (const char letter : alphabet().letters()) {
    const std::string outer(1, letter);
    const int rest = degree - alphabet().weight(letter);
    if (rest == 0) commutators[outer].push_back(outer);
    if (rest <= 0) continue;
    for (const BasisElement& inner : basis(rest).elements) {
      const std::string letters = outer + inner.letters;
      if (is_standard_commutator(letters)) commutators[content_of(letters)].push_back(letters);
    }
  }
  return commutators;
}

GradedBasis FreeAlgebra::build(int degree) {
  GradedBasis result{alphabet().lyndon_words(degree), {}};
  const auto commutators = spanning_commutators(degree);
  for (const auto& [content, places] : places_by_content(result.lyndon_words)) {
    std::ranges::move(choose_commutators(result.lyndon_words, places, commutators.at(content)),
                      std::back_inserter(result.elements));
  }
  std::ranges::sort(result.elements, {}, &BasisElement::letters);
  return result;
}

}  // namespace liestep::detail
