#include "lie/right_nested.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "base/limits.hpp"
#include "base/wording.hpp"
#include "formula/source.hpp"
#include "lie/rkn_tree.hpp"
#include "lie/sl2.hpp"
#include "math/matrix.hpp"

namespace liestep {
namespace {

struct Degree {
  RightNestedBasis free;
  RightNestedBasis rkn;
  RightNestedBasis harmonic;
};

const Degree& basis_of_degree(int degree);

SparseVector to_sparse(const std::map<size_t, Rational>& entries) {
  SparseVector result;
  for (const auto& [place, weight] : entries) {
    if (!weight.is_zero()) result.emplace_back(place, weight);
  }
  return result;
}

// T or V in front of each element one degree down, ordered as read from the innermost letter out.
std::vector<std::string> candidates(int degree, int count_v) {
  std::vector<std::string> words;
  for (const RightNestedElement& inner : basis_of_degree(degree - 1).free.elements) {
    for (const char* letter : {"T", "V"}) {
      std::string word = letter + inner.letters;
      if (word.ends_with("TVTV")) word.replace(word.size() - 4, 4, "VTTV");  // the same element
      if (word.ends_with("TV") && to_word(word).count_v() == count_v) words.push_back(word);
    }
  }
  std::ranges::sort(words, [](const std::string& a, const std::string& b) {
    return std::lexicographical_compare(a.rbegin(), a.rend(), b.rbegin(), b.rend());
  });
  if (degree == 7 && count_v == 4) std::swap(words[0], words[1]);  // as docs/notation.md lists them
  if (degree <= 5) {                                               // the paper's spelling
    for (std::string& word : words) {
      if (word.ends_with("VTTV")) word.replace(word.size() - 4, 4, "TVTV");
    }
  }
  return words;
}

// A column for each word: its Poisson bracket as a vector of trees.
Matrix tree_matrix(const std::vector<std::string>& words) {
  std::map<std::string, size_t> rows;
  for (const std::string& word : words) {
    for (const auto& entry : poisson_bracket_trees(word)) rows.emplace(entry.first, rows.size());
  }
  Matrix matrix(rows.size(), words.size());
  for (size_t j = 0; j < words.size(); ++j) {
    for (const auto& [name, term] : poisson_bracket_trees(words[j])) {
      matrix.set(rows.at(name), j, term.coefficient);
    }
  }
  return matrix;
}

// A column for each chosen word: the coefficients of the Lyndon words in its commutator.
Matrix word_matrix(const std::vector<Word>& lyndon, const std::vector<std::string>& words,
                   const std::vector<size_t>& chosen) {
  Matrix matrix(lyndon.size(), chosen.size());
  for (size_t j = 0; j < chosen.size(); ++j) {
    const Word commutator = to_word(words[chosen[j]]);
    for (size_t i = 0; i < lyndon.size(); ++i) {
      matrix.set(i, j, coefficient_in_commutator(lyndon[i], commutator));
    }
  }
  return matrix;
}

// Adds the elements with so many V's to `rkn`, and to `rest` if they are only in the free algebra.
void add_bidegree(int degree, int count_v, RightNestedBasis& rkn,
                  std::vector<RightNestedElement>& rest) {
  std::vector<size_t> places;
  std::vector<Word> lyndon;
  for (size_t i = 0; i < rkn.lyndon_words.size(); ++i) {
    if (rkn.lyndon_words[i].count_v() != count_v) continue;
    places.push_back(i);
    lyndon.push_back(rkn.lyndon_words[i]);
  }
  const std::vector<std::string> words = candidates(degree, count_v);
  const std::vector<size_t> pivots = tree_matrix(words).reduce();

  // First those that rkn needs, then those that vanish there. Through the highest degree that is
  // allowed, these are enough: no element has to be a sum.
  std::vector<size_t> order = pivots;
  for (size_t j = 0; j < words.size(); ++j) {
    if (poisson_bracket_trees(words[j]).empty()) order.push_back(j);
  }
  std::vector<size_t> chosen;
  for (const size_t j : word_matrix(lyndon, words, order).reduce()) chosen.push_back(order[j]);
  if (chosen.size() != lyndon.size()) {
    throw std::logic_error("the right-nested basis is incomplete");
  }

  const Matrix coordinates = word_matrix(lyndon, words, chosen).inverse();
  for (size_t j = 0; j < chosen.size(); ++j) {
    std::map<size_t, Rational> row;
    for (size_t i = 0; i < places.size(); ++i) row[places[i]] = coordinates(j, i);
    (j < pivots.size() ? rkn.elements : rest).push_back({words[chosen[j]], to_sparse(row)});
  }
}

// The oscillator keeps the first element of each bidegree that does not vanish; the others are
// multiples of it.
RightNestedBasis harmonic_quotient(const RightNestedBasis& rkn) {
  RightNestedBasis harmonic{rkn.lyndon_words, {}};
  for (const auto part : {&Sl2::drift, &Sl2::diagonal, &Sl2::kick}) {
    std::map<size_t, Rational> row;
    std::string letters;
    for (const RightNestedElement& element : rkn.elements) {
      const long value = harmonic_commutator(element.letters).*part;
      if (value == 0) continue;
      if (letters.empty()) letters = element.letters;
      const Rational ratio(value, harmonic_commutator(letters).*part);
      for (const auto& [place, weight] : element.coordinate) row[place] += weight * ratio;
    }
    if (!letters.empty()) harmonic.elements.push_back({letters, to_sparse(row)});
  }
  return harmonic;
}

Degree build(int degree) {
  Degree result;
  for_each_lyndon_word(degree, [&](Word word) {
    if (word.length == degree) result.rkn.lyndon_words.push_back(word);
  });
  std::vector<RightNestedElement> rest;
  if (degree == 1) result.rkn.elements = {{"T", {{0, 1}}}, {"V", {{1, 1}}}};
  for (int count_v = 1; count_v < degree; ++count_v) {
    add_bidegree(degree, count_v, result.rkn, rest);
  }
  result.free = result.rkn;
  result.free.elements.insert(result.free.elements.end(), rest.begin(), rest.end());
  result.harmonic = harmonic_quotient(result.rkn);
  return result;
}

const Degree& basis_of_degree(int degree) {
  static std::map<int, Degree> known;
  auto found = known.find(degree);
  if (found == known.end()) found = known.emplace(degree, build(degree)).first;
  return found->second;
}

}  // namespace

SparseVector RightNestedBasis::coordinates(const std::string& letters) const {
  const Word commutator = to_word(letters);
  std::vector<long> words;
  words.reserve(lyndon_words.size());
  for (const Word word : lyndon_words) words.push_back(coefficient_in_commutator(word, commutator));
  std::map<size_t, Rational> result;
  for (size_t i = 0; i < elements.size(); ++i) {
    for (const auto& [place, weight] : elements[i].coordinate) {
      if (words[place] != 0) result[i] += weight * words[place];
    }
  }
  return to_sparse(result);
}

void check_right_nested_degree(int degree) {
  if (degree > limits::right_nested_degree) {
    throw limit_error(worded(
        "this needs degree {}, and the right-nested basis ends at degree {}; expand goes on to {} "
        "with --basis lyndon or --basis hall",
        degree, limits::right_nested_degree, limits::degree));
  }
}

const RightNestedBasis& right_nested_basis(Algebra algebra, int degree) {
  check_right_nested_degree(degree);
  const Degree& found = basis_of_degree(degree);
  if (algebra == Algebra::free) return found.free;
  return algebra == Algebra::rkn ? found.rkn : found.harmonic;
}

Algebra parse_algebra(std::string_view name) {
  for (const Algebra algebra : {Algebra::free, Algebra::rkn, Algebra::harmonic}) {
    if (lower_case(name) == to_string(algebra)) return algebra;
  }
  throw input_error(fmt::format("unknown algebra '{}'; there are free, rkn and harmonic", name));
}

std::string to_string(Algebra algebra) {
  if (algebra == Algebra::free) return "free";
  return algebra == Algebra::rkn ? "rkn" : "harmonic";
}

}  // namespace liestep
