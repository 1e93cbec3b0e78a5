// A commutator of n letters is the same Poisson bracket times (-1)^(n-1).
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/wording.hpp"
#include "base/work.hpp"
#include "lie/series_data.hpp"
#include "liestep/analysis.hpp"
#include "math/symbols.hpp"
#include "models/index_form.hpp"
#include "order/expansion.hpp"

namespace liestep::detail {

void check_potentials(const Scheme& scheme, const std::vector<ex>& potentials) {
  const std::vector<std::string>& operators = scheme.operators();
  if (potentials.size() + 1 == operators.size()) return;
  throw input_error(
      fmt::format("a potential is needed for each operator but the first: {}; {} given",
                  fmt::join(operators.begin() + 1, operators.end(), ", "),
                  potentials.size() == 1 ? "1 is" : fmt::format("{} are", potentials.size())));
}

}  // namespace liestep::detail

namespace liestep {

using namespace detail;

ModifiedHamiltonian modified_hamiltonian(const Scheme& scheme, int degree,
                                         const std::optional<ex>& potential, Algebra algebra) {
  return modified_hamiltonian_of(scheme, degree,
                                 potential ? std::vector{*potential} : std::vector<ex>(), algebra);
}

ModifiedHamiltonian modified_hamiltonian_of(const Scheme& scheme, int degree,
                                            const std::vector<ex>& potentials, Algebra algebra) {
  const std::vector<std::string>& operators = scheme.operators();
  if (!graded_algebra(algebra, operators)->has_operators()) {
    throw input_error(
        fmt::format("the {} algebra is for any basic step, whose Poisson brackets are not known; "
                    "expand gives its commutators",
                    to_string(algebra)));
  }
  if (!potentials.empty()) check_potentials(scheme, potentials);
  const Task task("finding the Hamiltonian", "lower the degree, or give symbols values with --set");
  std::optional<ExplicitBrackets> brackets;
  if (!potentials.empty()) {
    if (algebra == Algebra::harmonic) {
      throw input_error("the harmonic algebra has its own potential");
    }
    for (const ex& variable : brackets.emplace(potentials).variables()) {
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
  IndexNotation notation(operators);
  const LieSeries series = expand(scheme, degree, options);
  for (size_t i = 0; i < series.size(); ++i) {
    const LieTerm term = series[i];
    if (term.coefficient.is_zero()) continue;
    const std::string letters = series.data().letters(i);
    const ex index_form = notation.bracket(letters);
    PoissonTerm poisson{term.name,   term.bracket,
                        term.degree, term.degree % 2 == 0 ? -term.coefficient : term.coefficient,
                        index_form,  {}};
    std::ranges::replace(poisson.bracket, '[', '{');
    std::ranges::replace(poisson.bracket, ']', '}');
    const ex weight = poisson.coefficient * GiNaC::pow(symbol("h"), term.degree - 1);
    general.push_back(weight * poisson.index_form);
    if (brackets) {
      poisson.value = index_form.is_zero() ? ex(0) : (*brackets)(letters);
      particular.push_back(weight * *poisson.value);
    }
    result.terms.push_back(poisson);
  }
  result.index_form = GiNaC::add(general);
  if (brackets) result.value = GiNaC::add(particular);
  return result;
}

}  // namespace liestep
