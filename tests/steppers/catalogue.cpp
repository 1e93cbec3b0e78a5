// Every real scheme of the catalogue, as emitted code.
#define BOOST_TEST_MODULE steppers
#include <boost/test/unit_test.hpp>
#include <liestep/check.hpp>

#include "problem.hpp"
#include "whole_catalogue.hpp"

BOOST_AUTO_TEST_CASE(order_cost_and_symmetry) {
  int count = 0;
  for_each_scheme([&]<template <class> class Stepper>(const char* name, int order) {
    BOOST_TEST_INFO_SCOPE(name);
    ++count;
    const double shown =
        order_shown([](int steps) { return integrate(Stepper<QuadState>(), steps); });
    BOOST_TEST(std::abs(shown - order) < 0.3, "order " << shown);

    const liestep::CheckReport report = liestep::check(liestep::read_scheme(name));
    Stepper<QuadState> stepper;
    Problem there;
    Problem back;
    Phase x;
    stepper.advance(there, x.q, x.p, 0.125, 7);
    stepper.advance(back, x.q, x.p, -0.125, 3);
    BOOST_TEST(there.forces - back.forces == 4 * report.forces.value());
    BOOST_TEST(there.gradients - back.gradients == 4 * report.gradients.value());
    BOOST_TEST(there.forces <= 7 * report.forces.value() + 1);
    stepper.advance(back, x.q, x.p, -0.125, 4);
    BOOST_TEST((x.distance_to({}) < 1e-30) == report.symmetric);
  });
  BOOST_TEST(count == 58);
}
