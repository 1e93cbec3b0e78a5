// A Fraction keeps radicals out of its denominator, which makes equality easy to decide. But
// 1/(x + sqrt(2)) then reads (x - sqrt(2))/(x^2 - 2), with a pole at sqrt(2) that is none. Here the
// conjugates that were multiplied in are cancelled again.
#include <algorithm>

#include "math/field.hpp"
#include "math/symbols.hpp"

namespace liestep::detail {
namespace {

bool is_number_generator(const Field& field, int g) {
  return g < field.algebraic_count() && is_constant(field.generators()[static_cast<size_t>(g)]);
}

// The symbol, or function, that the polynomial has to the lowest power; -1 if it has none.
int main_variable(const Field& field, const Polynomial& p) {
  int best = -1;
  for (int g = field.algebraic_count(); g < field.ring().variables(); ++g) {
    if (p.degree(g) > 0 && (best < 0 || p.degree(g) < p.degree(best))) best = g;
  }
  return best;
}

enum class End { highest, lowest };

// The highest or lowest term of p as a polynomial in the symbols: its monomial and its coefficient.
std::pair<Polynomial, Polynomial> end_term(const Field& field, Polynomial p,
                                           End end = End::highest) {
  Polynomial monomial(field.ring(), 1);
  for (int g = field.algebraic_count(); g < field.ring().variables(); ++g) {
    long k = end == End::highest ? p.degree(g) : 0;
    while (p.coefficient(g, k).is_zero()) ++k;
    p = p.coefficient(g, k);
    monomial = monomial * pow(Polynomial::variable(field.ring(), g), k);
  }
  return {monomial, p};
}

// Up to a number, for a divisor that divides over the algebraic numbers. Long division inverts only
// one number, where Fraction's would invert the whole divisor.
Polynomial divided(const Field& field, const Polynomial& a, const Polynomial& divisor) {
  if (!field.has_algebraic(divisor)) return field.fraction(a, divisor).numerator();
  const Fraction whole = field.fraction(divisor);
  const auto [monomial, leader] = end_term(field, whole.numerator());
  const Fraction inverse = field.fraction(whole.denominator(), leader);
  Fraction quotient = field.constant(0);
  for (Fraction rest = field.fraction(a); !rest.is_zero();) {
    const auto [next, coefficient] = end_term(field, rest.numerator());
    const Fraction term =
        field.fraction(exact_quotient(next, monomial) * coefficient, rest.denominator()) * inverse;
    quotient += term;
    rest -= term * whole;
  }
  return quotient.numerator();
}

Polynomial common_divisor(const Field& field, const Polynomial& a, const Polynomial& b);

// The gcd of `common` and the coefficients of p in one variable.
Polynomial content_in(const Field& field, const Polynomial& p, int x, Polynomial common) {
  for (long k = 0; k <= p.degree(x); ++k) {
    common = common_divisor(field, common, p.coefficient(x, k));
  }
  return common;
}

// The gcd over the algebraic numbers: Euclid's in one variable, and the contents' by recursion.
// Radicals of symbols count as variables, and only b may have them.
Polynomial common_divisor(const Field& field, const Polynomial& a, const Polynomial& b) {
  if (a.is_zero() || b.is_zero()) return a + b;
  if (!field.has_algebraic(a) && !field.has_algebraic(b)) return gcd(a, b);
  const int x = main_variable(field, a);
  if (x < 0) return Polynomial(field.ring(), 1);
  for (int g = 0; g < field.algebraic_count(); ++g) {
    if (b.degree(g) > 0 && !is_number_generator(field, g)) return content_in(field, b, g, a);
  }
  const Polynomial zero(field.ring());
  const Polynomial content = content_in(field, b, x, content_in(field, a, x, zero));
  const Polynomial rest = field.reduce(pseudo_remainder(b, a, x).remainder).remainder;
  const Polynomial multiple = polynomial_in(x, bezout(field, rest, a, x).gcd).numerator();
  return field.reduce(content * divided(field, multiple, content_in(field, multiple, x, zero)))
      .remainder;
}

// The multiple by a number whose first or last coefficient, as a polynomial in the symbols, is an
// integer: the one with fewer radicals.
Polynomial normalized(const Field& field, const Polynomial& p) {
  const auto radicals = [&](const Polynomial& multiple) {
    long count = 0;
    for (const auto& [coefficient, exponents] : multiple.terms()) {
      count += std::count_if(exponents.begin(), exponents.begin() + field.algebraic_count(),
                             std::identity());
    }
    return count;
  };
  const Polynomial first = divided(field, p, end_term(field, p).second).primitive();
  const Polynomial last = divided(field, p, end_term(field, p, End::lowest).second).primitive();
  return radicals(last) < radicals(first) ? last : first;
}

Ratio without_conjugate_numbers(const Fraction& value) {
  const Field& field = value.field();
  Polynomial above = value.numerator();
  Polynomial cancelled(field.ring(), 1);
  for (const auto& [factor, times] : value.denominator().factors()) {
    // A factor that is linear in some symbol has no parts over any field.
    if (factor.degree(main_variable(field, factor)) == 1) continue;
    for (long k = 0; k < times; ++k) {
      const Polynomial common = common_divisor(field, factor, above);
      if (main_variable(field, common) < 0) break;
      above = divided(field, above, common);
      cancelled = field.reduce(cancelled * common).remainder;
    }
  }
  if (cancelled.is_one()) return {value.numerator(), value.denominator()};
  const Polynomial below = normalized(field, divided(field, value.denominator(), cancelled));
  const Fraction top = value * field.fraction(below);
  return {top.numerator(), below * top.denominator()};
}

// With r = sqrt(x), writing x as r^2 shows that r - 1 divides x - 1. That finds every conjugate if
// each radicand is linear in a symbol of its own, and otherwise perhaps not.
Ratio without_conjugate_radicals(const Field& field, const Ratio& ratio) {
  std::vector<std::pair<const Polynomial*, int>> rules;
  for (int g = 0; g < field.algebraic_count(); ++g) {
    const Polynomial& relation = field.relations()[static_cast<size_t>(g)];
    if (ratio.above.degree(g) <= 0 || is_number_generator(field, g)) continue;
    const int x = main_variable(field, relation);
    if (x >= 0 && relation.leading_coefficient(x).is_constant()) rules.emplace_back(&relation, x);
  }
  const auto rewritten = [&](const Polynomial& p) {
    Remainder result{p, Polynomial(field.ring(), 1)};
    for (const auto& [relation, x] : rules) {
      const Remainder step = pseudo_remainder(result.remainder, *relation, x);
      result = {step.remainder, step.multiplier * result.multiplier};
    }
    return result;
  };
  const Remainder below = rewritten(ratio.below);
  if (below.remainder.size() == 1 || below.remainder == ratio.below) return ratio;
  const Remainder above = rewritten(ratio.above);
  const Polynomial common = gcd(above.remainder, below.remainder);
  // Powers of a radicand vanish only at true poles, and read better as they are.
  const auto is_conjugate = [&](const auto& factor) {
    return factor.first.size() > 1 && field.has_algebraic(factor.first);
  };
  if (std::ranges::none_of(common.factors(), is_conjugate)) return ratio;
  const Remainder top = field.reduce(exact_quotient(above.remainder, common) * below.multiplier);
  const Remainder bottom = field.reduce(exact_quotient(below.remainder, common) * above.multiplier);
  const Ratio result{top.remainder * bottom.multiplier, bottom.remainder * top.multiplier};
  const Polynomial shared = gcd(result.above, result.below);
  return {exact_quotient(result.above, shared), exact_quotient(result.below, shared)};
}

}  // namespace

Polynomial square_part(const Field& field, const Polynomial& polynomial) {
  Polynomial root(field.ring(), 1);
  for (const auto& [factor, times] : polynomial.factors()) root = root * pow(factor, times / 2);
  for (int g = 0; g < field.algebraic_count(); ++g) {
    if (polynomial.degree(g) > 0 && !is_number_generator(field, g)) return root;
  }
  // Over the algebraic numbers more may be repeated, and that divides a derivative.
  Polynomial rest = divided(field, polynomial, root * root);
  for (int x = field.algebraic_count(); x < field.ring().variables();) {
    Polynomial twice(field.ring(), 1);
    if (field.has_algebraic(rest) && rest.degree(x) > 1) {
      const Polynomial repeated = common_divisor(field, rest, rest.derivative(x));
      twice = common_divisor(field, repeated, divided(field, rest, repeated));
    }
    if (main_variable(field, twice) < 0) {
      ++x;
      continue;
    }
    twice = normalized(field, twice);
    root = root * twice;
    rest = divided(field, rest, twice * twice);
  }
  return root;
}

Ratio lowest_terms(const Fraction& value) {
  const Field& field = value.field();
  Ratio ratio{value.numerator(), value.denominator()};
  if (!field.has_algebraic(ratio.above) || ratio.below.is_constant()) return ratio;
  bool numbers = false;
  for (int g = 0; g < field.algebraic_count(); ++g) {
    numbers = numbers || (ratio.above.degree(g) > 0 && is_number_generator(field, g));
  }
  return without_conjugate_radicals(field, numbers ? without_conjugate_numbers(value) : ratio);
}

}  // namespace liestep::detail
