#include "lie/quotient_algebra.hpp"

#include "lie/free_algebra.hpp"

namespace liestep::detail {

Matrix matrix_of(const std::vector<Combination>& columns) {
  std::map<std::string_view, size_t> rows;
  for (const Combination& column : columns) {
    for (const auto& entry : column) rows.emplace(entry.first, rows.size());
  }
  Matrix matrix(rows.size(), columns.size());
  for (size_t j = 0; j < columns.size(); ++j) {
    for (const auto& [name, coefficient] : columns[j]) matrix.set(rows.at(name), j, coefficient);
  }
  return matrix;
}

GradedBasis QuotientAlgebra::build(int degree) {
  const GradedBasis& free = free_->basis(degree);
  std::vector<std::string> commutators;
  std::vector<Combination> images;
  std::vector<const BasisElement*> alive;
  for (const BasisElement& element : free.elements) {
    Combination own = image(element.letters);
    if (own.empty()) continue;
    commutators.push_back(element.letters);
    images.push_back(std::move(own));
    alive.push_back(&element);
  }
  std::map<size_t, BasisElement> kept;  // in the free basis's order
  for (const auto& [content, places] : places_by_content(commutators)) {
    std::vector<Combination> columns;
    for (const size_t place : places) columns.push_back(std::move(images[place]));
    // In reduced form, row r says how much of the r-th pivot each element is.
    Matrix shares = matrix_of(columns);
    const std::vector<size_t> pivots = shares.reduce();
    for (size_t r = 0; r < pivots.size(); ++r) {
      BasisElement& element = kept[places[pivots[r]]];
      element.letters = commutators[places[pivots[r]]];
      std::map<size_t, Rational> coordinate;
      for (size_t j = 0; j < places.size(); ++j) {
        const Rational share = shares(r, j);
        if (share.is_zero()) continue;
        const BasisElement* other = alive[places[j]];
        element.projection.emplace_back(other - free.elements.data(), share);
        for (const auto& [word, weight] : other->coordinate) coordinate[word] += weight * share;
      }
      element.coordinate = to_sparse(coordinate);
    }
  }
  GradedBasis result{free.lyndon_words, {}};
  for (auto& entry : kept) result.elements.push_back(std::move(entry.second));
  return result;
}

}  // namespace liestep::detail
