#include "math/canonical_order.hpp"

#include <algorithm>
#include <numeric>
#include <sstream>

#include "math/convert.hpp"
#include "math/radicals.hpp"
#include "math/symbols.hpp"

namespace liestep::detail {

std::vector<Polynomial::Term> ordered_terms(const Field& field, const Polynomial& polynomial) {
  std::vector<Polynomial::Term> terms = polynomial.terms();
  const long algebraic = field.algebraic_count();
  std::ranges::stable_sort(terms, [&](const Polynomial::Term& a, const Polynomial::Term& b) {
    const auto x = a.exponents.begin() + algebraic;
    const auto y = b.exponents.begin() + algebraic;
    const ulong degree_a = std::accumulate(x, a.exponents.end(), ulong{0});
    const ulong degree_b = std::accumulate(y, b.exponents.end(), ulong{0});
    if (degree_a != degree_b) return degree_a > degree_b;
    if (std::equal(x, a.exponents.end(), y)) return a.exponents < b.exponents;
    return std::lexicographical_compare(y, b.exponents.end(), x, a.exponents.end());
  });
  return terms;
}

std::vector<size_t> ordered_generators(const Field& field) {
  const auto rank = [&](size_t g) {
    const ex& generator = field.generators()[g];
    if (static_cast<int>(g) < field.algebraic_count()) {
      return std::pair(is_constant(generator) ? 0 : 3, -static_cast<long>(g));
    }
    return std::pair(generator.is_equal(GiNaC::Pi) ? 1 : 2, static_cast<long>(g));
  };
  std::vector<size_t> order(field.generators().size());
  std::iota(order.begin(), order.end(), size_t{0});
  std::ranges::sort(order, {}, rank);
  return order;
}

Structure::Structure(Kind kind, std::vector<Structure> parts, std::string name)
    : kind_(kind),
      name_(std::move(name)),
      parts_(std::make_shared<const std::vector<Structure>>(std::move(parts))) {}

// A term is its sign, its number unless that is a factor of 1, and its powers.
Structure Structure::of_sum(const Field& field, const Polynomial& sum,
                            const std::vector<Structure>& generators) {
  const std::vector<size_t> order = ordered_generators(field);
  std::vector<Structure> terms;
  for (const auto& [coefficient, exponents] : ordered_terms(field, sum)) {
    // -x comes before x, but 1 + x before 1 - x.
    std::vector<Structure> factors{
        Integer(terms.empty() ? coefficient.sign() : -coefficient.sign())};
    if (abs(coefficient) != 1 || std::ranges::none_of(exponents, std::identity())) {
      factors.push_back(Structure(abs(coefficient)));
    }
    for (const size_t g : order) {
      if (exponents[g] == 0) continue;
      const ex& generator = field.generators()[g];
      const Rational exponent = (is_radical(generator) ? to_rational(generator.op(1)) : 1) *
                                static_cast<slong>(exponents[g]);
      std::vector<Structure> power{generators[g]};
      if (exponent != 1) power.insert(power.end(), {exponent.denominator(), exponent.numerator()});
      factors.push_back({Kind::list, std::move(power)});
    }
    terms.push_back({Kind::list, std::move(factors)});
  }
  return {Kind::list, std::move(terms)};
}

Structure Structure::of(const Fraction& value) {
  const Field& field = value.field();
  std::vector<Structure> generators;
  for (const ex& generator : field.generators()) generators.push_back(of_generator(generator));
  std::vector<Structure> sums{of_sum(field, value.numerator(), generators)};
  if (!value.denominator().is_one()) sums.push_back(of_sum(field, value.denominator(), generators));
  return {Kind::list, std::move(sums)};
}

Structure Structure::of_generator(const ex& generator) {
  if (GiNaC::is_a<GiNaC::symbol>(generator)) return {Kind::symbol, {}, name_of(generator)};
  if (generator.is_equal(GiNaC::I)) return {Kind::unit, {}};
  if (GiNaC::is_a<GiNaC::constant>(generator)) {
    std::ostringstream name;
    name << generator;
    return {Kind::constant, {}, name.str()};
  }
  if (is_radical(generator)) return {Kind::radical, {of(generator.op(0))}};
  std::vector<Structure> parts;
  if (is_root_of(generator)) {
    for (const Integer& c : defining_polynomial(generator)) parts.push_back(Structure(c));
    parts.push_back(Structure(static_cast<slong>(root_index(generator))));
    return {Kind::root, std::move(parts)};
  }
  for (const ex& argument : generator) parts.push_back(of(argument));
  if (GiNaC::is_a<GiNaC::power>(generator)) return {Kind::power, std::move(parts)};
  return {Kind::function, std::move(parts), GiNaC::ex_to<GiNaC::function>(generator).get_name()};
}

size_t Structure::size() const {
  size_t nodes = 1;
  if (!parts_) return nodes;
  for (const Structure& part : *parts_) nodes += part.size();
  return nodes;
}

std::weak_ordering operator<=>(const Structure& a, const Structure& b) {
  if (a.kind_ != b.kind_) return a.kind_ <=> b.kind_;
  if (a.kind_ == Structure::Kind::integer) return a.number_ <=> b.number_;
  if (a.name_ != b.name_) {
    const bool less =
        a.kind_ == Structure::Kind::symbol ? natural_less(a.name_, b.name_) : a.name_ < b.name_;
    return less ? std::weak_ordering::less : std::weak_ordering::greater;
  }
  if (a.parts_ == b.parts_) return std::weak_ordering::equivalent;
  return std::lexicographical_compare_three_way(a.parts_->begin(), a.parts_->end(),
                                                b.parts_->begin(), b.parts_->end());
}

}  // namespace liestep::detail
