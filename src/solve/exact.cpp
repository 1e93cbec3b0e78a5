// All the solutions of some equations, exactly.
//
// 1. The equations become polynomials, and are split into branches (elimination.cpp).
// 2. A branch has up to three layers, which are worked out from the bottom: isolated variables with
//    finitely many values (isolated.cpp), a chain of equations that each give one more variable,
//    and variables that were eliminated and are quotients of the others (completion.cpp). What no
//    layer gives is free.
// 3. Elimination may let in too much: it takes sqrt(2) for a variable with the relation x^2 = 2,
//    and a radical of an unknown goes by its norm. So each candidate is put back into the
//    equations.
// 4. A family's formulas may miss some of its members. Each such special case is one more equation,
//    with which all this is done again.
//
// A step that cannot go on says why with an Impasse, and the caller may turn to Newton's method.
#include <algorithm>

#include "base/work.hpp"
#include "math/symbols.hpp"
#include "solve/equations.hpp"
#include "solve/isolated.hpp"

namespace liestep::detail {
namespace {

// Steps 1 to 3. Nothing if the equations are not algebraic.
std::optional<Findings> solve_branches(const Equations& system, const SolveOptions& options,
                                       Budget& budget) {
  std::vector<ex> formulas = system.equations;
  formulas.insert(formulas.end(), system.unknowns.begin(), system.unknowns.end());
  formulas.insert(formulas.end(), system.domain.begin(), system.domain.end());
  const Field field(formulas);
  std::optional<Branch> start = first_branch(field, system, !options.complex);
  if (!start) return {};
  std::vector<int> unknowns;
  for (const ex& x : system.unknowns) unknowns.push_back(field.index_of(x));

  const Elimination elimination = eliminate(field, unknowns, std::move(*start), budget);
  Findings findings;
  findings.obstacles = elimination.obstacles;
  for (const Branch& branch : elimination.branches) {
    const BranchInContext context{field, system, options, branch};
    findings.add(branch.isolated.empty() ? complete_exactly(context, {})
                                         : solve_from_isolated(context, budget));
  }
  return findings;
}

// Step 4. Each equation lowers the dimension, so this ends. A case that stays unsolved only makes
// the list incomplete.
void add_special_cases(const Equations& system, const SolveOptions& options, Budget& budget,
                       Findings& findings) {
  for (const ex& equation : findings.special_cases) {
    Equations narrower = system;
    narrower.equations.push_back(equation);
    std::optional<Findings> more;
    try {
      if (!contains(system.equations, equation)) more = solve_branches(narrower, options, budget);
    } catch (const Budget::Exhausted&) {
      more.reset();
    }
    if (more) {
      add_special_cases(narrower, options, budget, *more);
      std::ranges::copy(more->solutions, std::back_inserter(findings.solutions));
    }
    findings.complete = findings.complete && more && more->complete;
  }
}

Solutions exact_solutions(const Equations& system, const SolveOptions& options) {
  constexpr double usual_budget = 1e10;
  Budget budget(usual_budget * options.effort);
  std::optional<Findings> findings = solve_branches(system, options, budget);
  if (!findings) throw Impasse{"they are not algebraic in the unknowns"};
  add_special_cases(system, options, budget, *findings);
  Solutions result;
  result.solutions = std::move(findings->solutions);
  result.complete = findings->complete;
  result.obstacles = std::move(findings->obstacles);
  if (findings->complex > 0) {
    result.obstacles.push_back({Obstacle::Kind::complex, findings->complex});
  }
  return result;
}

}  // namespace

Impasse Impasse::unproved_zero(const ex& formula) {
  return {"it cannot prove that " + to_string(formula) + " is zero, as it seems to be"};
}

std::variant<Solutions, OutOfBudget, Impasse> solve_exactly(const Equations& system,
                                                            const SolveOptions& options) {
  // Elimination counts its own work more finely; this bounds what comes before and after it.
  const double units = (10 + options.digits / 50.0) * second * std::max(1.0, options.effort);
  try {
    Solutions result;
    if (completes_within(units, [&] { result = exact_solutions(system, options); })) return result;
    return OutOfBudget();
  } catch (const Budget::Exhausted&) {
    return OutOfBudget();
  } catch (const Impasse& impasse) {
    return impasse;
  } catch (const error& problem) {  // the solutions' radicals are too many, or depend on each other
    return Impasse{problem.what()};
  }
}

}  // namespace liestep::detail
