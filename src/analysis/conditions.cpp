// Order and effective-order conditions, with those that follow from the others left out.
#include <fmt/format.h>

#include "analysis/correction.hpp"
#include "liestep/analysis.hpp"
#include "math/groebner.hpp"
#include "math/matrix.hpp"
#include "math/symbols.hpp"

namespace liestep {
namespace {

// The conditions kept so far. Leaving one out is always sound; a small budget only keeps more.
class KeptConditions {
 public:
  explicit KeptConditions(const Field& field) : ring_(field.ring().variables(), ORD_DEGREVLEX) {
    for (int g = 0; g < field.ring().variables(); ++g) {
      if (!is_constant(field.generators()[static_cast<size_t>(g)])) symbols_.push_back(g);
    }
    for (const Polynomial& relation : field.relations()) ideal_.push_back(relation.in(ring_));
  }

  /// The places of those that are no rational combination of the others, given the lower degrees.
  std::vector<size_t> keep(const std::vector<Fraction>& conditions) {
    if (std::ranges::all_of(conditions, &Fraction::is_zero)) return {};
    Polynomial denominator = conditions[0].denominator();
    for (const Fraction& c : conditions) denominator = lcm(denominator, c.denominator());
    std::vector<Polynomial> forms;
    long degree = 0;
    for (const Fraction& c : conditions) {
      forms.push_back((c.numerator() * exact_quotient(denominator, c.denominator())).in(ring_));
      degree = std::max(degree, forms.back().total_degree());
    }
    reduce_all(forms, degree);
    std::vector<size_t> kept = independent(forms);
    // Where no symbol is left, each that fails is worth seeing.
    for (size_t i = 0; i < forms.size(); ++i) {
      if (is_number(forms[i]) && !forms[i].is_zero() && std::ranges::count(kept, i) == 0) {
        kept.push_back(i);
      }
    }
    std::ranges::sort(kept);
    for (const size_t i : kept) ideal_.push_back(conditions[i].numerator().in(ring_));
    return kept;
  }

 private:
  bool is_number(const Polynomial& form) const {
    return std::ranges::all_of(symbols_, [&](int x) { return form.degree(x) <= 0; });
  }

  void reduce_all(std::vector<Polynomial>& forms, long degree) const {
    constexpr double effort = 3e7;
    std::vector<Polynomial> basis = ideal_;
    std::vector<Polynomial> reduced;
    try {
      Budget budget(effort);
      complete_basis(basis, budget, degree);
      // Everything follows from conditions that contradict each other.
      if (basis.empty() || std::ranges::any_of(basis, &Polynomial::is_constant)) return;
      for (const Polynomial& form : forms) {
        budget.spend(words_of(form) * 100);
        reduced.push_back(reduce(form, basis).remainder);
      }
      forms = std::move(reduced);
    } catch (const Budget::Exhausted&) {
      return;
    }
  }

  static std::vector<size_t> independent(const std::vector<Polynomial>& forms) {
    std::map<Monomial, size_t> rows;
    for (const Polynomial& form : forms) {
      for (size_t k = 0; k < form.size(); ++k) rows.try_emplace(form.monomial(k), rows.size());
    }
    if (rows.empty()) return {};
    Matrix matrix(rows.size(), forms.size());
    for (size_t j = 0; j < forms.size(); ++j) {
      for (const auto& term : forms[j].terms()) {
        matrix.set(rows[term.exponents], j, {term.coefficient, 1});
      }
    }
    return matrix.reduce();
  }

  Ring ring_;
  std::vector<int> symbols_;
  std::vector<Polynomial> ideal_;
};

void check_order(int order) {
  if (order < 1) throw input_error(fmt::format("the order must be 1 or more, not {}", order));
  check_right_nested_degree(order);
}

// The series with a symbol for each coefficient that is not zero.
LieVector<Fraction> named(const LieVector<Fraction>& series, Algebra algebra) {
  std::vector<ex> names;
  for (size_t n = 1; n < series.size(); ++n) {
    for (size_t i = 0; i < series[n].size(); ++i) {
      const bool absent = n > 1 && series[n][i].is_zero();
      names.push_back(absent ? ex(0) : symbol(coefficient_name(algebra, static_cast<int>(n), i)));
    }
  }
  const Field field(names);
  LieVector<Fraction> result = series;
  auto name = names.begin();
  for (auto& degree : result) {
    for (Fraction& value : degree) value = field(*name++);
  }
  return result;
}

std::vector<Condition> minimal_set(const LieVector<Fraction>& values,
                                   const LieVector<Fraction>& names) {
  KeptConditions kept(values[1][0].field());
  std::vector<Condition> result;
  for (size_t n = 1; n < values.size(); ++n) {
    for (const size_t i : kept.keep(values[n])) {
      result.push_back({static_cast<int>(n), names[n][i].to_formula(), values[n][i].to_formula()});
    }
  }
  return result;
}

}  // namespace

Conditions order_conditions(const Scheme& scheme, int order, Algebra algebra) {
  check_order(order);
  LieVector<Fraction> values = Expansion<Fraction>(scheme).through(algebra, order);
  LieVector<Fraction> names = named(values, algebra);
  for (auto* series : {&values, &names}) {
    for (Fraction& value : (*series)[1]) value -= value.field().constant(1);
  }
  return {minimal_set(values, names), {}};
}

Conditions effective_order_conditions(const Scheme& scheme, int order, Algebra algebra) {
  check_order(order);
  Expansion<Fraction> expansion(scheme);
  const LieVector<Fraction> series = expansion.through(algebra, order);
  const LieVector<Fraction> names = named(series, algebra);
  const Correction<Fraction> found = correct(series, algebra, expansion.one());
  Conditions result;
  result.conditions = minimal_set(
      found.conditions, correct(names, algebra, names[1][0].field().constant(1)).conditions);
  for (int n = 1; n < order; ++n) {
    const auto& coefficients = found.corrector[static_cast<size_t>(n)];
    const RightNestedBasis& basis = right_nested_basis(algebra, n);
    for (size_t i = 0; i < coefficients.size(); ++i) {
      if (coefficients[i].is_zero()) continue;
      result.corrector.push_back(
          {"c_" + basis.elements[i].letters, basis.bracket(i), n, coefficients[i].to_formula()});
    }
  }
  return result;
}

}  // namespace liestep
