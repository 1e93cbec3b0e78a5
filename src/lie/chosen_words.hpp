// Chosen words of the logarithm of a product, over any scalar. It forms the product first, which
// needs all their subwords, and so suits few words and many stages; WordLogarithm suits the
// reverse.
#pragma once

#include <algorithm>
#include <set>

#include "lie/word.hpp"
#include "math/integer.hpp"

namespace liestep {

/// A factor with its coefficients in some scalar type.
template <class Scalar>
using FactorOf = std::map<std::string, Scalar>;

/// The subwords of some words, longest first, and the ways to cut each in two.
struct Subwords {
  struct Cut {
    size_t prefix;
    size_t suffix;  // never the empty word
  };

  explicit Subwords(const std::vector<Word>& chosen) {
    std::set<Word> all{Word{}};
    std::vector<Word> pending = chosen;
    while (!pending.empty()) {
      const Word word = pending.back();
      pending.pop_back();
      if (!all.insert(word).second) continue;
      pending.insert(pending.end(), {word.prefix(word.length - 1), word.suffix(word.length - 1)});
    }
    words.assign(all.rbegin(), all.rend());
    for (size_t i = 0; i < words.size(); ++i) place[words[i]] = i;
    for (const Word word : words) {
      cuts.emplace_back();
      for (int j = 1; j <= word.length; ++j) {
        cuts.back().push_back({place[word.prefix(word.length - j)], place[word.suffix(j)]});
      }
    }
  }

  std::vector<Word> words;
  std::map<Word, size_t> place;
  std::vector<std::vector<Cut>> cuts;
};

/// exp(factor) - 1 on the subwords.
template <class Scalar>
std::vector<Scalar> exponential_on(const Subwords& subwords, const FactorOf<Scalar>& factor,
                                   const Scalar& one) {
  const Scalar zero = one * 0;
  std::map<Word, Scalar> exponent;
  for (const auto& [letters, coefficient] : factor) {
    for (const auto& [word, times] : expand_commutator(letters)) {
      exponent.try_emplace(word, zero).first->second += coefficient * times;
    }
  }
  std::vector<Scalar> sum(subwords.words.size(), zero);
  std::map<Word, Scalar> power{{Word{}, one}};
  for (slong k = 1; !power.empty(); ++k) {
    std::map<Word, Scalar> next;
    for (const auto& [word, so_far] : power) {
      for (const auto& [letters, coefficient] : exponent) {
        if (!subwords.place.contains(word + letters)) continue;
        next.try_emplace(word + letters, zero).first->second.add_product(so_far, coefficient);
      }
    }
    for (auto& [word, value] : next) {
      value = value * Rational(1, k);
      sum[subwords.place.at(word)] += value;
    }
    power = std::move(next);
  }
  return sum;
}

template <class Scalar>
std::vector<Scalar> logarithm_of_words(const std::vector<FactorOf<Scalar>>& factors,
                                       const std::vector<Word>& chosen, const Scalar& one) {
  const Scalar zero = one * 0;
  const Subwords subwords(chosen);
  // Adds series * other to series, in place: a word reads only shorter ones, which come later.
  const auto add_times = [&](std::vector<Scalar>& series, size_t i, const auto& other) {
    for (const auto [prefix, suffix] : subwords.cuts[i]) {
      if (!other[suffix].is_zero() && !series[prefix].is_zero()) {
        series[i].add_product(series[prefix], other[suffix]);
      }
    }
  };
  std::vector<Scalar> product(subwords.words.size(), zero);
  product.back() = one;
  for (const FactorOf<Scalar>& factor : factors) {
    const std::vector<Scalar> exponential = exponential_on(subwords, factor, one);
    for (size_t i = 0; i < product.size(); ++i) add_times(product, i, exponential);
  }

  std::set<size_t> prefixes;
  for (const Word word : chosen) {
    for (int n = 0; n <= word.length; ++n) prefixes.insert(subwords.place.at(word.prefix(n)));
  }
  std::vector<Scalar> logarithm(chosen.size(), zero);
  std::vector<Scalar> power(product.size(), zero);  // (product - 1)^k
  power.back() = one;
  for (slong k = 1; k <= subwords.words.front().length; ++k) {
    for (const size_t i : prefixes) {
      power[i] = zero;
      add_times(power, i, product);
    }
    const Scalar weight = one * Rational(k % 2 == 1 ? 1 : -1, k);
    for (size_t i = 0; i < chosen.size(); ++i) {
      logarithm[i].add_product(power[subwords.place.at(chosen[i])], weight);
    }
  }
  return logarithm;
}

}  // namespace liestep
