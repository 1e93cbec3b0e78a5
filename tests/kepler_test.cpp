// The modified Hamiltonian, and the precession of Kepler orbits.
#include "naive.hpp"

BOOST_AUTO_TEST_SUITE(kepler_test)

Orbit from_momentum(const char* py) { return {{10, 0}, {0, parse_formula(py)}}; }

BOOST_AUTO_TEST_CASE(the_hamiltonian_for_a_potential) {
  const ex potential = parse_formula("q1^3*q2 + k*q2^4");
  const Scheme scheme = read_scheme("T(a) V(1, 1/3) T(2)");
  ex expected;
  for (const LieTerm& term : expand(scheme, 6).terms()) {
    expected += term.coefficient * GiNaC::pow(-symbol("h"), term.degree - 1) *
                naive::poisson(term.bracket, potential);
  }
  BOOST_TEST(vanishes(modified_hamiltonian(scheme, 6, potential).value.value() - expected));
  BOOST_TEST(
      has(message_of([&] { modified_hamiltonian(scheme, 3, parse_formula("x^2")); }), "q1, q2"));
}

BOOST_AUTO_TEST_CASE(the_index_form_sums_to_the_explicit_one) {
  // In one dimension each index has one value, and V_ijk is the third derivative.
  const ex potential = parse_formula("q^9 + q^4");
  const ModifiedHamiltonian found = modified_hamiltonian(read_scheme("T(1) V(1)"), 8, potential);
  GiNaC::exmap values;
  for (const ex& s : symbols_of(found.index_form)) {
    const std::string name = to_string(s);
    if (name[0] == 'p') values[s] = symbol("p");
    if (name[0] == 'V') {
      values[s] = potential.diff(GiNaC::ex_to<GiNaC::symbol>(symbol("q")),
                                 name == "V" ? 0 : name.size() - 2);
    }
  }
  BOOST_TEST(vanishes(found.index_form.subs(values) - found.value.value()));
}

BOOST_AUTO_TEST_CASE(the_reference_table) {
  for (const auto& [name, near, near_limit, far, far_limit] :
       {std::tuple{"chin-4c", "0.0035571", "0.00357055", "0.12365", "0.125552"},
        {"chin-4c-opt", "0.0017202", "0.00173355", "-0.00355", "-0.001672"},
        {"blanes-moan-s6", "-0.0686422", "-0.06863969", "-4.88650", "-4.886099"},
        {"omf-4-cacacac", "-0.1465841", "-0.14658450", "-10.44702", "-10.446977"},
        {"mclachlan-1995-s4-drift-first", "-2.3304560", "-2.33140164", "-166.18711",
         "-166.320648"}}) {
    BOOST_TEST_INFO_SCOPE(name);
    const Scheme scheme = read_scheme(name);
    BOOST_TEST(rounds_to(kepler(scheme, from_momentum("0.1")).curve.back().precession, near));
    BOOST_TEST(rounds_to(
        kepler(scheme, from_momentum("0.0707"), {10000, 1}).curve.back().precession, far));
    BOOST_TEST(rounds_to(precession_limit(scheme, from_momentum("0.1")), near_limit));
    // These were extrapolated from two step sizes, and may be off by one in the last place.
    BOOST_TEST(std::abs(number(precession_limit(scheme, from_momentum("0.0707"))) -
                        std::stod(far_limit)) < 1e-6);
  }
  BOOST_TEST(rounds_to(kepler(read_scheme("chin-4c"), {}).peak_energy_error, "-0.2708"));
  BOOST_TEST(
      rounds_to(quantity(read_scheme("chin-4c-opt"), "precession_limit(0.936)"), "0.0072917"));
}

BOOST_AUTO_TEST_CASE(the_limit_is_what_integration_tends_to) {
  // Clockwise, and begun at no special point.
  const Orbit orbit{{1, ex(1) / 2}, {ex(1) / 5, ex(-4) / 5}};
  for (const char* name : {"leapfrog", "chin-4a", "omf-6-bacacacab"}) {
    BOOST_TEST_INFO_SCOPE(name);
    const Scheme scheme = read_scheme(name);
    BOOST_TEST(kepler(scheme, orbit, {8000, 1}).curve.back().precession ==
                   number(precession_limit(scheme, orbit)),
               boost::test_tools::tolerance(1e-4));
  }
}

BOOST_AUTO_TEST_CASE(one_solve_gives_opt_c) {
  SolveOptions options;
  options.where = {"precession_limit(0.95) = 0"};
  options.forward = true;
  const Scheme family = read_scheme("chin-4acb", {{"alpha=0"}, "", ""});
  BOOST_TEST(rounds_to(only_solution(solve(family, options)).values.at(symbol("t0")), "0.1662"));
}

BOOST_AUTO_TEST_CASE(what_cannot_be_integrated) {
  const Scheme leapfrog = read_scheme("leapfrog");
  BOOST_TEST(has(message_of([&] { kepler(leapfrog, from_momentum("1")); }), "not bound"));
  BOOST_TEST(has(message_of([&] { kepler(leapfrog, from_momentum("0")); }), "angular momentum"));
  BOOST_TEST(has(message_of([] { kepler(read_scheme("chin-4acb"), {}); }), "--set"));
  BOOST_TEST(has(message_of([] { kepler(read_scheme("complex-triple-jump-4"), {}); }), "real"));
  BOOST_TEST(has(kepler(leapfrog, {}, {40, 1}).warning, "too long"));
  BOOST_TEST(
      has(kepler(read_scheme("blanes-moan-s10"), Orbit::with_eccentricity(ex(1) / 10)).warning,
          "digits"));
}

BOOST_AUTO_TEST_SUITE_END()
