// From the branches of an elimination to solutions.
#include <algorithm>

#include "math/algebraic.hpp"
#include "math/convert.hpp"
#include "math/symbols.hpp"
#include "solve/elimination.hpp"
#include "solve/equations.hpp"
#include "solve/points.hpp"

namespace liestep {
namespace {

using GiNaC::exmap;

// Above this degree a minimal polynomial says less than a decimal does.
constexpr size_t highest_exact_degree = 12;

class Finisher {
 public:
  Finisher(const Field& field, const Equations& system, const SolveOptions& options, Budget& budget)
      : field_(field), system_(system), options_(options), budget_(budget) {}

  Solutions result;

  void finish(const Branch& branch) {
    if (branch.isolated.empty()) return climb_chain(branch, branch.chain.size(), {}, {});
    const Points points = find_points(branch.equations, branch.isolated, budget_);
    exmap coordinates;
    for (size_t j = 0; j < branch.isolated.size(); ++j) {
      GiNaC::exvector terms;
      for (const Rational& c : points.coordinates[j]) {
        terms.push_back(to_numeric(c) * GiNaC::pow(root_, terms.size()));
      }
      coordinates[generator(branch.isolated[j])] = GiNaC::add(terms);
    }
    for (const Univariate& factor : points.factors) {
      const long complex_before = complex_count_;
      const size_t found_before = result.solutions.size();
      finish_conjugates(branch, factor, coordinates);
      if (found_before < result.solutions.size() || complex_before == complex_count_) continue;
      if (points.root_is_last_variable && !enclose_roots(factor, 64)[0].is_real()) {
        result.obstacles.push_back(
            {Obstacle::Kind::no_real_root, to_formula(factor, generator(branch.isolated.back()))});
        complex_count_ = complex_before;
      }
    }
  }

  long complex_count() const { return complex_count_; }

 private:
  const ex& generator(int index) const { return field_.generators()[static_cast<size_t>(index)]; }

  static exmap unknowns_at(const exmap& coordinates, const ex& root, const ex& value) {
    exmap point;
    for (const auto& [variable, polynomial] : coordinates) {
      if (!is_constant(variable)) {
        point[variable] = simplify(substitute(polynomial, {{root, value}}));
      }
    }
    return point;
  }

  // The isolated variables at one root, each right to so many bits or that near to zero.
  BallValues enclose(const exmap& coordinates, const ex& root, long bits) const {
    for (long precision = 2 * bits;; precision *= 2) {
      const BallValues at{{root_, evaluate(root, precision)}};
      BallValues point;
      for (const auto& [variable, polynomial] : coordinates) {
        point[variable] = evaluate(polynomial, precision, at);
      }
      const auto narrow = [&](const auto& entry) {
        return (entry.second + 1).accuracy() > bits || entry.second.accuracy() > bits;
      };
      if (std::ranges::all_of(point, narrow)) return point;
    }
  }

  // Whether the isolated variables leave no symbol in the solution.
  bool is_single_point(const Branch& branch, const exmap& coordinates) const {
    const auto is_isolated = [&](const ex& x) { return coordinates.contains(x); };
    return branch.chain.empty() && std::ranges::all_of(system_.unknowns, [&](const ex& x) {
             const auto found = branch.values.find(field_.index_of(x));
             return std::ranges::all_of(
                 symbols_of(found == branch.values.end() ? x : found->second.to_formula()),
                 is_isolated);
           });
  }

  void finish_conjugates(const Branch& branch, const Univariate& factor, const exmap& coordinates) {
    const long bits = 2 * bits_for_digits(options_.digits) + 256;
    const bool single = is_single_point(branch, coordinates);
    const bool has_constants = is_constant(generator(branch.isolated[0]));
    const std::vector<Ball> roots = enclose_roots(factor, 64);
    bool left_implicit = false;
    for (size_t i = 0; i < roots.size(); ++i) {
      if (!options_.complex && !roots[i].is_real() && !has_constants && i > 0) {
        ++complex_count_;  // it meets the conditions that its first conjugate met
        continue;
      }
      const BallValues point = enclose(coordinates, root_of(factor, i), bits);
      // An algebraic number of the equations must be itself here, and not a conjugate.
      const auto is_foreign = [&](const auto& entry) {
        return is_constant(entry.first) && !entry.second.overlaps(evaluate(entry.first, bits));
      };
      if (std::ranges::any_of(point, is_foreign)) continue;
      if (is_excluded(branch, point, coordinates, root_of(factor, i))) return;

      const ex root =
          factor.size() <= highest_exact_degree + 1 ? closed_form(factor, i) : root_of(factor, i);
      const bool real = std::ranges::all_of(point, [](const auto& entry) {
        return is_constant(entry.first) || entry.second.imag().contains_zero();
      });
      // SymPy numbers complex roots in a way of its own, so CRootOf is kept for real ones.
      const bool nameable = roots[i].is_real() || !is_root_of(root);
      if (!real && !options_.complex) {
        ++complex_count_;
      } else if (single && (!nameable || factor.size() > highest_exact_degree + 1)) {
        add_numeric(branch, point, bits);
      } else if (nameable) {
        climb_chain(branch, branch.chain.size(), unknowns_at(coordinates, root_, root), {});
      } else if (!std::exchange(left_implicit, true)) {
        std::vector<ex> constraints;
        for (const Polynomial& p : branch.equations) constraints.push_back(field_.to_formula(p));
        climb_chain(branch, branch.chain.size(), {}, constraints);
      }
    }
  }

  bool is_excluded(const Branch& branch, const BallValues& point, const exmap& coordinates,
                   const ex& root) const {
    return std::ranges::any_of(branch.nonzero, [&](const Polynomial& p) {
      const ex formula = field_.to_formula(p);
      const auto known = [&](const ex& s) { return point.contains(s); };
      if (!std::ranges::all_of(symbols_of(formula), known) ||
          !evaluate(formula, 256, point).contains_zero()) {
        return false;
      }
      return vanishes(substitute(formula, unknowns_at(coordinates, root_, root)));
    });
  }

  void add_numeric(const Branch& branch, BallValues point, long bits) {
    std::erase_if(point, [](const auto& entry) { return is_constant(entry.first); });
    for (const auto& [variable, value] : branch.values) {
      point[generator(variable)] = evaluate(value.to_formula(), bits, point);
    }
    for (const ex& equation : system_.equations) {
      if (!evaluate(equation, bits, point).contains_zero()) {
        return;  // a root of a radical's conjugate
      }
    }
    Solution solution;
    solution.exact = false;
    for (auto& [variable, value] : point) {
      if (value.imag().contains_zero()) value = value.real();
      if (!value.is_real() && !options_.complex) return;
      if (!value.contains_zero() && value.accuracy() < bits_for_digits(options_.digits)) {
        throw Budget::Exhausted();
      }
      solution.values[variable] = value.contains_zero() ? ex(0) : value.to_exact();
    }
    result.solutions.push_back(std::move(solution));
  }

  void climb_chain(const Branch& branch, size_t links, exmap values, std::vector<ex> constraints) {
    if (links == 0) return add_exact(branch, std::move(values), constraints);
    const auto& [x, polynomial] = branch.chain[links - 1];
    const auto at = [&](const Polynomial& p) { return substitute(field_.to_formula(p), values); };
    if (polynomial.degree(x) != 2) {
      constraints.push_back(simplify(at(polynomial)));
      return climb_chain(branch, links - 1, values, constraints);
    }
    const ex leader = at(polynomial.coefficient(x, 2));
    if (vanishes(leader)) return;
    const auto [square, rest] = discriminant_of(polynomial, x);
    const Integer content = abs(rest.content());
    const ex radical = rest.is_zero() ? ex(0)
                                      : at(square) * GiNaC::sqrt(ex(to_numeric(content))) *
                                            GiNaC::sqrt(simplify(at(rest) / to_numeric(content)));
    const ex middle = -at(polynomial.coefficient(x, 1));
    for (const int sign : {-1, 1}) {
      values[generator(x)] = simplify((middle + sign * radical) / (2 * leader));
      climb_chain(branch, links - 1, values, constraints);
      if (vanishes(radical)) break;
    }
  }

  // Of a family that is complex in general. Where conjugate roots meet there is a branch already.
  bool may_have_real_members(const Branch& branch, const exmap& values) const {
    const auto is_never_real = [](const auto& entry) {
      return is_constant(entry.second) && !is_real_number(entry.second);
    };
    return std::ranges::none_of(values, is_never_real) &&
           std::ranges::none_of(branch.chain, [&](const auto& link) {
             return has_conjugate_roots(field_, link.second, link.first);
           });
  }

  void add_exact(const Branch& branch, exmap values, const std::vector<ex>& constraints) {
    Solution solution;
    const auto at = [&](const Polynomial& p) { return substitute(field_.to_formula(p), values); };
    if (std::ranges::any_of(branch.nonzero, [&](const Polynomial& p) { return vanishes(at(p)); })) {
      return;
    }
    for (const auto& [variable, value] : branch.values) {
      values[generator(variable)] = simplify(substitute(value.to_formula(), values));
    }
    if (!options_.complex && std::ranges::any_of(values, [](const auto& entry) {
          return has_complex_part(entry.second);
        })) {
      ++complex_count_;
      if (may_have_real_members(branch, values)) result.complete = false;
      return;
    }
    std::ranges::copy_if(system_.unknowns, std::back_inserter(solution.free),
                         [&](const ex& x) { return !values.contains(x); });
    // Equations with pi in them have numbers for solutions, which Newton's method finds.
    if (!constraints.empty() && solution.free.size() == constraints.size() && !options_.complex &&
        symbols_of(constraints).size() == constraints.size()) {
      throw Budget::Exhausted();
    }
    if (!satisfies(values, constraints)) {
      // Which branch of a radical solves the equations may change along a family.
      const auto is_number = [](const auto& entry) { return is_constant(entry.second); };
      // And a scheme's coefficient may have gained a pole when a radical left its denominator.
      const auto is_unsure = [](const ex& c) {
        return has_radical_of_symbol(c) && !denominators_of({c}).empty();
      };
      if (!solution.free.empty() || !std::ranges::all_of(values, is_number) ||
          std::ranges::any_of(system_.domain, is_unsure)) {
        result.complete = false;
      }
      return;
    }
    std::vector<ex> poles = system_.domain;
    for (const Polynomial& p : branch.assumed) poles.push_back(1 / field_.to_formula(p));
    for (ex& formula : poles) formula = substitute(formula, values);
    for (auto& [variable, value] : values) {
      poles.push_back(value);
      if (is_algebraic_number(value) && has_root_of(value) && is_real_number(value)) {
        value = closed_form(value);
      }
    }
    solution.excluded = denominators_of(poles);
    solution.values = std::move(values);
    solution.constraints = constraints;
    result.solutions.push_back(std::move(solution));
  }

  bool satisfies(const exmap& values, const std::vector<ex>& constraints) const {
    try {
      for (const ex& coefficient : system_.domain) substitute(coefficient, values);
      return !constraints.empty() ||
             std::ranges::all_of(system_.equations, [&](const ex& equation) {
               return vanishes(substitute(equation, values));
             });
    } catch (const input_error&) {  // at a pole
      return false;
    }
  }

  const Field& field_;
  const Equations& system_;
  const SolveOptions& options_;
  Budget& budget_;
  ex root_ = symbol("@root");
  long complex_count_ = 0;
};

}  // namespace

std::optional<Solutions> solve_exactly(const Equations& system, const SolveOptions& options) {
  constexpr double usual_budget = 1e10;
  std::vector<ex> formulas = system.equations;
  formulas.insert(formulas.end(), system.unknowns.begin(), system.unknowns.end());
  formulas.insert(formulas.end(), system.domain.begin(), system.domain.end());
  const Field field(formulas);
  std::optional<Branch> start = first_branch(field, system, !options.complex);
  if (!start) return {};
  std::vector<int> unknowns;
  for (const ex& x : system.unknowns) unknowns.push_back(field.index_of(x));

  Budget budget(usual_budget * options.effort);
  Finisher finisher(field, system, options, budget);
  try {
    const Elimination elimination = eliminate(field, unknowns, std::move(*start), budget);
    finisher.result.obstacles = elimination.obstacles;
    for (const Branch& branch : elimination.branches) finisher.finish(branch);
  } catch (const Budget::Exhausted&) {
    return {};
  }
  if (finisher.complex_count() > 0) {
    finisher.result.obstacles.push_back({Obstacle::Kind::complex, finisher.complex_count()});
  }
  return finisher.result;
}

}  // namespace liestep
