// From the branches of an elimination to solutions.
//
// A branch has up to three layers, which are worked out from the bottom: isolated variables with
// finitely many values, a chain of equations that each give one more variable, and variables that
// were eliminated and are quotients of the others. What no layer gives is free.
//
// Elimination may let in too much: it takes sqrt(2) for a variable with the relation x^2 = 2, and a
// radical of an unknown goes by its norm. So each candidate is put back into the equations.
#include <algorithm>

#include "base/work.hpp"
#include "math/algebraic.hpp"
#include "math/convert.hpp"
#include "math/radicals.hpp"
#include "math/symbols.hpp"
#include "solve/elimination.hpp"
#include "solve/equations.hpp"
#include "solve/points.hpp"

namespace liestep {
namespace {

using GiNaC::exmap;

// Above this degree a minimal polynomial says less than a decimal does.
constexpr size_t highest_exact_degree = 12;

// Whether a formula that divides by zero at these values has no value there. With a radical of a
// symbol the zero may be one that clearing the radical from a denominator put there.
bool is_true_pole(const ex& formula, const exmap& values) {
  if (!has_radical_of_symbol(formula)) return true;
  try {
    return vanishes(substitute(simplify(1 / formula), values));
  } catch (const input_error&) {
    return false;
  }
}

// A coordinate comes as a polynomial in a number that mixes all of them.
ex shortest_form(const ex& value) {
  if (!is_algebraic_number(value) || value.info(GiNaC::info_flags::crational)) return value;
  if (has_root_of(value)) return is_real_number(value) ? closed_form(value) : value;
  const ex closed = closed_form(value);
  return !has_root_of(closed) && to_string(closed).size() < to_string(value).size() ? closed
                                                                                    : value;
}

class Finisher {
 public:
  Finisher(const Field& field, const Equations& system, const SolveOptions& options, Budget& budget)
      : field_(field), system_(system), options_(options), budget_(budget) {}

  Solutions result;
  long complex_count = 0;
  /// Where one of these vanishes there may be solutions that no family gives: at a false pole of
  /// its formulas, or among the members of one that belongs to a radical's conjugate.
  std::vector<ex> special_cases;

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
    left_implicit_ = false;
    for (const Univariate& factor : points.factors) {
      const long complex_before = complex_count;
      const size_t found_before = result.solutions.size();
      finish_conjugates(branch, factor, coordinates);
      if (found_before < result.solutions.size() || complex_before == complex_count) continue;
      if (points.root_is_last_variable && !enclose_roots(factor, 64)[0].is_real()) {
        result.obstacles.push_back(
            {Obstacle::Kind::no_real_root, to_formula(factor, generator(branch.isolated.back()))});
        complex_count = complex_before;
      }
    }
  }

 private:
  const ex& generator(int index) const { return field_.generators()[static_cast<size_t>(index)]; }
  ex at(const Polynomial& p, const exmap& values) const {
    return substitute(field_.to_formula(p), values);
  }

  exmap unknowns_at(const exmap& coordinates, const ex& root) const {
    exmap point;
    for (const auto& [variable, polynomial] : coordinates) {
      if (!is_constant(variable)) {
        point[variable] = simplify(substitute(polynomial, {{root_, root}}));
      }
    }
    return point;
  }

  // The isolated variables at one root, each right to so many bits or that near to zero.
  BallValues enclose(const exmap& coordinates, const ex& root, long bits) const {
    for (long precision = 2 * bits;; precision = doubled(precision)) {
      const BallValues place{{root_, evaluate(root, precision)}};
      BallValues point;
      for (const auto& [variable, polynomial] : coordinates) {
        point[variable] = evaluate(polynomial, precision, place);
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
             if (found == branch.values.end()) return is_isolated(x);
             return std::ranges::all_of(symbols_of({field_.to_formula(found->second.above),
                                                    field_.to_formula(found->second.below)}),
                                        is_isolated);
           });
  }

  void finish_conjugates(const Branch& branch, const Univariate& factor, const exmap& coordinates) {
    const long bits = 2 * bits_for_digits(options_.digits) + 256;
    const bool short_factor = factor.size() <= highest_exact_degree + 1;
    const std::vector<Ball> roots = enclose_roots(factor, 64);
    for (size_t i = 0; i < roots.size(); ++i) {
      const BallValues point = enclose(coordinates, root_of(factor, i), bits);
      // An algebraic number of the equations must be itself here, and not a conjugate.
      const auto is_foreign = [&](const auto& entry) {
        return is_constant(entry.first) && !entry.second.overlaps(evaluate(entry.first, bits));
      };
      if (std::ranges::any_of(point, is_foreign)) continue;
      if (const Polynomial* zero =
              vanishing(branch.nonzero, point, coordinates, root_of(factor, i))) {
        // With rational coefficients it vanishes at every conjugate; with others perhaps at no
        // other.
        if (field_.has_algebraic(*zero)) continue;
        return;
      }
      const auto is_real = [](const auto& entry) {
        return is_constant(entry.first) || entry.second.imag().contains_zero();
      };
      if (!options_.complex && !std::ranges::all_of(point, is_real)) {
        ++complex_count;
        continue;
      }
      const ex root = short_factor ? closed_form(factor, i) : root_of(factor, i);
      // SymPy numbers complex roots in a way of its own, so CRootOf is kept for real ones.
      const bool nameable = roots[i].is_real() || !is_root_of(root);
      if (is_single_point(branch, coordinates) && !(nameable && short_factor)) {
        add_numeric(branch, point, bits);
      } else if (nameable) {
        climb_chain(branch, branch.chain.size(), unknowns_at(coordinates, root), {});
      } else if (!std::exchange(left_implicit_, true)) {
        std::vector<ex> constraints;
        for (const Polynomial& p : branch.equations) constraints.push_back(field_.to_formula(p));
        std::erase_if(constraints, is_constant);  // the relations of algebraic numbers
        climb_chain(branch, branch.chain.size(), {}, constraints);
      }
    }
  }

  // One of the polynomials that the isolated variables alone make zero, or null.
  const Polynomial* vanishing(const std::vector<Polynomial>& polynomials, const BallValues& point,
                              const exmap& coordinates, const ex& root) const {
    const auto found = std::ranges::find_if(polynomials, [&](const Polynomial& p) {
      const ex formula = field_.to_formula(p);
      const auto known = [&](const ex& s) { return point.contains(s); };
      return std::ranges::all_of(symbols_of(formula), known) &&
             evaluate(formula, 256, point).contains_zero() &&
             vanishes(substitute(formula, unknowns_at(coordinates, root)));
    });
    return found == polynomials.end() ? nullptr : &*found;
  }

  void add_numeric(const Branch& branch, BallValues point, long bits) {
    std::erase_if(point, [](const auto& entry) { return is_constant(entry.first); });
    for (const auto& [variable, value] : branch.values) {
      point[generator(variable)] = evaluate(field_.to_formula(value.above), bits, point) /
                                   evaluate(field_.to_formula(value.below), bits, point);
    }
    Solution solution;
    solution.exact = false;
    bool real = true;
    for (auto& [variable, value] : point) {
      const bool zero = value.contains_zero() && (value + 1).accuracy() > bits / 2;
      if (!zero && value.accuracy() < bits_for_digits(options_.digits)) throw NeedsNewton();
      if (value.imag().contains_zero()) value = value.real();
      real = real && value.is_real();
      solution.values[variable] = zero ? ex(0) : value.to_exact();
    }
    for (const auto* formulas : {&system_.domain, &system_.equations}) {
      for (const ex& formula : *formulas) {
        const auto known = [&](const ex& s) { return point.contains(s); };
        if (!std::ranges::all_of(symbols_of(formula), known)) continue;
        const Ball value = evaluate(formula, bits, point);
        if (!value.is_finite() && has_radical_of_symbol(formula)) result.complete = false;
        if (!value.is_finite() || (formulas == &system_.equations && !value.contains_zero())) {
          return;
        }
      }
    }
    if (real || options_.complex) return result.solutions.push_back(std::move(solution));
    ++complex_count;
  }

  // Solves the first `links` equations of the chain, the last first.
  void climb_chain(const Branch& branch, size_t links, exmap values, std::vector<ex> constraints) {
    if (links == 0) return add_exact(branch, std::move(values), std::move(constraints));
    const auto& [x, polynomial] = branch.chain[links - 1];
    const ex leader = at(polynomial.leading_coefficient(x), values);
    if (vanishes(leader)) return;  // that is another branch
    if (polynomial.degree(x) != 2) {
      constraints.push_back(simplify(at(polynomial, values)));
      return climb_chain(branch, links - 1, values, constraints);
    }
    const auto [square, rest] = discriminant_of(field_, polynomial, x);
    ex radical = 0;
    if (!rest.is_zero()) {
      const ex content = GiNaC::abs(
          to_numeric(Rational(rest.numerator().content(), rest.denominator().content())));
      radical = at(square, values) * principal_sqrt(content) *
                principal_sqrt(simplify(substitute(rest.to_formula(), values) / content));
    }
    const ex middle = -at(polynomial.coefficient(x, 1), values);
    for (const int sign : {-1, 1}) {
      values[generator(x)] = quotient(middle + sign * radical, 2 * leader);
      climb_chain(branch, links - 1, values, constraints);
      if (vanishes(radical)) break;
    }
  }

  ex quotient(const ex& above, const ex& below) {
    ex value = simplify(above / below);
    if (!has_radical_of_symbol(below)) return value;
    for (const ex& pole : denominators_of({value})) {
      // A true pole is a factor of the denominator that was divided by.
      const bool divides = !contains(denominators_of({below / pole}), pole);
      if (!divides && !has_radical_of_symbol(pole)) solve_apart(pole);
    }
    return value;
  }

  // Parameters have general values, so only an equation with an unknown can hold.
  void solve_apart(const ex& equation) {
    const auto is_unknown = [&](const ex& s) { return contains(system_.unknowns, s); };
    if (std::ranges::any_of(symbols_of(equation), is_unknown) &&
        !contains(special_cases, equation)) {
      special_cases.push_back(equation);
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

  void add_exact(const Branch& branch, exmap values, std::vector<ex> constraints) {
    const auto is_zero = [&](const Polynomial& p) { return is_exactly_zero(at(p, values)); };
    if (std::ranges::any_of(branch.nonzero, is_zero)) return;
    const auto may_be_zero = [&](const Polynomial& p) { return hides_zero(at(p, values)); };
    if (std::ranges::any_of(branch.nonzero, may_be_zero)) throw NeedsNewton();
    for (const auto& [variable, value] : branch.values) {
      values[generator(variable)] = quotient(at(value.above, values), at(value.below, values));
    }
    Solution solution;
    std::ranges::copy_if(system_.unknowns, std::back_inserter(solution.free),
                         [&](const ex& x) { return !values.contains(x); });
    // Equations with pi in them have numbers for solutions.
    if (!constraints.empty() && solution.free.size() == constraints.size() && !options_.complex &&
        symbols_of(constraints).size() == constraints.size()) {
      throw NeedsNewton();
    }
    if (!put_back(values, constraints)) return;
    if (!options_.complex && std::ranges::any_of(values, [](const auto& entry) {
          return has_complex_part(entry.second);
        })) {
      ++complex_count;
      if (may_have_real_members(branch, values)) result.complete = false;
      return;
    }
    std::vector<ex> poles = system_.domain;
    for (const Polynomial& p : branch.assumed) poles.push_back(1 / field_.to_formula(p));
    for (ex& formula : poles) formula = substitute(formula, values);
    std::erase_if(poles, is_constant);
    for (auto& [variable, value] : values) {
      if (!is_constant(value)) poles.push_back(value);
      value = shortest_form(value);
    }
    solution.excluded = denominators_of(poles);
    solution.values = std::move(values);
    solution.constraints = std::move(constraints);
    result.solutions.push_back(std::move(solution));
  }

  // Whether the values are a solution. Along a family the branch of a radical that solves an
  // equation may change, and then the equation stays as a constraint.
  bool put_back(const exmap& values, std::vector<ex>& constraints) {
    const bool implicit = !constraints.empty();
    for (const auto* formulas : {&system_.domain, &system_.equations}) {
      for (const ex& formula : *formulas) {
        ex value;
        try {
          value = substitute(formula, values);
        } catch (const input_error&) {
          if (!is_true_pole(formula, values)) result.complete = false;
          return false;
        }
        if (formulas == &system_.domain || (implicit && !has_radical_of_symbol(formula)) ||
            is_exactly_zero(value)) {
          continue;
        }
        if (hides_zero(value)) throw NeedsNewton();
        if (is_constant(value)) return false;
        const Fraction rest = to_fraction(value);
        const auto norm =
            norm_over(rest.field(), lowest_terms(rest).above, std::not_fn(is_constant));
        if (norm && !norm->is_zero() && !implicit) {  // only some members can be solutions
          for (const auto& factor : norm->factors()) {
            solve_apart(rest.field().to_formula(factor.first));
          }
          return false;
        }
        constraints.push_back(rest.to_formula());
      }
    }
    return true;
  }

  const Field& field_;
  const Equations& system_;
  const SolveOptions& options_;
  Budget& budget_;
  ex root_ = symbol("@root");
  /// Whether the isolated variables of this branch were given by their equations.
  bool left_implicit_ = false;
};

std::optional<Solutions> eliminate_and_finish(const Equations& system, const SolveOptions& options,
                                              Budget& budget) {
  std::vector<ex> formulas = system.equations;
  formulas.insert(formulas.end(), system.unknowns.begin(), system.unknowns.end());
  formulas.insert(formulas.end(), system.domain.begin(), system.domain.end());
  const Field field(formulas);
  std::optional<Branch> start = first_branch(field, system, !options.complex);
  if (!start) return {};
  std::vector<int> unknowns;
  for (const ex& x : system.unknowns) unknowns.push_back(field.index_of(x));

  Finisher finisher(field, system, options, budget);
  Solutions& result = finisher.result;
  const Elimination elimination = eliminate(field, unknowns, std::move(*start), budget);
  result.obstacles = elimination.obstacles;
  for (const Branch& branch : elimination.branches) finisher.finish(branch);
  if (finisher.complex_count > 0) {
    result.obstacles.push_back({Obstacle::Kind::complex, finisher.complex_count});
  }
  // Each such equation lowers the dimension, so this ends.
  for (const ex& equation : finisher.special_cases) {
    Equations narrower = system;
    narrower.equations.push_back(equation);
    std::optional<Solutions> more;
    try {
      if (!contains(system.equations, equation)) {
        more = eliminate_and_finish(narrower, options, budget);
      }
    } catch (const Budget::Exhausted&) {
      more.reset();
    }
    result.complete = result.complete && more && more->complete;
    if (more) std::ranges::copy(more->solutions, std::back_inserter(result.solutions));
  }
  return result;
}

}  // namespace

std::optional<Solutions> solve_exactly(const Equations& system, const SolveOptions& options) {
  constexpr double usual_budget = 1e10;
  Budget budget(usual_budget * options.effort);
  std::optional<Solutions> result;
  try {
    // Elimination counts its own work more finely; this bounds what comes before and after it.
    completes_within((10 + options.digits / 50.0) * second * std::max(1.0, options.effort),
                     [&] { result = eliminate_and_finish(system, options, budget); });
  } catch (const Budget::Exhausted&) {
    return {};
  } catch (const NeedsNewton&) {
    return {};
  } catch (const error&) {  // the solutions' radicals are too many, or depend on each other
    return {};
  }
  return result;
}

}  // namespace liestep
