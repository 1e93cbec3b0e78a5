// The oscillator, and the special points of a family.
#include "naive.hpp"

BOOST_AUTO_TEST_SUITE(oscillator_test)

Scheme corrected_4acb() {
  return read_scheme("chin-4acb", {{"alpha=(1+6*t0*(-3+4*t0*(6+t0*(-23+24*t0))))/"
                                    "(5*(1-12*t0*(1-2*t0)^2)*(1-6*t0*(1+2*t0-4*t0^2)))"},
                                   "",
                                   ""});
}

int first_power(const std::vector<ex>& energy) {
  return static_cast<int>(
      std::ranges::find_if(energy,
                           [](const ex& e) { return !vanishes(e.subs(symbol("p0") == 0)); }) -
      energy.begin());
}

BOOST_AUTO_TEST_CASE(leapfrog_has_the_frequency_of_an_arcsine) {
  const ex h = symbol("h");
  const ex series = GiNaC::series_to_poly((2 * GiNaC::asin(h / 2) / h - 1).series(h == 0, 21));
  const Oscillator found = oscillator(read_scheme("leapfrog"), 20);
  for (int n = 0; n <= 20; ++n) BOOST_TEST(found.frequency[n].is_equal(series.coeff(h, n)));
  BOOST_TEST(equal(found.energy[6], "pi^2*(q0^2 - p0^2)/1152 - 19*pi*q0*p0/3840"));
}

BOOST_AUTO_TEST_CASE(the_lie_series_gives_the_same_hamiltonian) {
  std::mt19937 random(4);
  for (int trial = 0; trial < 8; ++trial) {
    const Scheme scheme = naive::random_scheme(random, {"1", "x"});
    BOOST_TEST_INFO_SCOPE(to_string(scheme));
    if (vanishes(quantity(scheme, "e_T*e_V"))) continue;
    const Oscillator found = oscillator(scheme, 6);
    ex hamiltonian;
    for (size_t n = 0; n <= 6; ++n) {
      hamiltonian += GiNaC::pow(symbol("h"), n) * (found.inverse_mass[n] * parse_formula("p1^2/2") +
                                                   found.spring[n] * parse_formula("q1^2/2") +
                                                   found.mixed[n] * parse_formula("q1*p1"));
    }
    for (const Algebra algebra : {Algebra::free, Algebra::harmonic}) {
      ex sum;
      for (const LieTerm& term :
           expand(scheme, 7, {algebra, Basis::right_nested, 0, 0, {}}).terms()) {
        sum += term.coefficient * GiNaC::pow(-symbol("h"), term.degree - 1) *
               naive::poisson(term.bracket, parse_formula("q1^2/2"));
      }
      BOOST_TEST(vanishes(sum.subs(symbol("p2") == 0) - hamiltonian));
    }
  }
}

BOOST_AUTO_TEST_CASE(reference_values) {
  BOOST_TEST(equal(quantity(read_scheme("chin-4c"), "omega_4"), "1/7680"));
  BOOST_TEST(equal(quantity(corrected_4acb(), "omega_6"),
                   "-(45619200*t0^11 - 101606400*t0^10 + 78312960*t0^9 - 17134848*t0^8 - "
                   "9030528*t0^7 + 7104384*t0^6 - 2372544*t0^5"
                   " + 529920*t0^4 - 86136*t0^3 + 9504*t0^2 - 612*t0 + 17)/(1814400*(2*t0 - "
                   "1)^5*(24*t0^3 - 12*t0^2 - 6*t0 + 1)^2)"));
  BOOST_TEST(first_power(oscillator(read_scheme("takahashi-imada"), 10).energy) == 10);
  BOOST_TEST(first_power(oscillator(corrected_4acb(), 16).energy) == 16);
}

BOOST_AUTO_TEST_CASE(weights_that_do_not_add_up_to_1) {
  const Oscillator found = oscillator(read_scheme("T(a/2) V(1) T(a/2)"), 2);
  BOOST_TEST(equal(found.frequency[0], "sqrt(a) - 1"));
  BOOST_TEST(equal(found.frequency[2], "a*sqrt(a)/24"));
  BOOST_TEST(found.energy.empty());
  BOOST_TEST(has(message_of([] { quantity(read_scheme("ABA"), "omega_2"); }), "e_T = e_V = 1"));
}

BOOST_AUTO_TEST_CASE(stability_limits) {
  const auto limit = [](const char* scheme) {
    return stability_limit(read_scheme(scheme)).value().value;
  };
  BOOST_TEST(equal(limit("leapfrog"), "2"));
  BOOST_TEST(equal(limit("takahashi-imada"), "sqrt(12)"));
  BOOST_TEST(equal(limit("S(1/3) S(1/3) S(1/3)"), "6"));  // M is -1 or 1 twice on the way
  BOOST_TEST(rounds_to(limit("S(0.25) S(0.25) S(0.25) S(0.25)"), "8.0000000000000000000"));
  BOOST_TEST(rounds_to(limit("forest-ruth"), "1.5734"));
  BOOST_TEST(equal(limit("T(1) V(-1)"), "0"));
  BOOST_TEST(!stability_limit(read_scheme("chin-4acb")).has_value());
}

BOOST_AUTO_TEST_CASE(special_points_of_a_formula) {
  using Kind = SpecialPoint::Kind;
  const SpecialPoints found = special_points(parse_formula("y*x^2*(x - 3)/(x + 1)^2"), symbol("x"));
  BOOST_TEST(equal(found.unit, "y"));
  const std::vector<std::pair<Kind, std::string>> expected{{Kind::maximum, "(-3 - sqrt(33))/2"},
                                                           {Kind::pole, "-1"},
                                                           {Kind::zero, "0"},
                                                           {Kind::maximum, "0"},
                                                           {Kind::minimum, "(-3 + sqrt(33))/2"},
                                                           {Kind::zero, "3"}};
  BOOST_TEST_REQUIRE(found.points.size() == expected.size());
  for (size_t i = 0; i < expected.size(); ++i) {
    BOOST_TEST((found.points[i].kind == expected[i].first));
    BOOST_TEST(equal(found.points[i].place, expected[i].second));
  }
  BOOST_TEST(special_points(parse_formula("x^3 + 1"), symbol("x")).points.size() ==
             1U);  // no extremum at 0
}

BOOST_AUTO_TEST_CASE(special_points_with_radicals) {
  const auto only_point = [](const char* formula) {
    const SpecialPoints found = special_points(parse_formula(formula), symbol("x"));
    BOOST_TEST_REQUIRE(found.points.size() == 1U);
    BOOST_TEST(found.points[0].place.is_zero());
    return found.points[0].kind;
  };
  BOOST_TEST((only_point("1/(sqrt(x^2 + 1) + 1)") == SpecialPoint::Kind::maximum));
  BOOST_TEST((only_point("sqrt(1 + 1/x^2)") == SpecialPoint::Kind::pole));
  const auto shifted = special_points(simplify(parse_formula("1/(x - sqrt(2))")), symbol("x"));
  BOOST_TEST_REQUIRE(shifted.points.size() == 1U);
  BOOST_TEST(equal(shifted.points[0].place, "sqrt(2)"));
  const Scheme family = read_scheme("chin-4acb", {{"alpha=0"}, "", ""});
  BOOST_TEST(verify(family, "pole(error_norm) = 1/2").holds);
  BOOST_TEST(verify(family, "minimum(error_norm, 0.1) = minimum(error_norm^2, 0.1)").holds);
}

BOOST_AUTO_TEST_SUITE_END()
