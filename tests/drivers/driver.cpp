// Runs the steppers of splittings_test.cpp. Each line has a case, its steps, the state at time 1,
// and any counts of evaluations. The other drivers print the same.
#include <array>
#include <cstdio>
#include <tuple>

#include "driven.hpp"
#include "nested.hpp"
#include "pairs.hpp"
#include "processed.hpp"
#include "shaken.hpp"
#include "suzuki.hpp"

using State = std::array<double, 2>;

// The free rigid body, whose energy is the sum of rate[i] y[i]^2 / 2.
const std::array<double, 3> rate{0.5, 1, 1.5};
std::array<double, 3> y;

auto turn(std::size_t i) {
  return [i](double dt) {
    const double angle = rate[i] * y[i] * dt;
    const double a = y[(i + 1) % 3];
    const double b = y[(i + 2) % 3];
    y[(i + 1) % 3] = a * std::cos(angle) + b * std::sin(angle);
    y[(i + 2) % 3] = b * std::cos(angle) - a * std::sin(angle);
  };
}

// Euler's explicit method, the midpoint rule and Euler's implicit method have theta 0, 1/2 and 1.
auto theta_method(double theta) {
  return [theta](double dt) {
    const auto start = y;
    for (int round = 0; round < 60; ++round) {
      auto x = y;
      for (std::size_t i = 0; i < 3; ++i) x[i] = start[i] + theta * (y[i] - start[i]);
      for (std::size_t i = 0; i < 3; ++i) {
        const std::size_t j = (i + 1) % 3;
        const std::size_t k = (i + 2) % 3;
        y[i] = start[i] + dt * (rate[k] - rate[j]) * x[j] * x[k];
      }
    }
  };
}

void show_body(const char* name, int n) {
  std::printf("%s %d %.17g %.17g %.17g\n", name, n, y[0], y[1], y[2]);
  y = {1, 0.75, -0.5};
}

template <class System>
struct Counting {
  System system;
  int forces = 0;
  int gradients = 0;
  void force(const State& q, State& f) { ++forces, system.force(q, f); }
  void force_gradient(const State& q, const State& f, State& g) {
    ++gradients, system.force_gradient(q, f, g);
  }
};

void run_body(int n, double h) {
  y = {1, 0.75, -0.5};
  pairs_flows<double>().advance(turn(0), turn(1), turn(2), h, n);
  show_body("flows", n);
  pairs_composition<double>().advance(theta_method(0), theta_method(1), h, n);
  show_body("adjoint", n);
  suzuki_composition<double>().advance(theta_method(0.5), h, n);
  show_body("symmetric", n);
  const processed_composition<double> steps;
  steps.preprocess(theta_method(0.5), h);
  steps.advance(theta_method(0.5), h, n);
  steps.postprocess(theta_method(0.5), h);
  show_body("processed-steps", n);
  const processed_flows<double> flows;
  flows.preprocess(turn(0), turn(1), turn(2), h);
  flows.advance(turn(0), turn(1), turn(2), h, n);
  flows.postprocess(turn(0), turn(1), turn(2), h);
  show_body("processed-flows", n);
}

// An observer must change neither the steps nor their cost.
bool run_spring(int n, double h) {
  const auto run = [&](auto... observer) {
    State q{1, 0.5};
    State p{-0.25, 0.75};
    Counting<nested_system_V1<State>> slow;
    Counting<nested_system_V2<State>> fast;
    nested<State>(3).advance(slow, fast, q, p, h, n, observer...);
    return std::tuple(q, p, std::array{slow.forces, slow.gradients, fast.forces, fast.gradients});
  };
  const auto [q, p, counts] = run();
  std::printf("nested %d %.17g %.17g %.17g %.17g %d %d %d %d\n", n, q[0], q[1], p[0], p[1],
              counts[0], counts[1], counts[2], counts[3]);
  const auto watched = run([](const State&, const State&, long long) {});
  return std::get<2>(watched) == counts && std::abs(std::get<0>(watched)[0] - q[0]) < 1e-13;
}

void run_driven(int n, double h) {
  State q{1, 0.5};
  State p{-0.25, 0.75};
  double t = 0.25;
  const driven_system<State> system{};
  driven<State> stepper;
  stepper.preprocess(system, q, p, t, h);
  stepper.advance(system, q, p, t, h, n);
  stepper.postprocess(system, q, p, t, h);
  std::printf("driven %d %.17g %.17g %.17g %.17g %.17g\n", n, q[0], q[1], p[0], p[1], t);

  q = {1, 0.5}, p = {-0.25, 0.75}, t = 0.25;
  shaken<State>(2).advance(shaken_system_V1<State>(), shaken_system_V2<State>(), q, p, t, h, n);
  std::printf("shaken %d %.17g %.17g %.17g %.17g %.17g\n", n, q[0], q[1], p[0], p[1], t);
}

// Odeint hands the time over, and keeps it itself.
bool odeint_passes_the_time() {
  State q{1, 0.5};
  State p{-0.25, 0.75};
  auto state = std::pair(q, p);
  double t = 0.25;
  driven_odeint<State>().do_step(driven_system<State>(), state, t, 0.125);
  driven<State>().advance(driven_system<State>(), q, p, t, 0.125, 1);
  return state == std::pair(q, p);
}

int main() {
  for (const int n : {8, 16}) {
    run_body(n, 1.0 / n);
    if (!run_spring(n, 1.0 / n)) return 1;
    run_driven(n, 1.0 / n);
  }
  for (const double count : {-1.0, 0.0, 2.5}) {
    try {
      const nested<State> stepper(count);
      return 2;
    } catch (const std::domain_error&) {
    }
  }
  return odeint_passes_the_time() ? 0 : 3;
}
