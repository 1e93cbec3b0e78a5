// What an emitted C++ stepper offers.
#include <Eigen/Core>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/numeric/odeint/integrate/integrate_const.hpp>
#include <boost/numeric/odeint/integrate/integrate_n_steps.hpp>
#include <boost/ref.hpp>
#include <boost/test/unit_test.hpp>
#include <complex>
#include <vector>

#include "compensated.hpp"
#include "complex_steps.hpp"
#include "conjugated.hpp"
#include "displaced_4.hpp"
#include "displaced_6.hpp"
#include "displaced_bare.hpp"
#include "displaced_drop.hpp"
#include "drift_first.hpp"
#include "family.hpp"
#include "irrational.hpp"
#include "kick_first.hpp"
#include "problem.hpp"
#include "processed_2.hpp"
#include "processed_4.hpp"
#include "processed_6.hpp"

namespace {

template <class Stepper>
long order_of(const Stepper& stepper) {
  return std::lround(order_shown([&](int steps) { return integrate(stepper, steps); }));
}

// After one period the exact orbit is back at its start.
template <class Stepper>
long order_on_kepler(Stepper stepper) {
  using State = std::array<long double, 2>;
  const processed_4_system<State> kepler;
  const auto error = [&](int steps) {
    State q{1.5L, 0};
    State p{0, std::sqrt(1 / 3.0L)};
    const long double h = std::acos(-1.0L) / steps;
    if constexpr (requires { stepper.preprocess(kepler, q, p, h); }) {
      stepper.preprocess(kepler, q, p, h);
    }
    stepper.advance(kepler, q, p, h, steps);
    if constexpr (requires { stepper.postprocess(kepler, q, p, h); }) {
      stepper.postprocess(kepler, q, p, h);
    }
    return std::hypot(q[0] + 0.5L, q[1]);
  };
  return std::lround(std::log2(error(100) / error(200)));
}

int allocations = 0;

template <class Value>
struct CountingAllocator : std::allocator<Value> {
  Value* allocate(size_t count) {
    ++allocations;
    return std::allocator<Value>::allocate(count);
  }
};

template <class State>
double first_coordinate(State q, State p) {
  using Real = typename kick_first<State>::Real;
  q[0] = Real(0.75), q[1] = Real(0.5), p[0] = Real(-0.25), p[1] = Real(0.625);
  kick_first<State>().advance(Problem(), q, p, Real(0.125), 8);
  return static_cast<double>(q[0]);
}

using Precise = boost::multiprecision::cpp_bin_float_100;

}  // namespace

BOOST_AUTO_TEST_CASE(orders_on_the_kepler_problem) {
  using State = std::array<long double, 2>;
  BOOST_TEST(order_on_kepler(drift_first<State>()) == 4);
  BOOST_TEST(order_on_kepler(family<State>(0.5L, 0.1L)) == 4);
  BOOST_TEST(order_on_kepler(processed_4<State>()) == 4);
  BOOST_TEST(order_on_kepler(processed_6<State>()) == 6);
  BOOST_CHECK_THROW(family<State>(0, 0.5L), std::domain_error);
}

BOOST_AUTO_TEST_CASE(correctors_and_shifted_forces) {
  BOOST_TEST(order_of(processed_2<QuadState>()) == 2);
  BOOST_TEST(order_of(processed_4<QuadState>()) == 4);
  BOOST_TEST(order_of(processed_6<QuadState>()) == 6);
  BOOST_TEST(order_of(displaced_4<QuadState>()) == 4);
  BOOST_TEST(order_of(displaced_bare<QuadState>()) == 4);
  BOOST_TEST(order_of(displaced_6<QuadState>()) == 6);
  BOOST_TEST(order_of(displaced_drop<QuadState>()) == 4);
  Problem problem;
  Phase x;
  displaced_4<QuadState>().advance(problem, x.q, x.p, 0.125, 10);
  BOOST_TEST(problem.forces == 3 * 10 + 2);
  BOOST_TEST(problem.gradients == 0);
}

BOOST_AUTO_TEST_CASE(any_scalar_and_any_state) {
  const auto expected = static_cast<double>(integrate(kick_first<QuadState>(), 8).q[0]);
  BOOST_TEST(std::abs(first_coordinate<std::array<float, 2>>({}, {}) - expected) < 1e-6);
  BOOST_TEST(std::abs(first_coordinate(std::vector<double>(2), std::vector<double>(2)) - expected) <
             1e-15);
  BOOST_TEST(std::abs(first_coordinate(Eigen::VectorXd(2), Eigen::VectorXd(2)) - expected) < 1e-15);
  BOOST_TEST(std::abs(first_coordinate(Eigen::Vector2d(0, 0), Eigen::Vector2d(0, 0)) - expected) <
             1e-15);
  BOOST_TEST(std::abs(first_coordinate(std::vector<Precise>(2), std::vector<Precise>(2)) -
                      expected) < 1e-15);
}

BOOST_AUTO_TEST_CASE(constants_keep_the_precision_of_the_type) {
  const auto miss = [](const auto& w) {
    return static_cast<double>((2 - 1 / w) * (2 - 1 / w) * (2 - 1 / w) - 2);
  };
  BOOST_TEST(std::abs(miss(irrational_coefficients<Precise>().v[0])) < 1e-99);
  BOOST_TEST(std::abs(miss(irrational_coefficients<Quad>().v[0])) < 1e-32);
  BOOST_TEST(irrational_coefficients<double>().v[0] == 1.3512071919596576340);
}

BOOST_AUTO_TEST_CASE(steps_allocate_nothing) {
  using State = std::vector<double, CountingAllocator<double>>;
  State q{0.75, 0.5};
  State p = q;
  kick_first<State> stepper;
  stepper.advance(Problem(), q, p, 0.01, 1);
  BOOST_TEST(std::exchange(allocations, 0) > 0);
  stepper.advance(Problem(), q, p, 0.01, 50);
  BOOST_TEST(allocations == 0);
}

BOOST_AUTO_TEST_CASE(masses_other_than_1) {
  const auto with_masses = [](auto stepper, const QuadState& masses) {
    stepper.set_masses(masses);
    return stepper;
  };
  BOOST_TEST(order_of(with_masses(kick_first<QuadState>(), {2, 0.5})) == 4);
  BOOST_TEST(order_of(with_masses(displaced_4<QuadState>(), {2, 0.5})) == 4);
  // Four times the mass runs the same path at half the speed, with twice the momentum.
  Phase heavy{{0.75, 0.5}, {-0.5, 1.25}};
  with_masses(drift_first<QuadState>(), {4, 4}).advance(Problem(), heavy.q, heavy.p, 0.25, 8);
  BOOST_TEST(std::abs(static_cast<double>(heavy.q[1] -
                                          integrate(drift_first<QuadState>(), 8).q[1])) < 1e-30);
}

BOOST_AUTO_TEST_CASE(an_observer_sees_whole_steps_at_no_cost) {
  Problem problem;
  Phase x;
  Phase alone;
  long long seen = 0;
  kick_first<QuadState>().advance(
      problem, x.q, x.p, 0.125, 8, [&](const QuadState& q, const QuadState& p, long long n) {
        kick_first<QuadState>().advance(Problem(), alone.q, alone.p, 0.125, 1);
        BOOST_TEST(alone.distance_to({q, p}) < 1e-30);
        BOOST_TEST(n == ++seen);
      });
  BOOST_TEST(seen == 8);
  BOOST_TEST(problem.forces == 4 * 8 + 1);
}

BOOST_AUTO_TEST_CASE(an_observer_sees_whole_steps_whose_ends_cancel) {
  Phase x;
  conjugated<QuadState>().advance(Problem(), x.q, x.p, 0.125, 8, [](const auto&...) {});
  BOOST_TEST(x.distance_to(integrate(conjugated<QuadState>(), 8)) < 1e-30);
}

BOOST_AUTO_TEST_CASE(compensated_summation) {
  using State = std::array<float, 2>;
  const auto error = [](auto stepper) {
    State q{0.75F, 0.5F};
    State p{-0.25F, 0.625F};
    stepper.advance(Problem(), q, p, 1.0F / 32768, 32768);
    return integrate(kick_first<QuadState>(), 128).distance_to({{q[0], q[1]}, {p[0], p[1]}});
  };
  BOOST_TEST(error(compensated<State>()) < error(irrational<State>()) / 10);
}

BOOST_AUTO_TEST_CASE(the_users_own_flows) {
  Phase x;
  Problem problem;
  const auto drift = [&](Quad dt) { x.q = {x.q[0] + dt * x.p[0], x.q[1] + dt * x.p[1]}; };
  kick_first_flows<Quad>().advance(
      drift,
      [&](Quad dt, Quad gradient_dt) {
        QuadState f;
        QuadState g;
        problem.force(x.q, f);
        problem.force_gradient(x.q, f, g);
        x.p = {x.p[0] + dt * f[0] + gradient_dt * g[0], x.p[1] + dt * f[1] + gradient_dt * g[1]};
      },
      0.125, 8);
  BOOST_TEST(x.distance_to(integrate(kick_first<QuadState>(), 8)) < 1e-30);

  // x' = y, y' = x, in complex steps.
  const auto error = [](int steps) {
    using Complex = std::complex<double>;
    Complex a = 1;
    Complex b = 0;
    complex_steps_flows<>().advance([&](Complex dt) { a += dt * b; },
                                    [&](Complex dt, Complex) { b += dt * a; }, 1.0 / steps, steps);
    return std::abs(a - std::cosh(1.0));
  };
  BOOST_TEST(std::lround(std::log2(error(8) / error(16))) == 4);
}

BOOST_AUTO_TEST_CASE(odeints_integrate_functions) {
  using State = std::array<double, 2>;
  std::pair<State, State> x{{0.75, 0.5}, {-0.25, 0.625}};
  Problem problem;
  int samples = 0;
  boost::numeric::odeint::integrate_const(drift_first_odeint<State>(), std::ref(problem), x, 0.0,
                                          0.5, 0.125, [&](const auto&, double) { ++samples; });
  boost::numeric::odeint::integrate_n_steps(family_odeint<State>(0, 1.0 / 6), Problem(),
                                            std::make_pair(std::ref(x.first), std::ref(x.second)),
                                            0.5, 0.125, 4);
  BOOST_TEST(std::abs(x.first[0] -
                      static_cast<double>(integrate(drift_first<QuadState>(), 8).q[0])) < 1e-14);
  BOOST_TEST(samples == 5);
  BOOST_TEST(problem.forces == 3 * 4);
}

BOOST_AUTO_TEST_CASE(odeints_forms_of_a_step_and_boosts_references) {
  using State = std::vector<double>;
  using Pair = std::pair<State, State>;
  const Pair start{{0.75, 0.5}, {-0.25, 0.625}};
  Pair expected = start;
  drift_first<State>().advance(Problem(), expected.first, expected.second, 0.125, 1);

  drift_first_odeint<State> stepper;
  Problem problem;
  std::array<Pair, 5> found{Pair(), Pair(), start, start, start};
  stepper.do_step(boost::ref(problem), start, 0.0, found[0], 0.125);
  stepper.do_step(std::ref(problem), std::pair(boost::cref(start.first), std::cref(start.second)),
                  0, std::pair(boost::ref(found[1].first), boost::ref(found[1].second)), 0.125);
  stepper.do_step(boost::ref(problem), found[2], 0.0, found[2], 0.125);
  stepper.do_step(boost::ref(problem), found[3].first, found[3].second, 0.0, 0.125);
  boost::numeric::odeint::integrate_n_steps(boost::ref(stepper), boost::ref(problem), found[4], 0.0,
                                            0.125, 1);
  for (const Pair& each : found) BOOST_TEST((each == expected));
  BOOST_TEST(problem.forces == 5 * 3);
}
