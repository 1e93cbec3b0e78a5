#include "math/tower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "base/limits.hpp"
#include "math/canonical_order.hpp"
#include "math/convert.hpp"
#include "math/grouping.hpp"
#include "math/symbols.hpp"

namespace liestep::detail {
namespace {

using GiNaC::ex_to;
using GiNaC::is_a;
using GiNaC::numeric;

/// factor * base^exponent, with a base that equal radicals share.
struct Radical {
  ex factor;
  ex base;
  numeric exponent;
};

// Pulls n-th powers out of a positive rational, so that sqrt(12) is 2 sqrt(3), 4^(1/3) is 2^(2/3).
Radical rational_radical(const Rational& base, const numeric& exponent) {
  const long index = exponent.denom().to_long();
  Integer inside = base.numerator() * pow(base.denominator(), index - 1);
  Integer outside = 1;
  for (slong p = 2; p < 1000; ++p) {
    const Integer power = pow(Integer(p), index);
    for (; fmpz_divisible(inside.get(), power.get()) != 0; outside *= p) {
      inside = exact_quotient(inside, power);
    }
  }
  long multiple = 1;
  for (Integer root; inside > 1;) {
    const int power = fmpz_is_perfect_power(root.get(), inside.get());
    if (power == 0) break;
    multiple *= power;
    inside = root;
  }
  const numeric factor = to_numeric(Rational(outside, base.denominator())).power(exponent.numer());
  return {factor, to_numeric(inside), exponent * multiple};
}

Radical canonical_radical(const ex& radical) {
  const numeric exponent = ex_to<numeric>(radical.op(1));
  if (exponent.denom() > limits::radical_index) {
    throw limit_error(fmt::format("a radical's index must be at most {}", limits::radical_index));
  }
  const ex base = simplify(radical.op(0));
  if (base.is_zero() && exponent.is_negative()) throw input_error("division by zero");
  if (base.is_zero()) return {0, 1, 0};
  if (is_a<GiNaC::mul>(base) && base.op(base.nops() - 1).info(GiNaC::info_flags::rational)) {
    // sqrt(2 x) is sqrt(2) sqrt(x), as GiNaC has it.
    const ex size = GiNaC::abs(base.op(base.nops() - 1));
    return {GiNaC::pow(size, exponent), base / size, exponent};
  }
  if (!base.info(GiNaC::info_flags::rational)) return {1, base, exponent};
  if (base.info(GiNaC::info_flags::positive)) return rational_radical(to_rational(base), exponent);
  if (exponent.denom() != 2) return {1, base, exponent};
  Radical result = rational_radical(to_rational(-base), exponent);
  result.factor *= GiNaC::I.power(exponent.numer());
  return result;
}

/// A generator with a relation: base^(1/index), or with index 0 the number I or a root.
struct Extension {
  long index = 0;
  int depth = 0;
};

struct Collector {
  GiNaC::exset symbols;
  GiNaC::exset opaque;
  Tower::Map<Extension> extensions;  // by base
  Tower::Map<Extension> numbers;
  Tower::Map<Radical> radicals;
  Tower::Map<ex> functions;

  // Returns how deeply radicals nest in the formula.
  int collect(const ex& formula) {
    if (is_a<GiNaC::symbol>(formula)) {
      symbols.insert(formula);
      return 0;
    }
    if (is_a<numeric>(formula)) {
      if (ex_to<numeric>(formula).is_real()) return 0;
      numbers[GiNaC::I].depth = 1;
      return 1;
    }
    if (is_root_of(formula)) return numbers[formula].depth = 1;
    if (is_radical(formula)) return collect_radical(formula);
    if (is_guard(formula)) return collect(formula.op(0));
    if (is_a<GiNaC::add>(formula) || is_a<GiNaC::mul>(formula) ||
        (is_a<GiNaC::power>(formula) && formula.op(1).info(GiNaC::info_flags::integer))) {
      int depth = 0;
      for (const ex& part : formula) depth = std::max(depth, collect(part));
      return depth;
    }
    if (!functions.contains(formula)) {
      GiNaC::pointer_to_map_function simplified(simplify);
      const ex canonical = is_group(formula) ? formula : formula.map(simplified);
      functions[formula] = canonical;
      if (is_a<GiNaC::constant>(canonical) || is_a<GiNaC::function>(canonical) ||
          (is_a<GiNaC::power>(canonical) && !canonical.op(1).info(GiNaC::info_flags::rational))) {
        opaque.insert(canonical);
      } else if (canonical.is_equal(formula)) {
        throw input_error("a formula may hold only numbers, symbols, powers and functions");
      }
    }
    return opaque.contains(functions[formula]) ? 0 : collect(functions[formula]);
  }

  int collect_radical(const ex& formula) {
    if (!radicals.contains(formula)) {
      Radical radical = canonical_radical(formula);
      if (radical.base.is_equal(1) || radical.exponent.is_integer()) {
        radical = {radical.factor * GiNaC::pow(radical.base, radical.exponent), 1, 0};
      }
      radicals.emplace(formula, radical);
      collect(radical.factor);
      if (radical.exponent.is_zero()) return 1;
      const int depth = collect(radical.base) + 1;
      Extension& extension = extensions[radical.base];
      extension.depth = depth;
      extension.index = std::lcm(std::max(extension.index, 1L), radical.exponent.denom().to_long());
    }
    const auto found = extensions.find(radicals.at(formula).base);
    return found == extensions.end() ? 1 : found->second.depth;
  }
};

struct Algebraic {
  enum class Kind { radical_of_positive_integer, other_radical, imaginary_unit, root };

  ex base;
  Extension extension;
  bool constant;
  Kind kind;
  Structure structure;
};

// A tower is built from its end: numbers first, and each generator after those that it is made of.
// Among equals the order is that in which a product reads, as in sqrt(2)*sqrt(3)*I.
std::vector<Algebraic> algebraic_generators(const Collector& found) {
  using enum Algebraic::Kind;
  std::vector<Algebraic> list;
  for (const auto& [base, extension] : found.extensions) {
    const Fraction value = to_fraction(base);
    const bool constant = std::ranges::all_of(value.field().generators(), [](const ex& g) {
      return is_constant(g) && !g.has(GiNaC::Pi) &&
             (is_radical(g) || is_root_of(g) || is_a<numeric>(g));
    });
    const bool plain = base.info(GiNaC::info_flags::posint);
    list.push_back({base, extension, constant, plain ? radical_of_positive_integer : other_radical,
                    Structure::of(value)});
  }
  for (const auto& [number, extension] : found.numbers) {
    list.push_back({.base = number,
                    .extension = extension,
                    .constant = true,
                    .kind = is_root_of(number) ? root : imaginary_unit,
                    .structure = Structure::of_generator(number)});
  }
  std::ranges::sort(list, std::greater(), [](const Algebraic& a) {
    return std::tuple(!a.constant, a.extension.depth, a.kind, a.structure);
  });
  return list;
}

// Symbols by name, then pi, powers such as 2^x, and functions.
std::vector<ex> free_generators(const Collector& found) {
  std::vector<ex> list(found.symbols.begin(), found.symbols.end());
  std::ranges::sort(list, natural_less, name_of);
  const auto by_name = std::ranges::adjacent_find(list, {}, name_of);
  if (by_name != list.end()) {
    throw input_error(fmt::format(
        "two different symbols are named {}; take both from liestep::symbol", name_of(*by_name)));
  }
  std::multimap<Structure, ex> opaque;
  for (const ex& function : found.opaque) {
    opaque.emplace(Structure::of_generator(function), function);
  }
  for (const auto& entry : opaque) list.push_back(entry.second);
  return list;
}

Polynomial first_relation(const Field& field, const Algebraic& algebraic, int generator) {
  const Polynomial x = Polynomial::variable(field.ring(), generator);
  if (algebraic.extension.index > 0) {
    const Fraction base = field(algebraic.base);
    return pow(x, algebraic.extension.index) * base.denominator() - base.numerator();
  }
  const Univariate coefficients =
      is_root_of(algebraic.base) ? defining_polynomial(algebraic.base) : Univariate{1, 0, 1};
  Polynomial relation(field.ring());
  for (size_t k = coefficients.size(); k-- > 0;) {
    relation = relation * x + Polynomial(field.ring(), coefficients[k]);
  }
  return relation;
}

Univariate vanishing_factor(std::vector<Univariate> factors, const ex& number) {
  for (long precision = 64; factors.size() > 1; precision = doubled(precision)) {
    const Ball value = evaluate(number, precision);
    std::erase_if(factors,
                  [&](const Univariate& f) { return !evaluate(f, value).contains_zero(); });
  }
  return factors.at(0);
}

// Trager's method. The relation may factor over the generators below it, as x^2 - 6 does over
// sqrt(2) and sqrt(3). The minimal polynomial of a primitive element then factors too, and the
// factor that vanishes at the element's true value picks out the generator's own relation.
Polynomial irreducible_relation(const Field& field, int generator, long dimension) {
  const Polynomial& relation = field.relations()[static_cast<size_t>(generator)];
  for (slong weight = 1;; ++weight) {
    Fraction element = field.constant(0);
    for (int g = generator; g < field.algebraic_count(); ++g) {
      element = element * Rational(weight) + field.fraction(Polynomial::variable(field.ring(), g));
    }
    const Univariate minimal = minimal_polynomial(element);
    if (std::ssize(minimal) <= dimension) continue;
    const std::vector<Univariate> factors = irreducible_factors(minimal);
    if (factors.size() == 1) return relation;

    const Univariate factor = vanishing_factor(factors, element.to_formula());
    Fraction value = field.constant(0);
    for (size_t k = factor.size(); k-- > 0;) {
      value = value * element + field.constant(Rational(factor[k], 1));
    }
    return polynomial_in(generator, bezout(field, value.numerator(), relation, generator).gcd)
        .numerator();
  }
}

void add_relations(const std::shared_ptr<Tower>& tower, const std::vector<Algebraic>& algebraic) {
  const Field field(tower);
  tower->relations.assign(algebraic.size(), Polynomial(tower->ring));
  long degree = 1;  // of the numbers so far, over the rationals
  for (size_t i = algebraic.size(); i-- > 0;) {
    const int generator = static_cast<int>(i);
    Polynomial& relation = tower->relations[i];
    relation = first_relation(field, algebraic[i], generator);
    if (!algebraic[i].constant) continue;
    const long own = relation.degree(generator);
    const bool coprime = algebraic[i].extension.depth == 1 && std::gcd(own, degree) == 1 &&
                         (algebraic[i].extension.index == 0 || relation.factors().size() == 1);
    // Irreducible polynomials of coprime degrees stay irreducible together; the general test is
    // much dearer, and so has a lower limit.
    if (degree * own > (coprime ? limits::field_degree : limits::field_degree / 4)) {
      throw limit_error(fmt::format(
          "the radicals together have degree {} or more, which is too high", degree * own));
    }
    if (!coprime) relation = irreducible_relation(field, generator, degree * own);
    degree *= relation.degree(generator);
  }
}

}  // namespace

std::shared_ptr<const Tower> build_tower(const std::vector<ex>& formulas) {
  Collector found;
  for (const ex& formula : formulas) found.collect(formula);
  const std::vector<Algebraic> algebraic = algebraic_generators(found);

  auto tower = std::make_shared<Tower>();
  Tower::Map<int> radical_of_base;
  for (const Algebraic& a : algebraic) {
    const int place = static_cast<int>(tower->generators.size());
    if (a.extension.index == 0) {
      tower->index[a.base] = place;
      tower->generators.push_back(a.base);
    } else {
      radical_of_base[a.base] = place;
      // Held, so that GiNaC does not respell it.
      tower->generators.emplace_back(
          GiNaC::power(guarded(a.base), numeric(1, a.extension.index)).hold());
    }
  }
  for (const ex& generator : free_generators(found)) {
    tower->index[generator] = static_cast<int>(tower->generators.size());
    tower->generators.push_back(generator);
  }

  for (const auto& [written, radical] : found.radicals) {
    Tower::Spelling spelling{radical.factor, 0, 0};
    if (!radical.exponent.is_zero()) {
      spelling.generator = radical_of_base.at(radical.base);
      spelling.power = (radical.exponent * found.extensions.at(radical.base).index).to_long();
    }
    tower->spellings.emplace(written, spelling);
  }
  for (const auto& [written, canonical] : found.functions) {
    if (!written.is_equal(canonical)) {
      tower->spellings.emplace(written, Tower::Spelling{canonical, 0, 0});
    }
  }
  tower->ring = Ring(static_cast<int>(tower->generators.size()));
  add_relations(tower, algebraic);
  return tower;
}

}  // namespace liestep::detail
