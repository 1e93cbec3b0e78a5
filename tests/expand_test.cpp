// The Lie engine.
#include "naive.hpp"

BOOST_AUTO_TEST_SUITE(expand_test)

ExpandOptions in(Algebra algebra, Basis basis = Basis::right_nested, int threads = 0) {
  return {algebra, basis, threads, 0, {}};
}

std::vector<std::string> names_of_degree(Algebra algebra, int degree) {
  std::vector<std::string> names;
  for (const LieTerm& term : expand(read_scheme("leapfrog"), degree, in(algebra)).terms()) {
    if (term.degree == degree) names.push_back(term.name.substr(2));
  }
  return names;
}

BOOST_AUTO_TEST_CASE(dimensions) {
  const std::vector<size_t> free{2, 1, 2, 3, 6, 9, 18, 30, 56, 99, 186, 335};
  const std::vector<size_t> rkn{2, 1, 2, 2, 4, 5, 10, 14, 25, 39, 69, 110};
  for (int n = 1; n <= 12; ++n) {
    BOOST_TEST(names_of_degree(Algebra::free, n).size() == free[n - 1]);
    BOOST_TEST(names_of_degree(Algebra::rkn, n).size() == rkn[n - 1]);
    BOOST_TEST(names_of_degree(Algebra::harmonic, n).size() == (n % 2 == 1 ? 2U : 1U));
  }
}

BOOST_AUTO_TEST_CASE(the_names_that_scripts_rely_on) {
  using Names = std::vector<std::string>;
  BOOST_TEST(names_of_degree(Algebra::free, 4) == (Names{"TTTV", "TVTV", "VVTV"}));
  BOOST_TEST(names_of_degree(Algebra::free, 5) ==
             (Names{"TTTTV", "VTTTV", "TTVTV", "VTVTV", "TVVTV", "VVVTV"}));
  BOOST_TEST(names_of_degree(Algebra::rkn, 7) ==
             (Names{"TTTTTTV", "VTTTTTV", "TVTTTTV", "TTVTTTV", "VVTTTTV", "VTVTTTV", "TVVTTTV",
                    "TVTVTTV", "VVTVTTV", "VVVTTTV"}));
}

BOOST_AUTO_TEST_CASE(reference_values) {
  const LieSeries kernel = expand(read_scheme("T(1/2) V(1, alpha) T(1/2)"), 5);
  for (const auto& [name, value] : {std::pair{"e_TTTTV", "7/5760"},
                                    {"e_VTTTV", "1/360"},
                                    {"e_TVVTV", "alpha/12 - 1/360"},
                                    {"e_VVVTV", "1/720"}}) {
    BOOST_TEST(equal(kernel.coefficient(name), value));
  }
  const LieSeries chin = expand(read_scheme("chin-4c"), 5);
  for (const auto& [name, value] : {std::pair{"e_TTTTV", "-7/51840"},
                                    {"e_VTTTV", "-1/8640"},
                                    {"e_TTVTV", "-1/1920"},
                                    {"e_VTVTV", "-7/15360"},
                                    {"e_TVVTV", "-1/2560"},
                                    {"e_VVVTV", "-251/737280"}}) {
    BOOST_TEST(equal(chin.coefficient(name), value));
  }
  BOOST_TEST(equal(quantity(read_scheme("chin-4acb"), "e_TTTTV - e_VTTTV"),
                   "(60*t0^3 + 30*t0^2 - 12*t0 + 1)/(8640*(2*t0 - 1))"));
}

BOOST_AUTO_TEST_CASE(random_products_agree_with_the_naive_logarithm) {
  std::mt19937 random(1);
  // Machine words, long integers, symbols, poles, radicals and complex numbers take different
  // paths.
  const std::vector<std::pair<int, std::vector<std::string>>> kinds{
      {8, {"1"}},
      {6, {"1", "10^30/7", "1/3^40"}},
      {5, {"1", "x", "y"}},
      {4, {"1", "1/(x - 1)"}},
      {5, {"1", "sqrt(2)", "I", "2^(1/3)"}}};
  for (const auto& [degree, formulas] : kinds) {
    for (int trial = 0; trial < 4; ++trial) {
      const Scheme scheme = naive::random_scheme(random, formulas);
      BOOST_TEST_INFO_SCOPE(to_string(scheme));
      const naive::Words expected = naive::logarithm(naive::product_of(scheme, degree), degree);
      for (const Basis basis : {Basis::right_nested, Basis::lyndon, Basis::hall}) {
        BOOST_TEST(naive::same(
            naive::words_of(expand(scheme, degree, in(Algebra::free, basis)).terms()), expected));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(reversing_a_product_negates_its_even_degrees) {
  std::mt19937 random(2);
  std::vector<Factor> factors;
  for (int i = 0; i < 6; ++i) {
    factors.push_back({{i % 2 == 0 ? "T" : "V", ex(random() % 999983) / 1009}});
  }
  const Scheme reversed({factors.rbegin(), factors.rend()});
  for (const Basis basis : {Basis::lyndon, Basis::right_nested}) {
    const auto forth = expand(Scheme(factors), 12, in(Algebra::free, basis, 1)).terms();
    const auto back = expand(reversed, 12, in(Algebra::free, basis, 3)).terms();
    BOOST_TEST(std::ranges::equal(forth, back, [](const LieTerm& a, const LieTerm& b) {
      return a.coefficient.is_equal(a.degree % 2 == 1 ? b.coefficient : -b.coefficient);
    }));
  }
}

BOOST_AUTO_TEST_CASE(scaling_a_letter_crosses_every_integer_width) {
  const auto plain = expand(read_scheme("T(1) V(1)"), 11, in(Algebra::free, Basis::lyndon)).terms();
  for (int bits = 1; bits < 36; ++bits) {
    BOOST_TEST_INFO_SCOPE("bits " << bits);
    const ex scale = GiNaC::pow(ex(2), bits) - 1;
    const auto scaled =
        expand(Scheme({{{"T", scale}}, {{"V", -scale}}}), 11, in(Algebra::free, Basis::lyndon))
            .terms();
    BOOST_TEST(std::ranges::equal(plain, scaled, [&](const LieTerm& a, const LieTerm& b) {
      return b.coefficient.is_equal(a.coefficient * GiNaC::pow(scale, a.degree) *
                                    GiNaC::pow(ex(-1), std::ranges::count(a.name, 'V')));
    }));
  }
}

BOOST_AUTO_TEST_CASE(what_rkn_lacks_vanishes_for_a_potential) {
  const ex potential = parse_formula("q1^5*q2^2 + q2^6 - 3*q1^3*q2^3 + q1^7");
  const Scheme scheme = read_scheme("T(1) V(2, 3)");
  const auto in_rkn = expand(scheme, 8, in(Algebra::rkn)).terms();
  for (const LieTerm& term : expand(scheme, 8).terms()) {
    BOOST_TEST_INFO_SCOPE(term.bracket);
    const auto same_name = std::ranges::find(in_rkn, term.name, &LieTerm::name);
    BOOST_TEST(naive::poisson(term.bracket, potential).is_zero() == (same_name == in_rkn.end()));
    if (same_name != in_rkn.end()) BOOST_TEST(same_name->coefficient.is_equal(term.coefficient));
  }
}

BOOST_FIXTURE_TEST_CASE(the_table_of_degree_20_is_that_of_the_bch_program, Sandbox) {
  BOOST_TEST(has(
      output("liestep expand 'T(1) V(1)' --degree 20 --basis lyndon --format table | sha256sum"),
      "3ca03c087b07d024d0ee38997a79838b9a69908ed6b44a11f74d4a9fd8ce68b7"));
  BOOST_TEST(
      has(output("liestep expand 'T(1) V(1)' --degree 18 --basis hall --format table | sha256sum"),
          "7381f0944b8a8d067b48e05962f33dcfe261c1098839d6d1a203d8d003249392"));
}

BOOST_AUTO_TEST_CASE(what_would_not_fit_is_refused) {
  ExpandOptions options = in(Algebra::free, Basis::lyndon);
  options.memory_limit = 1e9;
  const std::string message = message_of([&] { expand(read_scheme("T(1) V(1)"), 30, options); });
  BOOST_TEST(has(message, "GB of memory"));
  BOOST_TEST(has(message, "--memory-limit"));
  BOOST_TEST(has(message_of([] { expand(read_scheme("leapfrog"), 0); }), "from 1 to"));
}

BOOST_AUTO_TEST_SUITE_END()
