// Chosen words of the logarithm of a product, in any letters and over any scalar. It forms the
// product first, which needs all their subwords, and so suits few words and many stages;
// WordLogarithm suits the reverse.
//
// A power is P^m = 1 + m X + m (m - 1)/2 X^2 + ... with X = P - 1. The sum ends at the length of
// the words, so it costs the same for every m, and m may be a symbol.
#pragma once

#include <algorithm>
#include <set>
#include <unordered_map>

#include "lie/graded_algebra.hpp"

namespace liestep::detail {

/// An exponential, or if it has a count, a power of a product of such parts.
template <class Scalar>
struct PartOf {
  FactorOf<Scalar> exponent;
  std::vector<PartOf> base;
  std::optional<Scalar> count;
};
template <class Scalar>
using ProductOf = std::vector<PartOf<Scalar>>;

/// The subwords of some words, longest first, and the ways to cut each in two.
struct Subwords {
  struct Cut {
    uint32_t prefix;
    uint32_t suffix;  // never the empty word
  };

  explicit Subwords(const std::vector<std::string>& chosen);
  size_t longest() const { return words.front().size(); }

  std::vector<std::string> words;
  std::unordered_map<std::string, uint32_t> place;
  std::vector<std::vector<Cut>> cuts;
};

/// Arithmetic on series that are known at the subwords.
template <class Scalar>
class SubwordSeries {
 public:
  using Values = std::vector<Scalar>;

  SubwordSeries(const std::vector<std::string>& chosen, const Scalar& one)
      : chosen_(chosen), subwords_(chosen), one_(one), zero_(one * 0) {}

  Values product(const ProductOf<Scalar>& parts) const {
    Values result = unit();
    for (const PartOf<Scalar>& part : parts) {
      if (part.count) {
        multiply_by_power(result, product(part.base), *part.count);
        continue;
      }
      const Values factor = exponential(part.exponent);
      for (size_t i = 0; i < result.size(); ++i) add_times(result, i, factor);
    }
    return result;
  }

  /// At the chosen words.
  Values logarithm(const Values& product) const {
    std::set<size_t> prefixes;
    for (const std::string& word : chosen_) {
      prefixes.insert(subwords_.place.at(word));
      for (const auto cut : subwords_.cuts[subwords_.place.at(word)]) prefixes.insert(cut.prefix);
    }
    Values sum(chosen_.size(), zero_);
    Values power = unit();  // (product - 1)^k
    for (slong k = 1; k <= static_cast<slong>(subwords_.longest()); ++k) {
      for (const size_t i : prefixes) {
        power[i] = zero_;
        add_times(power, i, product);
      }
      const Scalar weight = one_ * Rational(k % 2 == 1 ? 1 : -1, k);
      for (size_t i = 0; i < chosen_.size(); ++i) {
        sum[i].add_product(power[subwords_.place.at(chosen_[i])], weight);
      }
    }
    return sum;
  }

 private:
  // Shorter words first, so that a tape is recorded in one fixed order.
  struct Shorter {
    bool operator()(const std::string& a, const std::string& b) const {
      return a.size() != b.size() ? a.size() < b.size() : a < b;
    }
  };
  using Sparse = std::map<std::string, Scalar, Shorter>;

  Values unit() const {
    Values series(subwords_.words.size(), zero_);
    series.back() = one_;
    return series;
  }

  // Adds word i of series * (other - its constant) to series, in place: a word reads only shorter
  // ones, which come later.
  void add_times(Values& series, size_t i, const Values& other) const {
    for (const auto [prefix, suffix] : subwords_.cuts[i]) {
      if (!other[suffix].is_zero() && !series[prefix].is_zero()) {
        series[i].add_product(series[prefix], other[suffix]);
      }
    }
  }

  void multiply_by_power(Values& series, const Values& base, const Scalar& count) const {
    Values term = series;  // series X^k
    Scalar binomial = one_;
    Scalar left = count;
    for (slong k = 1; k <= static_cast<slong>(subwords_.longest()); ++k, left -= one_) {
      binomial = binomial * left * Rational(1, k);
      for (size_t i = 0; i < term.size(); ++i) {
        term[i] = zero_;
        add_times(term, i, base);
        if (!term[i].is_zero()) series[i].add_product(term[i], binomial);
      }
    }
  }

  // exp(factor) - 1.
  Values exponential(const FactorOf<Scalar>& factor) const {
    Sparse exponent;
    for (const auto& [letters, coefficient] : factor) {
      for (const auto& [word, times] : expand_commutator(letters)) {
        exponent.try_emplace(word, zero_).first->second += coefficient * times;
      }
    }
    Values sum(subwords_.words.size(), zero_);
    Sparse power{{"", one_}};
    for (slong k = 1; !power.empty(); ++k) {
      Sparse next;
      for (const auto& [word, so_far] : power) {
        for (const auto& [letters, coefficient] : exponent) {
          if (!subwords_.place.contains(word + letters)) continue;
          next.try_emplace(word + letters, zero_).first->second.add_product(so_far, coefficient);
        }
      }
      for (auto& [word, value] : next) {
        value = value * Rational(1, k);
        sum[subwords_.place.at(word)] += value;
      }
      power = std::move(next);
    }
    return sum;
  }

  const std::vector<std::string>& chosen_;
  Subwords subwords_;
  Scalar one_;
  Scalar zero_;
};

template <class Scalar>
std::vector<Scalar> logarithm_of_words(const ProductOf<Scalar>& product,
                                       const std::vector<std::string>& chosen, const Scalar& one) {
  if (chosen.empty()) return {};
  if (product.size() == 1 && product[0].count) {  // log P^m = m log P
    std::vector<Scalar> values = logarithm_of_words(product[0].base, chosen, one);
    for (Scalar& value : values) value = value * *product[0].count;
    return values;
  }
  const SubwordSeries<Scalar> series(chosen, one);
  return series.logarithm(series.product(product));
}

}  // namespace liestep::detail
