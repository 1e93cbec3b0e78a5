// The logarithm in the default basis: the Lyndon words' coefficients times a rational matrix.
#include <fmt/format.h>

#include <cmath>

#include "base/wording.hpp"
#include "base/work.hpp"
#include "lie/right_nested.hpp"
#include "lie/series_data.hpp"

namespace liestep {
namespace {

class RightNestedSeries final : public LieSeries::Data {
 public:
  struct Entry {
    const RightNestedBasis* basis;
    size_t element;
    Fraction coefficient;
  };
  explicit RightNestedSeries(std::vector<Entry> entries) : entries_(std::move(entries)) {}

  size_t size() const override { return entries_.size(); }
  Word word(size_t index) const override { return to_word(element(index).letters); }
  Fraction coefficient(size_t index) const override { return entries_[index].coefficient; }
  std::string bracket(size_t index) const override {
    return entries_[index].basis->bracket(entries_[index].element);
  }

  std::pair<size_t, size_t> factors(size_t index) const override {
    if (index < 2) return {index, 0};
    const auto respelled = [](std::string letters) {
      if (letters.ends_with("TVTV")) letters.replace(letters.size() - 4, 4, "VTTV");
      return letters;
    };
    std::string letters = element(index).letters;
    if (letters.size() > 4) letters = respelled(letters);
    for (size_t inner = 0; inner < index; ++inner) {
      if (respelled(element(inner).letters) == letters.substr(1)) {
        return {letters[0] == 'T' ? 0 : 1, inner};
      }
    }
    throw input_error(worded(
        "a table needs each element to be a bracket of two others, and that of {} is not; use "
        "--basis lyndon or --basis hall",
        name(index)));
  }

 private:
  const RightNestedElement& element(size_t index) const {
    return entries_[index].basis->elements[entries_[index].element];
  }

  std::vector<Entry> entries_;
};

// The engine's values for the Lyndon words, by length and then in dictionary order.
template <class CoefficientRing>
std::vector<std::vector<Polynomial>> lyndon_values(const IntegerProduct& product,
                                                   const CoefficientRing& ring,
                                                   const WordOptions& options) {
  auto words = WordLogarithm(product, ring, options).compute();
  std::vector<std::vector<Polynomial>> values(static_cast<size_t>(product.degree) + 1);
  for_each_lyndon_word(product.degree, [&](Word word) {
    if (word.length > 1 && product.has_degree(word.length)) {
      values[static_cast<size_t>(word.length)].push_back(
          ring.to_polynomial(words[word], product.field.ring()));
    }
  });
  values[1] = {product.sum_of(Word{1, 0}), product.sum_of(Word{1, 1})};
  return values;
}

Fraction coordinate(const IntegerProduct& product, const RightNestedElement& element,
                    const std::vector<Polynomial>& values) {
  Integer denominator = 1;
  for (const auto& entry : element.coordinate) {
    denominator = lcm(denominator, entry.second.denominator());
  }
  Polynomial sum(product.field.ring());
  for (const auto& [place, weight] : element.coordinate) {
    sum += values[place] * (weight * Rational(denominator, 1)).numerator();
  }
  const Word word = to_word(element.letters);
  return product.field.fraction(sum,
                                product.denominator(word.length, word.count_v()) * denominator);
}

}  // namespace

SeriesPointer expand_right_nested(const IntegerProduct& product, int degree, Algebra algebra,
                                  WordOptions options) {
  options.lyndon_only = true;
  if (product.is_rational()) {  // polynomials count their own work
    const double words = 1 + static_cast<double>(product.bound_in_bits()) / 64;
    spend(std::ldexp(static_cast<double>(product.stages.size()), product.degree) *
          (30 + std::pow(words, 1.5)));
  }
  const auto values = product.is_rational()
                          ? lyndon_values(product, IntegerRing(), options)
                          : lyndon_values(product, PolynomialRing(product.field), options);
  std::vector<RightNestedSeries::Entry> entries;
  for (int n = 1; n <= degree; ++n) {
    if (options.progress) options.progress("basis", static_cast<double>(n - 1) / degree);
    const RightNestedBasis& basis = right_nested_basis(algebra, n);
    const size_t first = entries.size();
    for (size_t i = 0; i < basis.elements.size(); ++i) {
      entries.push_back({&basis, i, product.field.constant(0)});
    }
    if (!product.has_degree(n)) continue;
    parallel_for(basis.elements.size(), n < 8 ? 1 : options.threads, [&](size_t i, size_t) {
      entries[first + i].coefficient =
          coordinate(product, basis.elements[i], values[static_cast<size_t>(n)]);
    });
  }
  return std::make_shared<RightNestedSeries>(std::move(entries));
}

}  // namespace liestep
