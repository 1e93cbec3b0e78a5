// The oscillator is stable while the transfer matrix M has (trace/2)^2 < 1, or is 1 or -1.
#include "lie/sl2.hpp"
#include "liestep/analysis.hpp"
#include "math/algebraic.hpp"
#include "math/convert.hpp"
#include "math/limits.hpp"
#include "math/symbols.hpp"
#include "scheme/factors.hpp"

namespace liestep {
namespace {

// A positive multiple of M, as polynomials in h.
std::array<Polynomial, 4> polynomial_matrix(const Field& field, const std::vector<Stage>& stages) {
  const Polynomial one(field.ring(), 1);
  const Polynomial zero(field.ring());
  const ex h = symbol("h");
  std::array<Polynomial, 4> m{one, zero, zero, one};
  for (const Stage& stage : stages) {
    const ex kick = stage.weight * h + stage.gradient * harmonic_commutator("VTV").kick * h * h * h;
    const Fraction entry = field(stage.drift ? stage.weight * h : -kick);
    for (const size_t row : {size_t{0}, size_t{2}}) {
      Polynomial& from = m[row + (stage.drift ? 1 : 0)];
      Polynomial& to = m[row + (stage.drift ? 0 : 1)];
      to = to * entry.denominator() + from * entry.numerator();
      from = from * entry.denominator();
    }
  }
  return m;
}

// An even polynomial, in h^2.
Univariate in_square(const Polynomial& polynomial) {
  Univariate result(static_cast<size_t>(polynomial.degree(0) / 2 + 1));
  for (const auto& term : polynomial.terms()) result[term.exponents[0] / 2] = term.coefficient;
  return result;
}

}  // namespace

std::optional<StabilityLimit> stability_limit(const Scheme& scheme) {
  constexpr size_t most_exact_stages = 13;
  auto stages = stages_of(scheme.factors());
  if (!stages || stages->size() > limits::diagnosed_stages || !scheme.symbols().empty() ||
      is_complex(scheme)) {
    return {};
  }
  const ex h = symbol("h");
  bool exact = !scheme.rounding && stages->size() <= most_exact_stages;
  for (Stage& stage : *stages) {
    for (ex* value : {&stage.weight, &stage.gradient}) {
      if (value->info(GiNaC::info_flags::rational)) continue;
      *value = approximate(*value, 200).real().to_exact();
      exact = false;
    }
  }
  const Field field({h});
  const auto m = polynomial_matrix(field, *stages);

  // Where M is a multiple of 1 the discriminant touches zero, but nothing grows.
  const Polynomial difference = m[0] - m[3];
  const Polynomial common = gcd(gcd(m[1], m[2]), difference);
  if (common.is_zero()) return {};
  const auto part = [&](const Polynomial& entry) { return exact_quotient(entry, common); };
  const Polynomial discriminant = pow(part(difference), 2) + part(m[1]) * part(m[2]) * Integer(4);
  const Univariate polynomial = in_square(discriminant);
  if (polynomial[0].sign() >= 0) return StabilityLimit{0, true};
  if (exact) {
    for (const ex& root : real_roots(field.to_formula(discriminant), h)) {
      if (sign_of(root) > 0) return StabilityLimit{root, true};
    }
    return {};
  }
  const auto root = least_positive_root(polynomial, 100);
  if (!root) return {};
  return StabilityLimit{sqrt(Ball(*root, 128)).to_exact(), false};
}

}  // namespace liestep
