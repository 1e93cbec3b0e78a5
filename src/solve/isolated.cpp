// Each isolated variable is a polynomial in one number, which runs through the roots of some
// irreducible factors. Balls sort most roots out cheaply, and only the rest are worked out exactly.
#include "solve/isolated.hpp"

#include <algorithm>

#include "math/algebraic.hpp"
#include "math/convert.hpp"
#include "math/symbols.hpp"
#include "solve/points.hpp"

namespace liestep::detail {
namespace {

// Above this degree a minimal polynomial says less than a decimal does.
constexpr size_t highest_exact_degree = 12;

class IsolatedLayer : BranchInContext {
 public:
  IsolatedLayer(const BranchInContext& context, Budget& budget)
      : BranchInContext(context), points_(find_points(branch.equations, branch.isolated, budget)) {
    for (size_t j = 0; j < branch.isolated.size(); ++j) {
      GiNaC::exvector terms;
      for (const Rational& c : points_.coordinates[j]) {
        terms.push_back(to_numeric(c) * GiNaC::pow(root_, terms.size()));
      }
      coordinates_[generator(branch.isolated[j])] = GiNaC::add(terms);
    }
  }

  Findings solve() {
    Findings findings;
    for (const Univariate& factor : points_.factors) {
      Findings conjugates = solve_conjugates(factor);
      // A polynomial without a real root explains more than a count of complex solutions does.
      if (conjugates.solutions.empty() && conjugates.complex > 0 && points_.root_is_last_variable &&
          !enclose_roots(factor, 64)[0].is_real()) {
        conjugates.obstacles.push_back(
            {Obstacle::Kind::no_real_root, to_formula(factor, generator(branch.isolated.back()))});
        conjugates.complex = 0;
      }
      findings.add(conjugates);
    }
    // One family, with the layer's equations for constraints, stands for all such roots.
    if (nameless_roots_ > 0) findings.add(complete_exactly(*this, {{}, own_equations()}));
    return findings;
  }

 private:
  Findings solve_conjugates(const Univariate& factor) {
    const bool is_short = factor.size() <= highest_exact_degree + 1;
    const std::vector<Ball> roots = enclose_roots(factor, 64);
    Findings findings;
    for (size_t i = 0; i < roots.size(); ++i) {
      const BallValues point = enclose(root_of(factor, i));
      if (has_conjugate_for_number(point)) continue;
      if (const Polynomial* zero = forbidden_zero(point, root_of(factor, i))) {
        // With rational coefficients it vanishes at every conjugate; with others perhaps at no
        // other.
        if (field.has_algebraic(*zero)) continue;
        break;
      }
      if (!options.complex && !has_real_unknowns(point)) {
        ++findings.complex;
        continue;
      }
      const ex root = is_short ? closed_form(factor, i) : root_of(factor, i);
      // SymPy numbers complex roots in a way of its own, so CRootOf is kept for real ones.
      const bool has_name = roots[i].is_real() || !is_root_of(root);
      if (fixes_all_unknowns() && !(has_name && is_short)) {
        findings.add(complete_in_balls(*this, point, bits_));
      } else if (has_name) {
        findings.add(complete_exactly(*this, {unknowns_at(root), {}}));
      } else {
        ++nameless_roots_;
      }
    }
    return findings;
  }

  // The isolated variables at one root, each right to bits_ or that near to zero.
  BallValues enclose(const ex& root) const {
    for (long precision = 2 * bits_;; precision = doubled(precision)) {
      const BallValues place{{root_, evaluate(root, precision)}};
      BallValues point;
      for (const auto& [variable, polynomial] : coordinates_) {
        point[variable] = evaluate(polynomial, precision, place);
      }
      const auto narrow = [&](const auto& entry) {
        return (entry.second + 1).accuracy() > bits_ || entry.second.accuracy() > bits_;
      };
      if (std::ranges::all_of(point, narrow)) return point;
    }
  }

  GiNaC::exmap unknowns_at(const ex& root) const {
    GiNaC::exmap point;
    for (const auto& [variable, polynomial] : coordinates_) {
      if (!is_constant(variable)) {
        point[variable] = simplify(substitute(polynomial, {{root_, root}}));
      }
    }
    return point;
  }

  // Whether the variable that stands for sqrt(2), say, is -sqrt(2) here.
  bool has_conjugate_for_number(const BallValues& point) const {
    return std::ranges::any_of(point, [&](const auto& entry) {
      return is_constant(entry.first) && !entry.second.overlaps(evaluate(entry.first, bits_));
    });
  }

  static bool has_real_unknowns(const BallValues& point) {
    return std::ranges::all_of(point, [](const auto& entry) {
      return is_constant(entry.first) || entry.second.imag().contains_zero();
    });
  }

  // A polynomial that must not vanish on the branch, and that this root alone makes zero; or null.
  const Polynomial* forbidden_zero(const BallValues& point, const ex& root) const {
    const auto found = std::ranges::find_if(branch.nonzero, [&](const Polynomial& p) {
      const ex formula = field.to_formula(p);
      const auto known = [&](const ex& s) { return point.contains(s); };
      return std::ranges::all_of(symbols_of(formula), known) &&
             evaluate(formula, 256, point).contains_zero() &&
             vanishes(substitute(formula, unknowns_at(root)));
    });
    return found == branch.nonzero.end() ? nullptr : &*found;
  }

  // Whether a root leaves no symbol in the solution.
  bool fixes_all_unknowns() const {
    const auto is_isolated = [&](const ex& x) { return coordinates_.contains(x); };
    return branch.chain.empty() && std::ranges::all_of(system.unknowns, [&](const ex& x) {
             const auto found = branch.values.find(field.index_of(x));
             if (found == branch.values.end()) return is_isolated(x);
             return std::ranges::all_of(symbols_of({field.to_formula(found->second.above),
                                                    field.to_formula(found->second.below)}),
                                        is_isolated);
           });
  }

  std::vector<ex> own_equations() const {
    std::vector<ex> equations;
    for (const Polynomial& p : branch.equations) equations.push_back(field.to_formula(p));
    std::erase_if(equations, is_constant);  // the relations of algebraic numbers
    return equations;
  }

  Points points_;
  ex root_ = symbol("@root");
  /// Each isolated variable as a polynomial in root_.
  GiNaC::exmap coordinates_;
  long bits_ = 2 * bits_for_digits(options.digits) + 256;
  size_t nameless_roots_ = 0;
};

}  // namespace

Findings solve_from_isolated(const BranchInContext& context, Budget& budget) {
  return IsolatedLayer(context, budget).solve();
}

}  // namespace liestep::detail
