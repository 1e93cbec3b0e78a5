#include "order/expansion.hpp"

#include "lie/series_data.hpp"
#include "scheme/factors.hpp"

namespace liestep {
namespace {

Fraction one_for(const Scheme& scheme, std::vector<ex> formulas) {
  for (const ex& coefficient : coefficients_of(scheme.factors())) formulas.push_back(coefficient);
  return Field(formulas).constant(1);
}

}  // namespace

std::string coefficient_name(Algebra algebra, int degree, size_t element) {
  return "e_" + right_nested_basis(algebra, degree).elements[element].letters;
}

template <>
Fraction Expansion<Fraction>::operator()(const ex& formula) const {
  return one_.field()(formula);
}

template <>
Node Expansion<Node>::operator()(const ex& formula) const {
  return (*one_.tape)(formula);
}

template <class Scalar>
void Expansion<Scalar>::convert(const std::vector<Factor>& factors) {
  for (const Factor& factor : factors) {
    factors_.emplace_back();
    for (const auto& [letters, value] : factor) factors_.back().emplace(letters, (*this)(value));
  }
}

template <>
Expansion<Fraction>::Expansion(const Scheme& scheme, std::vector<ex> extra)
    : one_(one_for(scheme, std::move(extra))), symmetric_(scheme.is_symmetric()), scheme_(scheme) {
  convert(scheme.factors());
}

template <>
Expansion<Node>::Expansion(Tape& tape, const std::vector<Factor>& factors, bool symmetric)
    : one_(tape.one()), symmetric_(symmetric) {
  convert(factors);
}

template <>
std::vector<Fraction> Expansion<Fraction>::compute(Algebra algebra, int degree) {
  return coefficients_of_degree(*scheme_, one_.field(), algebra, degree);
}

template <>
std::vector<Node> Expansion<Node>::compute(Algebra algebra, int degree) {
  const RightNestedBasis& basis = right_nested_basis(algebra, degree);
  std::vector<Node>& words = lyndon_values_[degree];
  if (words.empty()) words = logarithm_of_words(factors_, basis.lyndon_words, one_);
  std::vector<Node> result;
  for (const RightNestedElement& element : basis.elements) {
    result.push_back(zero());
    for (const auto& [place, weight] : element.coordinate) {
      result.back().add_product(words[place], one_ * weight);
    }
  }
  return result;
}

template <class Scalar>
const std::vector<Scalar>& Expansion<Scalar>::coefficients(Algebra algebra, int degree) {
  const std::pair key(algebra, degree);
  if (const auto found = coefficients_.find(key); found != coefficients_.end()) {
    return found->second;
  }
  const size_t size = right_nested_basis(algebra, degree).elements.size();
  if (symmetric_ && degree % 2 == 0) return coefficients_[key] = std::vector(size, zero());
  if (algebra == Algebra::rkn && coefficients_.contains({Algebra::free, degree})) {
    const std::vector<Scalar>& all = coefficients(Algebra::free, degree);
    return coefficients_[key] = {all.begin(), all.begin() + static_cast<long>(size)};
  }
  return coefficients_[key] = compute(algebra, degree);
}

template <class Scalar>
LieVector<Scalar> Expansion<Scalar>::through(Algebra algebra, int degree) {
  check_right_nested_degree(degree);
  LieVector<Scalar> result(1);
  for (int n = 1; n <= degree; ++n) result.push_back(coefficients(algebra, n));
  return result;
}

template <class Scalar>
std::vector<Scalar> Expansion<Scalar>::errors(Algebra algebra, int degree) {
  std::vector<Scalar> result = coefficients(algebra, degree);
  for (size_t i = 0; degree == 1 && i < result.size(); ++i) result[i] -= one_;
  return result;
}

template <class Scalar>
std::vector<Scalar> Expansion<Scalar>::lyndon_class(int degree, int count_v) const {
  std::vector<Word> words;
  if (symmetric_ && degree % 2 == 0) return {};
  for_each_lyndon_word(degree, [&](Word word) {
    if (word.length == degree && word.count_v() == count_v) words.push_back(word);
  });
  return logarithm_of_words(factors_, words, one_);
}

template class Expansion<Fraction>;
template class Expansion<Node>;

}  // namespace liestep
