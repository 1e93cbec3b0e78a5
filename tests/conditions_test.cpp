// Order and correctability.
#include "naive.hpp"

BOOST_AUTO_TEST_SUITE(conditions_test)

std::vector<Condition> correctability(const std::string& scheme, int order, Algebra algebra) {
  return effective_order_conditions(read_scheme(scheme), order, algebra).conditions;
}

BOOST_AUTO_TEST_CASE(eqcof) {
  const Conditions found = effective_order_conditions(read_scheme("gradient-leapfrog"), 4);
  BOOST_TEST_REQUIRE(found.conditions.size() == 1U);
  BOOST_TEST(equal(found.conditions[0].name, "e_TTV - e_VTV"));
  BOOST_TEST(equal(found.conditions[0].expression, "1/24 - alpha"));
}

BOOST_AUTO_TEST_CASE(cchoi) {
  const Conditions found = effective_order_conditions(read_scheme("takahashi-imada"), 4);
  BOOST_TEST(found.conditions.empty());
  BOOST_TEST_REQUIRE(found.corrector.size() == 1U);
  BOOST_TEST(found.corrector[0].bracket == "[T,V]");
  BOOST_TEST(equal(found.corrector[0].coefficient, "-1/24"));
}

BOOST_AUTO_TEST_CASE(a_fourth_order_kernel_in_each_algebra) {
  const auto harmonic = correctability("chin-4acb", 6, Algebra::harmonic);
  BOOST_TEST_REQUIRE(harmonic.size() == 1U);
  BOOST_TEST(equal(harmonic[0].name, "e_TTVTV - e_VTVTV"));
  const auto rkn = correctability("chin-4acb", 6, Algebra::rkn);
  BOOST_TEST_REQUIRE(rkn.size() == 2U);
  BOOST_TEST(equal(rkn[0].name, "e_TTTTV - e_VTTTV"));
  BOOST_TEST(correctability("chin-4acb", 6, Algebra::free).size() == 3U);
}

BOOST_AUTO_TEST_CASE(a_second_order_kernel_has_nonlinear_conditions) {
  // On the oscillator correctability is an exact frequency, so this is the paper's omega_4 = 0.
  const auto found = correctability("symmetric-general", 6, Algebra::harmonic);
  BOOST_TEST_REQUIRE(found.size() == 2U);
  BOOST_TEST(equal(found[1].expression.subs(symbol("e_VTV") == symbol("e_TTV")),
                   "e_TTVTV + e_TTV^2 - e_VTVTV"));
}

BOOST_AUTO_TEST_CASE(the_corrector_conjugates_a_kernel_to_the_exact_flow) {
  // exp(-C) exp(T + V) exp(C) is correctable to any order, for any C.
  const Factor c{{"V", ex(1) / 3},   {"TV", 2},   {"TTV", -1},
                 {"VTV", ex(1) / 5}, {"TVTV", 3}, {"VTTTV", 1}};
  Factor minus = c;
  for (auto& term : minus) term.second = -term.second;
  const Scheme kernel({minus, {{"T", 1}, {"V", 1}}, c});
  const Conditions found = effective_order_conditions(kernel, 7);
  BOOST_TEST(found.conditions.empty());
  const naive::Words corrector = naive::words_of(found.corrector);
  const naive::Words corrected = naive::multiply(
      naive::multiply(naive::exponential(corrector, 7), naive::product_of(kernel, 7), 7),
      naive::exponential(naive::add({}, corrector, -1), 7), 7);
  BOOST_TEST(naive::same(corrected, naive::exponential({{"T", 1}, {"V", 1}}, 7)));
  BOOST_TEST(effective_order_conditions(kernel, 9, Algebra::rkn).conditions.empty());
}

BOOST_AUTO_TEST_CASE(the_set_is_minimal) {
  // Yoshida's counts for symmetric compositions, and one a bracket for general symmetric schemes.
  const Scheme composition = read_scheme("S(a) S(b) S(c) S(d) S(e) S(d) S(c) S(b) S(a)");
  BOOST_TEST(order_conditions(composition, 4).conditions.size() == 2U);
  BOOST_TEST(order_conditions(composition, 6).conditions.size() == 4U);
  BOOST_TEST(order_conditions(read_scheme("ABABABABA"), 4).conditions.size() == 4U);
  BOOST_TEST(order_conditions(read_scheme("ACACACACACA"), 6, Algebra::rkn).conditions.size() == 8U);
  BOOST_TEST(order_conditions(read_scheme("chin-4acb"), 4).conditions.empty());
}

BOOST_FIXTURE_TEST_CASE(exports_are_integer_polynomials, Sandbox) {
  const std::string command = "liestep conditions 'T(sqrt(2)*a) V(1/b)' --order 1 --format ";
  BOOST_TEST(output(command + "msolve") ==
             "root1,a,b,nonzero\n0\nroot1*a - 1,\nb - 1,\nroot1^2 - 2,\nb*nonzero - 1\n");
  BOOST_TEST(has(
      output(command + "singular"),
      "ring liestep_ring = 0, (root1, a, b, nonzero), dp;\nideal conditions =\n  root1*a - 1,"));
  BOOST_TEST(has(output(command + "mathematica"), "{Sqrt[2]*a - 1 == 0,"));
}

BOOST_AUTO_TEST_SUITE_END()
