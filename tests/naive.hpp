// The slow and plain way, which shares no code with the library: series of words as maps.
#pragma once

#include <random>

#include "support.hpp"

namespace naive {

using Words = std::map<std::string, ex>;

inline Words add(Words a, const Words& b, const ex& weight = 1) {
  for (const auto& [word, value] : b) a[word] = (a[word] + weight * value).expand();
  std::erase_if(a, [](const auto& term) { return term.second.is_zero(); });
  return a;
}

inline Words multiply(const Words& a, const Words& b, size_t degree) {
  Words product;
  for (const auto& [u, x] : a) {
    for (const auto& [v, y] : b) {
      if (u.size() + v.size() <= degree) product[u + v] += x * y;
    }
  }
  return add({}, product);
}

inline Words commutator(const Words& a, const Words& b) {
  return add(multiply(a, b, 99), multiply(b, a, 99), -1);
}

/// Reads "[[T,V],V]", with any meaning for the letters and the bracket.
template <class Letter, class Bracket>
std::invoke_result_t<Letter, char> read_bracket(std::istream& in, const Letter& letter,
                                                const Bracket& bracket) {
  if (in.peek() != '[') return letter(static_cast<char>(in.get()));
  const auto left = read_bracket(in.ignore(), letter, bracket);
  const auto right = read_bracket(in.ignore(), letter, bracket);
  in.ignore();
  return bracket(left, right);
}

inline Words words_of(const std::string& bracket) {
  std::istringstream in(bracket);
  return read_bracket(
      in,
      [](char c) {
        return Words{{std::string(1, c), 1}};
      },
      commutator);
}

inline Words words_of(const std::vector<LieTerm>& terms) {
  Words sum;
  for (const LieTerm& term : terms) {
    sum = add(std::move(sum), words_of(term.bracket), term.coefficient);
  }
  return sum;
}

inline Words exponential(const Words& x, size_t degree) {
  Words sum{{"", 1}};
  Words power = sum;
  for (size_t k = 1; k <= degree; ++k) {
    sum = add(sum, power = add({}, multiply(power, x, degree), ex(1) / k));
  }
  return sum;
}

inline Words logarithm(const Words& product, size_t degree) {
  const Words x = add(product, {{"", 1}}, -1);
  Words sum;
  Words power{{"", 1}};
  for (size_t k = 1; k <= degree; ++k) {
    sum = add(sum, power = multiply(power, x, degree), ex(k % 2 == 1 ? 1 : -1) / k);
  }
  return sum;
}

/// The steps at a size, one factor after the other, with each operator's name for its letter.
inline Words product_of(const std::vector<Step>& steps, const std::vector<std::string>& names,
                        const ex& outer, size_t degree) {
  using Kind = Step::Kind;
  Words product{{"", 1}};
  for (const Step& step : steps) {
    const ex size = outer * step.size;
    Words once = product_of(step.steps, names, size, degree);
    const auto flow = [&](const Words& x) {
      once = multiply(once, exponential(x, degree), degree);
    };
    const ex share = step.kind == Kind::symmetric ? size / 2 : size;
    if (step.kind == Kind::symmetric || step.kind == Kind::method) {
      for (const std::string& name : names) flow({{name, share}});
    }
    if (step.kind == Kind::symmetric || step.kind == Kind::adjoint) {
      for (size_t k = names.size(); k-- > 0;) flow({{names[k], share}});
    }
    Words exponent;
    for (const auto& [letters, value] : step.exponent) {
      Words nested{{names[place_of(letters.back())], 1}};
      for (size_t i = letters.size() - 1; i-- > 0;) {
        nested = commutator({{names[place_of(letters[i])], 1}}, nested);
      }
      exponent = add(exponent, nested, value * GiNaC::pow(size, letters.size()));
    }
    flow(exponent);
    for (long count = GiNaC::ex_to<GiNaC::numeric>(step.count).to_long(); count > 0; count /= 2) {
      if (count % 2 == 1) product = multiply(product, once, degree);
      if (count > 1) once = multiply(once, once, degree);
    }
  }
  return product;
}

/// The operators' names must be single letters.
inline Words product_of(const Scheme& scheme, size_t degree) {
  const Words before = product_of(scheme.processor(), scheme.operators(), 1, degree);
  const Words after = exponential(add({}, logarithm(before, degree), -1), degree);
  const Words kernel = product_of(scheme.steps(), scheme.operators(), 1, degree);
  return multiply(multiply(before, kernel, degree), after, degree);
}

/// By GiNaC's own arithmetic, whose zero is certain though it might miss one.
inline bool same(const Words& a, const Words& b) {
  return std::ranges::all_of(add(a, b, -1), [](const auto& term) {
    return term.second.normal().numer().expand().is_zero();
  });
}

/// A commutator as a Poisson bracket in two dimensions, by differentiating.
inline ex poisson(const std::string& bracket, const std::map<char, ex>& functions) {
  const auto d = [](const ex& f, const char* name) {
    return f.diff(GiNaC::ex_to<GiNaC::symbol>(symbol(name)));
  };
  std::istringstream in(bracket);
  return read_bracket(
      in, [&](char c) { return functions.at(c); },
      [&](const ex& f, const ex& g) {
        return (d(f, "q1") * d(g, "p1") - d(f, "p1") * d(g, "q1") + d(f, "q2") * d(g, "p2") -
                d(f, "p2") * d(g, "q2"))
            .expand();
      });
}

inline ex poisson(const std::string& bracket, const ex& potential) {
  return poisson(bracket, {{'T', parse_formula("(p1^2 + p2^2)/2")}, {'V', potential}});
}

/// A product of random factors. Coefficients are drawn from the formulas, times small rationals.
inline Scheme random_scheme(std::mt19937& random, const std::vector<std::string>& formulas) {
  const auto coefficient = [&] {
    const ex ratio = ex(static_cast<long>(random() % 19) - 9) / (random() % 7 + 1);
    return ratio * parse_formula(formulas[random() % formulas.size()]);
  };
  const std::vector<std::vector<std::string>> kinds{
      {"T"}, {"V"}, {"T"}, {"V", "VTV"}, {"T", "V", "TV"}, {"TTV", "VTTV"}};
  std::vector<Factor> factors(2 + random() % 3);
  for (Factor& factor : factors) {
    for (const std::string& letters : kinds[random() % kinds.size()]) {
      factor[letters] = coefficient();
    }
  }
  if (random() % 3 == 0) {
    const std::vector<Factor> half = factors;
    factors.insert(factors.end(), half.rbegin(), half.rend());
  }
  return Scheme(factors);
}

}  // namespace naive
