#include "math/algebraic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>

#include "math/convert.hpp"
#include "math/mention.hpp"
#include "math/symbols.hpp"
#include "math/tower.hpp"

namespace liestep::detail {
namespace {

using GiNaC::numeric;

// The n-th roots of unity that have short radicals, or none.
std::vector<ex> roots_of_unity(size_t n) {
  const ex third = (-1 + GiNaC::sqrt(ex(3)) * GiNaC::I) / 2;
  if (n == 3) return {1, third, -1 - third};
  if (n % 2 == 0) return {1, -1};
  return {1};
}

ex real_odd_root(const numeric& value, size_t n) {
  return GiNaC::pow(ex(GiNaC::abs(value)), numeric(1, static_cast<long>(n))) * value.csgn();
}

// Exact roots of y^n + c[n-2] y^(n-2) + ... + c[0], if it has one of the easy shapes.
std::vector<ex> depressed_roots(const std::vector<numeric>& c) {
  const size_t n = c.size() - 1;
  std::vector<ex> roots;
  const bool binomial = std::all_of(c.begin() + 1, c.end() - 1, std::mem_fn(&numeric::is_zero));
  if (binomial && (n == 2 || n % 2 == 1 || c[0].is_negative())) {
    const ex first = n == 2 ? GiNaC::sqrt(ex(-c[0])) : real_odd_root(-c[0], n);
    for (const ex& unit : roots_of_unity(n)) roots.push_back(first * unit);
  } else if (n == 3) {
    const ex root = GiNaC::sqrt(ex(c[0] * c[0] / 4 + c[1] * c[1] * c[1] / 27));
    if (!root.info(GiNaC::info_flags::rational)) return {};
    const ex u = real_odd_root(GiNaC::ex_to<numeric>(root) - c[0] / 2, 3);
    for (const ex& unit : roots_of_unity(3)) roots.push_back(u * unit - c[1] / (3 * u * unit));
  } else if (n == 4 && c[1].is_zero()) {
    for (const int inner : {1, -1}) {
      const ex square = (-c[2] + inner * GiNaC::sqrt(ex(c[2] * c[2] - 4 * c[0]))) / 2;
      if (!is_real_number(square)) return {};
      const ex root = sign_of(square) > 0 ? GiNaC::sqrt(square) : GiNaC::I * GiNaC::sqrt(-square);
      roots.insert(roots.end(), {root, -root});
    }
  }
  return roots;
}

std::optional<ex> radical_form(const Univariate& irreducible, size_t index) {
  constexpr size_t highest_degree = 9;
  const size_t n = irreducible.size() - 1;
  const auto is_long = [](const Integer& c) { return c.bits() > 128; };
  if (n > highest_degree || (n > 2 && std::ranges::any_of(irreducible, is_long))) return {};
  std::vector<numeric> c;
  for (const Integer& a : irreducible) c.push_back(to_numeric(Rational(a, irreducible[n])));
  const numeric shift = -c[n - 1] / static_cast<long>(n);
  for (size_t i = 0; i < n; ++i) {
    for (size_t k = n; k-- > i;) c[k] += shift * c[k + 1];
  }
  for (const ex& root : depressed_roots(c)) {
    if (identify_root(irreducible, root + shift) == index) return simplify(root + shift);
  }
  return {};
}

// The part of a polynomial that depends on one variable, freed of algebraic generators by taking
// norms. Its roots include the polynomial's own.
Univariate norm_in(const Field& field, Polynomial polynomial, int variable) {
  polynomial = norm_over(field, polynomial, [&](const ex& g) {
                 return is_radical(g) || is_algebraic_number(g);
               }).value();
  Polynomial content(field.ring());
  for (long k = 0; k <= polynomial.degree(variable); ++k) {
    content = gcd(content, polynomial.coefficient(variable, k));
  }
  if (!content.is_zero()) polynomial = exact_quotient(polynomial, content);
  Univariate result;
  for (long k = 0; k <= polynomial.degree(variable); ++k) {
    const Polynomial c = polynomial.coefficient(variable, k);
    if (!c.is_constant()) return {};
    result.push_back(c.leading_integer());
  }
  return result;
}

}  // namespace

bool is_algebraic_number(const ex& formula) {
  if (GiNaC::is_a<numeric>(formula) || is_root_of(formula)) return true;
  const bool arithmetic =
      GiNaC::is_a<GiNaC::add>(formula) || GiNaC::is_a<GiNaC::mul>(formula) || is_guard(formula) ||
      (GiNaC::is_a<GiNaC::power>(formula) && formula.op(1).info(GiNaC::info_flags::rational));
  return arithmetic && std::all_of(formula.begin(), formula.end(), is_algebraic_number);
}

bool is_real_number(const ex& number) {
  const Ball value = approximate(number, 128);
  if (value.is_real()) return true;
  if (!value.imag().contains_zero()) return false;
  if (!is_algebraic_number(number)) return vanishes(number - conjugate_of(number));
  const Univariate minimal = minimal_polynomial(to_fraction(number));
  return enclose_roots(minimal, 64)[identify_root(minimal, number)].is_real();
}

bool has_complex_part(const ex& formula) {
  if (is_constant(formula)) return !is_real_number(formula);
  return std::any_of(formula.begin(), formula.end(), has_complex_part);
}

bool has_radical_of_symbol(const ex& formula) {
  return (is_radical(formula) && !is_constant(formula)) ||
         std::any_of(formula.begin(), formula.end(), has_radical_of_symbol);
}

bool is_exactly_zero(const ex& formula) {
  return (!is_algebraic_number(formula) || evaluate(formula, 256).contains_zero()) &&
         vanishes(formula);
}

bool seems_to_vanish(const ex& formula) {
  constexpr long precision = 1024;
  BallValues point;
  for (const ex& s : symbols_of(formula)) {
    point[s] = Ball(Rational(1009, 2003 + 997 * std::ssize(point)), precision);
  }
  const Ball sample = evaluate(formula, precision, point);
  return sample.contains_zero() && (sample + 1).accuracy() > bits_for_digits(100);
}

bool hides_zero(const Fraction& value) {
  const auto is_function = [](const ex& g) {
    return GiNaC::is_a<GiNaC::function>(g) && !is_root_of(g);
  };
  return std::ranges::any_of(value.field().generators(), is_function) &&
         seems_to_vanish(value.to_formula());
}

bool hides_zero(const ex& formula) {
  return !is_algebraic_number(formula) && hides_zero(to_fraction(formula));
}

std::vector<ex> denominators_of(const std::vector<ex>& formulas) {
  const Field field(formulas);
  std::set<Polynomial> factors;
  for (const ex& formula : formulas) {
    for (auto& entry : lowest_terms(field(formula)).below.factors()) {
      factors.insert(std::move(entry.first));
    }
  }
  std::vector<ex> result;
  for (const Polynomial& factor : factors) result.push_back(field.to_formula(factor));
  std::erase_if(result, is_constant);
  return result;
}

int sign_of(const ex& number) {
  if (GiNaC::is_a<numeric>(number)) return GiNaC::ex_to<numeric>(number).csgn();
  return approximate(number, 16).sign();
}

bool number_less(const ex& a, const ex& b) {
  if (a.is_equal(b)) return false;
  const Ball difference = approximate(a - b, 128);
  return (difference.sign() != 0 ? difference.sign() : difference.imag().sign()) < 0;
}

ex closed_form(const Univariate& irreducible, size_t index) {
  if (irreducible.size() == 2) return root_of(irreducible, 0);
  return radical_form(irreducible, index).value_or(root_of(irreducible, index));
}

ex closed_form(const ex& number) {
  const Univariate minimal = minimal_polynomial(to_fraction(number));
  return closed_form(minimal, identify_root(minimal, number));
}

std::vector<ex> real_roots(const ex& polynomial, const ex& variable) {
  const Field field({polynomial, variable});
  const Polynomial numerator = field(polynomial).numerator();
  const Univariate norm = norm_in(field, numerator, field.index_of(variable));
  if (norm.empty()) {
    throw input_error(
        fmt::format("cannot find exact roots in {} of {}", name_of(variable), mention(polynomial)));
  }
  std::vector<ex> roots;
  for (const Univariate& factor : irreducible_factors(norm)) {
    const std::vector<Ball> balls = enclose_roots(factor, 256);
    for (size_t i = 0; i < balls.size() && balls[i].is_real(); ++i) {
      const ex root = closed_form(factor, i);
      if (field.has_algebraic(numerator)) {
        // A root of the norm may belong to a conjugate of the polynomial. Some conjugate vanishes
        // there, so where the others provably do not, this one does.
        const ex own = field.to_formula(numerator);
        const BallValues at{{variable, balls[i]}};
        if (!evaluate(own, 256, at).contains_zero()) continue;
        const ex others = simplify(to_formula(norm, variable) / own);
        const Ball rest = evaluate(others, 256, at);
        if ((!rest.is_finite() || rest.contains_zero()) &&
            !vanishes(substitute(own, {{variable, root}}))) {
          continue;
        }
      }
      roots.push_back(root);
    }
  }
  std::ranges::sort(roots, number_less);
  return roots;
}

ex rational_between(const ex& low, const ex& high) {
  for (long bits = 32;; bits = doubled(bits)) {
    ex middle = evaluate((low + high) / 2, bits).real().to_exact();
    if (number_less(low, middle) && number_less(middle, high)) return middle;
  }
}

}  // namespace liestep::detail
