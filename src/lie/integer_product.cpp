#include "lie/integer_product.hpp"

#include <algorithm>
#include <set>

#include "lie/commutator.hpp"

namespace liestep::detail {
namespace {

Integer binomial(size_t n, size_t k) {
  return static_cast<slong>(choose(static_cast<int>(n), static_cast<int>(k)));
}

}  // namespace

IntegerProduct::IntegerProduct(const std::vector<Factor>& product, bool symmetric, int degree,
                               Field coefficients)
    : field(std::move(coefficients)),
      degree(degree),
      symmetric(symmetric),
      scale_t(field.ring(), 1),
      scale_v(field.ring(), 1) {
  if (!has_degree(degree)) --this->degree;
  for (int k = 2; k <= this->degree; ++k) log_scale = lcm(log_scale, k);

  std::vector<std::vector<std::pair<std::string, Fraction>>> factors;
  for (const Factor& factor : product) {
    std::vector<std::pair<std::string, Fraction>> terms;
    for (const auto& [letters, coefficient] : factor) {
      if (std::ssize(letters) <= this->degree) terms.emplace_back(letters, field(coefficient));
    }
    stages.push_back(static_cast<size_t>(std::ranges::find(factors, terms) - factors.begin()));
    if (stages.back() == factors.size()) factors.push_back(std::move(terms));
  }
  const auto scaled = [&](const std::string& letters, const Fraction& coefficient) {
    const Word word = to_word(letters);
    return coefficient * field.fraction(pow(scale_t, word.length - word.count_v()) *
                                        pow(scale_v, word.count_v()));
  };
  // Single letters first: their scales mostly clear the commutators as well.
  for (const bool single : {true, false}) {
    for (const auto& terms : factors) {
      for (const auto& [letters, coefficient] : terms) {
        if ((letters.size() == 1) != single) continue;
        Polynomial& scale = letters == "V" ? scale_v : scale_t;
        scale = scale * scaled(letters, coefficient).denominator();
      }
    }
  }
  for (const auto& terms : factors) {
    std::map<Word, Polynomial> words;
    for (const auto& [letters, coefficient] : terms) {
      const Polynomial value = scaled(letters, coefficient).numerator();
      for (const auto& [word, times] : expand_commutator(letters)) {
        words.try_emplace(to_word(word), field.ring()).first->second += value * times;
      }
    }
    exponents.emplace_back(words.begin(), words.end());
  }
}

Polynomial IntegerProduct::denominator(int length, int count_v) const {
  return pow(scale_t, length - count_v) * pow(scale_v, count_v) *
         (factorial_of(length) * log_scale);
}

Polynomial IntegerProduct::sum_of(Word letter) const {
  Polynomial sum(field.ring());
  for (const size_t stage : stages) {
    for (const auto& [word, coefficient] : exponents[stage]) {
      if (word == letter) sum += coefficient;
    }
  }
  return sum * log_scale;
}

long IntegerProduct::bound_in_bits() const {
  // Put x for both letters and magnitudes for coefficients. Then the product is at most
  // m = exp(sum of the exponents), and its logarithm at most 1 / (2 - m), term by term.
  const auto size = static_cast<size_t>(degree) + 1;
  std::vector<Integer> sum(size);
  for (const size_t stage : stages) {
    for (const auto& [word, coefficient] : exponents[stage]) {
      for (const auto& term : coefficient.terms()) {
        sum[static_cast<size_t>(word.length)] += abs(term.coefficient) * factorial_of(word.length);
      }
    }
  }
  std::vector<Integer> product(size);
  std::vector<Integer> logarithm(size);
  product[0] = logarithm[0] = 1;
  long bits = 0;
  for (size_t n = 1; n < size; ++n) {
    for (size_t j = 1; j <= n; ++j) product[n] += binomial(n - 1, j - 1) * sum[j] * product[n - j];
    for (size_t j = 1; j <= n; ++j) logarithm[n] += binomial(n, j) * product[j] * logarithm[n - j];
    bits = std::max(bits, (logarithm[n] * log_scale).bits());
  }
  return bits;
}

std::vector<std::vector<double>> IntegerProduct::estimate_terms() const {
  const auto size = static_cast<size_t>(degree) + 1;
  const auto variables = static_cast<size_t>(field.ring().variables());
  std::set<std::tuple<size_t, size_t, Monomial>> monomials;
  std::vector<double> growth(variables);  // of each variable's degree, for each letter
  for (const Exponent& exponent : exponents) {
    for (const auto& [word, coefficient] : exponent) {
      for (const auto& term : coefficient.terms()) {
        monomials.emplace(word.length, word.count_v(), term.exponents);
        for (size_t v = 0; v < variables; ++v) {
          growth[v] = std::max(growth[v], static_cast<double>(term.exponents[v]) / word.length);
        }
      }
    }
  }
  // Count products of the exponents' monomials as if no two were equal, as in a general family...
  std::vector<std::vector<double>> terms(size, std::vector<double>(size));
  terms[0][0] = 1;
  for (const auto& [length, count_v, monomial] : monomials) {
    for (size_t n = length; n < size; ++n) {
      for (size_t b = count_v; b <= n; ++b) terms[n][b] += terms[n - length][b - count_v];
    }
  }
  // ...but not more than there are monomials of such degrees.
  for (size_t n = 0; n < size; ++n) {
    double box = 1;
    for (size_t v = 0; v < variables; ++v) {
      const double range = growth[v] * static_cast<double>(n) + 1;
      const bool algebraic = v < field.relations().size();
      box *=
          algebraic ? static_cast<double>(field.relations()[v].degree(static_cast<int>(v))) : range;
    }
    for (double& count : terms[n]) count = std::min(count, box);
  }
  return terms;
}

}  // namespace liestep::detail
