// A nonlinear problem in two dimensions, and the order that a stepper shows on it.
#pragma once

#include <array>
#include <cmath>

#ifdef __SIZEOF_FLOAT128__
__extension__ using Quad = __float128;
#else
using Quad = long double;
#endif
using QuadState = std::array<Quad, 2>;

/// V = q0^2 q1 + q0^4/4 + q1^2/2 + q1^6/6. It counts its evaluations.
struct Problem {
  int forces = 0;
  int gradients = 0;

  template <class State>
  void force(const State& q, State& f) {
    ++forces;
    f[0] = -2 * q[0] * q[1] - q[0] * q[0] * q[0];
    f[1] = -q[0] * q[0] - q[1] - q[1] * q[1] * q[1] * q[1] * q[1];
  }

  template <class State>
  void force_gradient(const State& q, const State& f, State& g) {
    ++gradients;
    g[0] = -2 * ((2 * q[1] + 3 * q[0] * q[0]) * f[0] + 2 * q[0] * f[1]);
    g[1] = -2 * (2 * q[0] * f[0] + (1 + 5 * q[1] * q[1] * q[1] * q[1]) * f[1]);
  }
};

struct Phase {
  QuadState q{0.75, 0.5};
  QuadState p{-0.25, 0.625};

  double distance_to(const Phase& other) const {
    const auto apart = [](const QuadState& a, const QuadState& b) {
      return std::hypot(static_cast<double>(a[0] - b[0]), static_cast<double>(a[1] - b[1]));
    };
    return std::hypot(apart(q, other.q), apart(p, other.p));
  }
};

/// The state at time 1, with the corrector if there is one.
template <class Stepper, class System = Problem>
Phase integrate(Stepper stepper, int steps, System system = {}) {
  Phase x;
  const Quad h = Quad(1) / steps;
  if constexpr (requires { stepper.preprocess(system, x.q, x.p, h); }) {
    stepper.preprocess(system, x.q, x.p, h);
  }
  stepper.advance(system, x.q, x.p, h, steps);
  if constexpr (requires { stepper.postprocess(system, x.q, x.p, h); }) {
    stepper.postprocess(system, x.q, x.p, h);
  }
  return x;
}

/// From three step sizes.
template <class Run>
double order_shown(const Run& run) {
  const Phase middle = run(32);
  return std::log2(run(16).distance_to(middle) / middle.distance_to(run(64)));
}
