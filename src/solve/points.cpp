#include "solve/points.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "math/matrix.hpp"

namespace liestep::detail {
namespace {

// The polynomials modulo an ideal: a vector space on the monomials that no leading term divides.
class Quotient {
 public:
  Quotient(const std::vector<Polynomial>& basis, const std::vector<int>& variables, Budget& budget)
      : basis_(basis), budget_(budget) {
    std::vector<Monomial> leaders;
    leaders.reserve(basis.size());
    for (const Polynomial& p : basis) leaders.push_back(p.monomial(0));
    std::vector<Monomial> pending{Monomial(leaders[0].size())};
    while (!pending.empty()) {
      const Monomial monomial = pending.back();
      pending.pop_back();
      const auto reduces = [&](const Monomial& leader) { return divides(leader, monomial); };
      if (std::ranges::any_of(leaders, reduces) ||
          !places_.try_emplace(monomial, places_.size()).second) {
        continue;
      }
      budget.spend(40 * std::pow(places_.size(), 3));
      for (const int x : variables) ++pending.emplace_back(monomial)[static_cast<size_t>(x)];
    }
  }

  size_t dimension() const { return places_.size(); }

  /// The minimal polynomial of an element, and some others as polynomials in it if they are.
  Univariate powers_of(const Polynomial& element, const std::vector<Polynomial>& others = {},
                       std::vector<std::vector<Rational>>* coordinates = nullptr) const {
    const size_t n = dimension();
    Matrix matrix(n, n + 1 + others.size());
    Polynomial power(element.ring(), 1);
    Rational scale = 1;
    for (size_t k = 0; k <= n; ++k) {
      store(power, scale, matrix, k);
      power = power * element;
    }
    for (size_t j = 0; j < others.size(); ++j) {
      Polynomial other = others[j];
      store(other, scale = 1, matrix, n + 1 + j);
    }
    const std::vector<size_t> pivots = matrix.reduce();
    const auto degree =
        static_cast<size_t>(std::ranges::count_if(pivots, [&](size_t j) { return j <= n; }));
    std::vector<Rational> minimal;
    for (size_t k = 0; k < degree; ++k) minimal.push_back(-matrix(k, degree));
    minimal.emplace_back(1);
    for (size_t j = 0; degree == n && j < others.size(); ++j) {
      coordinates->emplace_back();
      for (size_t k = 0; k < n; ++k) coordinates->back().push_back(matrix(k, n + 1 + j));
    }
    return primitive_multiple(minimal);
  }

 private:
  // Brings scale * p to normal form, and writes it into a column.
  void store(Polynomial& p, Rational& scale, Matrix& matrix, size_t column) const {
    budget_.spend(words_of(p) * static_cast<double>(dimension()));
    const Remainder normal = reduce(p, basis_);
    p = normal.remainder;
    if (p.is_zero()) return;
    scale = scale * Rational(p.content(), normal.multiplier.leading_integer());
    p = p.primitive();
    for (const auto& term : p.terms()) {
      matrix.set(places_.at(term.exponents), column, scale * Rational(term.coefficient, 1));
    }
  }

  const std::vector<Polynomial>& basis_;
  Budget& budget_;
  std::map<Monomial, size_t> places_;
};

// Seidenberg: an ideal that holds a squarefree polynomial in each variable has only simple zeros.
void make_radical(std::vector<Polynomial>& basis, const std::vector<Polynomial>& unknowns,
                  const std::vector<int>& variables, Budget& budget) {
  const Quotient quotient(basis, variables, budget);
  std::vector<Polynomial> larger = basis;
  for (const Polynomial& x : unknowns) {
    Polynomial product(x.ring(), 1);
    for (const Univariate& factor : irreducible_factors(quotient.powers_of(x))) {
      Polynomial value(x.ring());
      for (size_t k = factor.size(); k-- > 0;) value = value * x + Polynomial(x.ring(), factor[k]);
      product = product * value;
    }
    larger.push_back(product);
  }
  complete_basis(larger, budget);
  basis = std::move(larger);
}

}  // namespace

bool has_finitely_many_zeros(const std::vector<Polynomial>& basis,
                             const std::vector<int>& variables) {
  return std::ranges::all_of(variables, [&](int x) {
    return std::ranges::any_of(basis, [&](const Polynomial& p) {
      return static_cast<long>(p.monomial(0)[static_cast<size_t>(x)]) == p.total_degree();
    });
  });
}

Points find_points(std::vector<Polynomial> basis, const std::vector<int>& variables,
                   Budget& budget) {
  std::vector<Polynomial> unknowns;
  unknowns.reserve(variables.size());
  for (const int x : variables) unknowns.push_back(Polynomial::variable(basis[0].ring(), x));
  // Some x_n + k x_(n-1) + k^2 x_(n-2) + ... tells simple zeros apart.
  for (slong attempt = 0;; ++attempt) {
    const slong k = std::max<slong>(0, attempt - 1);
    if (attempt == 1) make_radical(basis, unknowns, variables, budget);
    Polynomial form(basis[0].ring());
    for (const Polynomial& x : unknowns) form = form * Integer(k) + x;
    Points points;
    const Univariate minimal =
        Quotient(basis, variables, budget).powers_of(form, unknowns, &points.coordinates);
    if (points.coordinates.empty()) continue;
    points.factors = irreducible_factors(minimal);
    points.root_is_last_variable = k == 0;
    return points;
  }
}

}  // namespace liestep::detail
