// phi^4 theory on a small lattice, with its own HMC and its Poisson brackets worked out by hand.
#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <random>
#include <vector>

namespace phi4 {

constexpr int side = 8;
constexpr int sites = side * side;

struct Field {
  double at[sites]{};  // NOLINT(modernize-avoid-c-arrays): std::array is slow without optimisation
};

template <class Site>
Field each(const Site& site) {
  Field result;
  for (int i = 0; i < sites; ++i) result.at[i] = site(i);
  return result;
}

template <class Site>
double total(const Site& site) {
  double sum = 0;
  for (int i = 0; i < sites; ++i) sum += site(i);
  return sum;
}

inline double dot(const Field& a, const Field& b) {
  return total([&](int i) { return a.at[i] * b.at[i]; });
}

/// mass2 phi^2/2 + coupling phi^4/4 at each site, and the hopping term.
struct Potential {
  double mass2 = 0;
  double coupling = 0;
  double hopping = 1;

  Potential v1() const { return {mass2, coupling, 0}; }
  Potential v2() const { return {0, 0, hopping}; }
};

inline double hop(const Field& x, int i) {
  const int row = i / side * side;
  return 4 * x.at[i] - x.at[row + (i + 1) % side] - x.at[row + (i + side - 1) % side] -
         x.at[(i + side) % sites] - x.at[(i + sites - side) % sites];
}

inline Field gradient(Potential v, const Field& phi) {
  return each([&](int i) {
    const double x = phi.at[i];
    return (v.mass2 + v.coupling * x * x) * x + v.hopping * hop(phi, i);
  });
}

inline Field hessian_times(Potential v, const Field& phi, const Field& y) {
  return each([&](int i) {
    return (v.mass2 + 3 * v.coupling * phi.at[i] * phi.at[i]) * y.at[i] + v.hopping * hop(y, i);
  });
}

struct State {
  Potential whole;
  Field phi;
  Field p;

  double energy() const {
    return total([&](int i) {
      const double x = phi.at[i];
      return (p.at[i] * p.at[i] + whole.hopping * x * hop(phi, i) + whole.mass2 * x * x +
              whole.coupling * x * x * x * x / 2) /
             2;
    });
  }

  /// {T,{T,V}} and {V,{T,W}}.
  double ttv(Potential v) const { return dot(p, hessian_times(v, phi, p)); }
  double vtw(Potential v, Potential w) const { return -dot(gradient(v, phi), gradient(w, phi)); }

  /// TTTTV, VTTTV, TTVTV and VTVTV of the whole potential.
  std::array<double, 4> fifth_degree() const {
    const Field g = gradient(whole, phi);
    const Field hp = hessian_times(whole, phi, p);
    const double third =
        total([&](int i) { return 6 * whole.coupling * phi.at[i] * g.at[i] * p.at[i] * p.at[i]; });
    return {total([&](int i) { return 6 * whole.coupling * std::pow(p.at[i], 4); }), -3 * third,
            -2 * dot(hp, hp) - 2 * third, 2 * dot(g, hessian_times(whole, phi, g))};
  }
};

/// A drift has no part. The weights have their powers of h.
struct Stage {
  std::optional<Potential> part;
  double weight = 0;
  double gradient = 0;
};

inline void advance(State& x, const std::vector<Stage>& stages, long steps) {
  for (long step = 0; step < steps; ++step) {
    for (const auto& [part, weight, u] : stages) {
      if (!part) {
        for (int i = 0; i < sites; ++i) x.phi.at[i] += weight * x.p.at[i];
        continue;
      }
      const Field g = gradient(*part, x.phi);
      const Field hg = u == 0 ? Field() : hessian_times(*part, x.phi, g);
      for (int i = 0; i < sites; ++i) x.p.at[i] += 2 * u * hg.at[i] - weight * g.at[i];
    }
  }
}

inline double acceptance(const State& from, const State& to) {
  return std::min(1.0, std::exp(from.energy() - to.energy()));
}

/// States from exp(-H), by a chain of HMC with fine leapfrog steps.
inline std::vector<State> ensemble(Potential whole, int size, unsigned seed) {
  std::mt19937_64 engine(seed);
  const auto uniform = [&] { return std::ldexp(static_cast<double>(engine() >> 11) + 0.5, -53); };
  const auto normal = [&](int /*site*/) {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * std::cos(2 * M_PI * uniform());
  };
  std::vector<State> states;
  State now{whole, {}, {}};
  for (int k = -50; k < size; ++k) {
    now.p = each(normal);
    if (k >= 0) states.push_back(now);
    const double h = 0.04 + 0.08 * uniform();
    State next = now;
    advance(next, {{{}, h / 2}, {whole, h}, {{}, h / 2}}, 8);
    if (uniform() < acceptance(now, next)) now = next;
  }
  return states;
}

}  // namespace phi4
