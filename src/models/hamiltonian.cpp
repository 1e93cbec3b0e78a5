// A commutator of n letters is the same Poisson bracket times (-1)^(n-1).
#include <algorithm>

#include "base/wording.hpp"
#include "base/work.hpp"
#include "lie/right_nested.hpp"
#include "liestep/analysis.hpp"
#include "math/symbols.hpp"
#include "models/index_form.hpp"

namespace liestep {

ModifiedHamiltonian modified_hamiltonian(const Scheme& scheme, int degree,
                                         const std::optional<ex>& potential, Algebra algebra) {
  const Task task("finding the Hamiltonian", "lower the degree, or give symbols values with --set");
  std::optional<ExplicitBrackets> brackets;
  if (potential) {
    if (algebra == Algebra::harmonic) {
      throw input_error("the harmonic algebra has its own potential");
    }
    for (const ex& variable : brackets.emplace(*potential).variables()) {
      if (contains(scheme.symbols(), variable)) {
        throw input_error(name_of(variable) +
                          worded(" is a symbol of the scheme too; rename it with --set"));
      }
    }
  }
  ExpandOptions options;
  options.algebra = algebra;
  ModifiedHamiltonian result;
  GiNaC::exvector general;
  GiNaC::exvector particular;
  for (const LieTerm& term : expand(scheme, degree, options).terms()) {
    if (term.coefficient.is_zero()) continue;
    const std::string letters = term.name.substr(2);
    const auto& in_rkn = right_nested_basis(Algebra::rkn, term.degree).elements;
    const bool vanishing = std::ranges::count(in_rkn, letters, &RightNestedElement::letters) == 0;
    PoissonTerm poisson{term.name,
                        term.bracket,
                        term.degree,
                        term.degree % 2 == 0 ? -term.coefficient : term.coefficient,
                        vanishing ? ex(0) : index_form(letters),
                        {}};
    std::ranges::replace(poisson.bracket, '[', '{');
    std::ranges::replace(poisson.bracket, ']', '}');
    const ex weight = poisson.coefficient * GiNaC::pow(symbol("h"), term.degree - 1);
    general.push_back(weight * poisson.index_form);
    if (brackets) {
      poisson.value = vanishing ? ex(0) : (*brackets)(letters);
      particular.push_back(weight * *poisson.value);
    }
    result.terms.push_back(poisson);
  }
  result.index_form = GiNaC::add(general);
  if (brackets) result.value = GiNaC::add(particular);
  return result;
}

}  // namespace liestep
