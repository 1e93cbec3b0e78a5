#include "math/radicals.hpp"

#include <algorithm>
#include <map>

#include "math/algebraic.hpp"
#include "math/canonical_order.hpp"
#include "math/convert.hpp"
#include "math/matrix.hpp"
#include "math/symbols.hpp"

namespace liestep::detail {
namespace {

using GiNaC::is_a;
using GiNaC::numeric;

// 1/x, or a number times that.
bool is_reciprocal(const ex& formula) {
  if (is_a<GiNaC::mul>(formula)) {
    return formula.nops() == 2 && is_a<numeric>(formula.op(1)) && is_reciprocal(formula.op(0));
  }
  return is_a<GiNaC::power>(formula) && formula.op(1).is_equal(-1);
}

unsigned guard_serial() {
  static const unsigned serial = GiNaC::function::register_new(
      GiNaC::function_options("radicand", 1)
          .eval_func(guarded)
          .derivative_func(+[](const ex&, unsigned) { return ex(1); }));
  return serial;
}

ex conjugate_root(const ex& root) {
  const Univariate polynomial = defining_polynomial(root);
  for (long precision = 64;; precision = doubled(precision)) {
    Ball mirrored = enclose_root(root, precision);
    acb_conj(mirrored.get(), mirrored.get());
    const std::vector<Ball> roots = enclose_roots(polynomial, precision);
    if (const auto place = only_overlap(roots, mirrored)) return root_of(polynomial, *place);
  }
}

// The radicals of symbols that stand in no other radical or function.
void collect_radicals(const ex& formula, GiNaC::exset& found) {
  if (is_constant(formula) || is_a<GiNaC::function>(formula)) return;
  if (is_radical(formula)) {
    found.insert(formula);
    return;
  }
  for (const ex& part : formula) collect_radicals(part, found);
}

// A column for each value, with the powers of the irreducible factors that hold symbols.
Matrix factor_powers(const std::vector<Fraction>& values) {
  std::map<Polynomial, std::map<size_t, long>> rows;
  for (size_t j = 0; j < values.size(); ++j) {
    const Ratio ratio = lowest_terms(values[j]);
    for (const long sign : {1, -1}) {
      for (const auto& [factor, times] : (sign > 0 ? ratio.above : ratio.below).factors()) {
        if (!is_constant(values[j].field().to_formula(factor))) rows[factor][j] += sign * times;
      }
    }
  }
  Matrix matrix(rows.size(), values.size());
  size_t row = 0;
  for (const auto& entry : rows) {
    for (const auto& [column, power] : entry.second) matrix.set(row, column, power);
    ++row;
  }
  return matrix;
}

}  // namespace

ex guarded(const ex& radicand) {
  return is_reciprocal(radicand) ? ex(GiNaC::function(guard_serial(), radicand).hold()) : radicand;
}

bool is_guard(const ex& formula) {
  return is_a<GiNaC::function>(formula) &&
         GiNaC::ex_to<GiNaC::function>(formula).get_serial() == guard_serial();
}

ex principal_power(const ex& base, const ex& exponent) {
  return GiNaC::pow(exponent.info(GiNaC::info_flags::integer) ? base : guarded(base), exponent);
}

bool is_radical(const ex& formula) {
  return is_a<GiNaC::power>(formula) && formula.op(1).info(GiNaC::info_flags::rational) &&
         !formula.op(1).info(GiNaC::info_flags::integer);
}

ex conjugate_of(const ex& formula) {
  if (is_a<numeric>(formula)) return formula.conjugate();
  if (is_root_of(formula)) return conjugate_root(formula);
  if (is_radical(formula)) {
    const ex base = formula.op(0);
    const ex exponent = formula.op(1);
    // On the cut the conjugate is the value from below.
    if (is_constant(base) && is_real_number(base) && sign_of(base) < 0) {
      return principal_power(-base, 2 * exponent) / formula;
    }
    return principal_power(conjugate_of(base), exponent);
  }
  GiNaC::pointer_to_map_function each(conjugate_of);
  return formula.map(each);
}

ex with_positive_radicands(const ex& formula) {
  GiNaC::exset radicals;
  collect_radicals(formula, radicals);
  std::map<std::pair<size_t, Structure>, ex> shortest_first;
  const auto key = [](const ex& radical) {
    const Structure structure = Structure::of(radical.op(0));
    return std::pair(structure.size(), structure);
  };
  for (const ex& radical : radicals) shortest_first.emplace(key(radical), simplify(radical.op(0)));
  std::vector<ex> radicands;
  for (const auto& entry : shortest_first) radicands.push_back(entry.second);

  // Each radicand is a number times rational powers of those at the pivots.
  const Field field(radicands);
  std::vector<Fraction> values;
  for (const ex& radicand : radicands) values.push_back(field(radicand));
  Matrix powers = factor_powers(values);
  const std::vector<size_t> pivots = powers.reduce();
  GiNaC::exmap rewritten;
  for (const ex& radical : radicals) {
    const auto j = static_cast<size_t>(
        std::distance(shortest_first.begin(), shortest_first.find(key(radical))));
    numeric multiple = 1;
    for (size_t i = 0; i < pivots.size(); ++i) {
      multiple = GiNaC::lcm(multiple, to_numeric(powers(i, j).denominator()));
    }
    ex number = GiNaC::pow(radicands[j], multiple);
    ex product = 1;
    for (size_t i = 0; i < pivots.size(); ++i) {
      number /= GiNaC::pow(radicands[pivots[i]], to_numeric(powers(i, j)) * multiple);
      product *= principal_power(radicands[pivots[i]], to_numeric(powers(i, j)) * radical.op(1));
    }
    number = simplify(number);
    // A negative number would mean that the radicands are never all positive.
    if (!is_constant(number) || !is_real_number(number) || sign_of(number) <= 0) return formula;
    rewritten[radical] = principal_power(number, radical.op(1) / multiple) * product;
  }
  return formula.subs(rewritten, GiNaC::subs_options::no_pattern);
}

}  // namespace liestep::detail
