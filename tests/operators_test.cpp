// The engine on any operators, steps and powers, against the naive reference.
#include "naive.hpp"

BOOST_AUTO_TEST_SUITE(operators_test)

namespace {

using Kind = Step::Kind;
using Operators = std::vector<std::string>;

ExpandOptions options_for(Algebra algebra, Basis basis = Basis::right_nested) {
  return {algebra, basis, 0, 0, {}};
}

Scheme scheme_in(const std::string& operators, const std::string& text) {
  ReadOptions options;
  options.operators = operators;
  return parse_scheme(text, "", options);
}

std::vector<size_t> dimensions_of(const Scheme& scheme, Algebra algebra, int degree) {
  std::vector<size_t> counts(static_cast<size_t>(degree));
  for (const LieTerm& term : expand(scheme, degree, options_for(algebra)).terms()) {
    ++counts[static_cast<size_t>(term.degree) - 1];
  }
  return counts;
}

// Exponentials with commutators, basic steps, and groups with a size and a count.
std::vector<Step> random_steps(std::mt19937& random, size_t operators, const ex& unit, int depth) {
  const auto number = [&] {
    const ex ratio = ex(static_cast<long>(random() % 9) - 4) / (random() % 3 + 1);
    return random() % 3 == 0 ? ratio * unit : ratio;
  };
  const auto letter = [&] { return letter_of(random() % operators); };
  std::vector<Step> steps;
  for (size_t i = 0, length = 2 + random() % 2; i < length; ++i) {
    const auto kind = static_cast<Kind>(random() % (depth > 0 ? 5 : 4));
    if (kind == Kind::product) {
      steps.push_back(Step::of(random_steps(random, operators, unit, depth - 1), number(),
                               random() % 2 == 0 ? 2 : 40));
    } else if (kind == Kind::exponential) {
      steps.push_back(Step::of(Factor{{{letter()}, number()},
                                      {{letter(), 'T', letter_of(operators - 1)}, number()},
                                      {"VW", number()}}));
    } else {
      steps.push_back(Step::of(kind, number()));
    }
  }
  return steps;
}

// A composition in which each basic step is the exponential of these words, scaled by its size.
naive::Words composed(const std::vector<std::pair<naive::Words, ex>>& steps, size_t degree) {
  naive::Words product{{"", 1}};
  for (auto [exponent, size] : steps) {
    for (auto& [word, value] : exponent) value *= GiNaC::pow(size, word.size());
    product = naive::multiply(product, naive::exponential(exponent, degree), degree);
  }
  return naive::logarithm(product, degree);
}

// The series with the part of `step` that has n letters in the place of each Yn.
naive::Words with_generators(const LieSeries& series, const naive::Words& step) {
  naive::Words sum;
  for (LieTerm term : series.terms()) {
    std::erase(term.bracket, 'Y');
    std::istringstream in(term.bracket);
    const auto generator = [&](char digit) {
      naive::Words part = step;
      std::erase_if(part, [&](const auto& each) { return std::ssize(each.first) != digit - '0'; });
      return part;
    };
    sum = naive::add(sum, naive::read_bracket(in, generator, naive::commutator), term.coefficient);
  }
  return sum;
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_dimensions_are_the_known_ones) {
  using Counts = std::vector<size_t>;
  BOOST_TEST(dimensions_of(read_scheme("A(1) B(1) C(1)"), Algebra::free, 6) ==
             (Counts{3, 3, 8, 18, 48, 116}));
  BOOST_TEST(dimensions_of(read_scheme("S(1)"), Algebra::symmetric, 11) ==
             (Counts{1, 0, 1, 1, 2, 2, 4, 5, 8, 11, 18}));
  BOOST_TEST(dimensions_of(read_scheme("M(1)"), Algebra::adjoint, 9) ==
             (Counts{1, 1, 2, 3, 6, 9, 18, 30, 56}));
  // {T,Vi}, and then the products V_ij p_i p_j of one potential and V_i V_i of two.
  BOOST_TEST(dimensions_of(scheme_in("T,A,B,C", "S(1)"), Algebra::rkn, 3) == (Counts{4, 3, 3 + 6}));
}

BOOST_AUTO_TEST_CASE(random_products_in_three_and_four_letters_agree_with_the_naive_logarithm) {
  std::mt19937 random(3);
  for (const auto& [operators, degree, unit] : {std::tuple{Operators{"A", "B", "C"}, 5, "1"},
                                                {Operators{"C", "A", "B"}, 4, "x"},
                                                {Operators{"A", "B", "C"}, 4, "sqrt(2) + I"},
                                                {Operators{"A", "B", "C", "D"}, 4, "1"}}) {
    for (int trial = 0; trial < 3; ++trial) {
      const ex own_unit = parse_formula(unit);
      const Scheme scheme = Scheme::of_steps(
          operators, random_steps(random, operators.size(), own_unit, 1),
          trial == 2 ? random_steps(random, operators.size(), own_unit, 0) : std::vector<Step>());
      BOOST_TEST_INFO_SCOPE(to_string(scheme));
      const naive::Words expected = naive::logarithm(naive::product_of(scheme, degree), degree);
      for (const Basis basis : {Basis::right_nested, Basis::lyndon, Basis::hall}) {
        const LieSeries series = expand(scheme, degree, options_for(Algebra::free, basis));
        BOOST_TEST(naive::same(naive::words_of(series.terms()), expected));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_long_power_gives_the_table_of_its_factors_in_every_basis) {
  const Scheme power = read_scheme("T(1/3) (V(1/50, 1/7) T(1/40))^50 V(-1/5)");
  BOOST_TEST(power.product().size() == 3U);
  for (const Basis basis : {Basis::right_nested, Basis::lyndon, Basis::hall}) {
    std::ostringstream general;
    std::ostringstream fast;
    expand(power, 8, options_for(Algebra::free, basis)).write_table(general);
    expand(Scheme(power.factors()), 8, options_for(Algebra::free, basis)).write_table(fast);
    BOOST_TEST(general.str() == fast.str());
  }
}

BOOST_AUTO_TEST_CASE(a_symbolic_count_gives_the_formula_for_every_count) {
  const Scheme nested = parse_scheme(
      "step inner: B(1/3) A(1) B(2/3)\nproduct: C(1/2) inner(1/m)^m C(1/2) inner(1/n)^(2*n)", "");
  const std::vector<LieTerm> terms = expand(nested, 4).terms();
  for (const auto& [m, n] : {std::pair{1, 1}, {3, 2}}) {
    const GiNaC::exmap counts{{symbol("m"), m}, {symbol("n"), n}};
    std::vector<LieTerm> values = terms;
    for (LieTerm& term : values) term.coefficient = term.coefficient.subs(counts);
    BOOST_TEST(naive::same(naive::words_of(values),
                           naive::logarithm(naive::product_of(nested.with(counts), 4), 4)));
  }
  // Leapfrog's -1/24 at a step that is m times smaller, where nothing could be written out.
  BOOST_TEST(equal(quantity(read_scheme("S(1/10^20)^(10^20)"), "e_TTV"), "-1/(24*10^40)"));
}

BOOST_AUTO_TEST_CASE(several_potentials_keep_their_poisson_brackets) {
  const std::map<char, ex> functions{{'A', parse_formula("(p1^2 + p2^2)/2")},
                                     {'B', parse_formula("q1^4*q2 + q2^3")},
                                     {'C', parse_formula("q1^2*q2^3 - q1^5")}};
  const auto poisson_sum = [&](const LieSeries& series) {
    ex sum;
    for (const LieTerm& term : series.terms()) {
      sum += term.coefficient * GiNaC::pow(-symbol("h"), term.degree - 1) *
             naive::poisson(term.bracket, functions);
    }
    return sum.expand();
  };
  const Scheme scheme = read_scheme("B(1/3) A(1/2) C(2/3, 1/5) B(1/7, 2) A(3/4) C(-1)");
  const ex expected = poisson_sum(expand(scheme, 5));
  BOOST_TEST(poisson_sum(expand(scheme, 5, options_for(Algebra::rkn))).is_equal(expected));
  const ModifiedHamiltonian found =
      modified_hamiltonian_of(scheme, 5, {functions.at('B'), functions.at('C')}, Algebra::rkn);
  BOOST_TEST((found.value.value() - expected).expand().is_zero());
  // Leapfrog for B + C, with its V_i V_i multiplied out.
  BOOST_TEST(verify(read_scheme("B(1/2) C(1/2) A(1) B(1/2) C(1/2)"),
                    "hamiltonian_2 = (B_ij + C_ij) p_i p_j/12 - (B_i^2 + 2 B_j C_j + C_k^2)/24")
                 .holds);
}

BOOST_AUTO_TEST_CASE(the_algebras_of_compositions_hold_for_any_basic_step) {
  constexpr size_t degree = 6;
  const naive::Words method = naive::logarithm(
      naive::product_of(read_scheme("T(1/3) V(1/4, 1/5) T(2/3) V(3/4)"), degree), degree);
  naive::Words adjoint = method;
  for (auto& [word, value] : adjoint) value *= word.size() % 2 == 0 ? -1 : 1;
  const ex half = ex(1) / 2;
  BOOST_TEST(naive::same(
      with_generators(
          expand(read_scheme("M(2) M*(1/3) S(1) M*(-1)"), degree, options_for(Algebra::adjoint)),
          method),
      composed({{method, 2}, {adjoint, ex(1) / 3}, {method, half}, {adjoint, half}, {adjoint, -1}},
               degree)));
  const naive::Words step = composed({{method, half}, {adjoint, half}}, degree);
  for (const Basis basis : {Basis::right_nested, Basis::lyndon, Basis::hall}) {
    BOOST_TEST(naive::same(
        with_generators(expand(read_scheme("S(2) S(-1/3)^2 S(5)"), degree,
                               options_for(Algebra::symmetric, basis)),
                        step),
        composed({{step, 2}, {step, ex(-1) / 3}, {step, ex(-1) / 3}, {step, 5}}, degree)));
  }
}

BOOST_AUTO_TEST_CASE(a_composition_has_few_conditions) {
  BOOST_TEST(order_conditions(read_scheme("S^19"), 8, Algebra::symmetric).conditions.size() == 8U);
  BOOST_TEST(order_conditions(read_scheme("S^7"), 6, Algebra::symmetric).conditions.size() == 4U);
  // Y1, Y3 and [Y1,Y2].
  BOOST_TEST(order_conditions(read_scheme("M^12"), 4, Algebra::adjoint).conditions.size() == 3U);
  const Solutions found = solve(read_scheme("S^3"), {{4, {}, Algebra::symmetric, {}}, {}});
  BOOST_TEST(equal(only_solution(found).values.at(symbol("w1")), "1/(2 - 2^(1/3))"));
}

BOOST_AUTO_TEST_CASE(the_conditions_of_order_10_vanish_at_a_published_method) {
  const Scheme method = read_scheme("sofroniou-spaletta-10-s31");
  GiNaC::exmap weights;
  for (size_t k = 0; k < 16; ++k) {
    weights[symbol("w" + std::to_string(k + 1))] = method.steps()[k].size;
  }
  const auto conditions = order_conditions(read_scheme("S^31"), 10, Algebra::symmetric).conditions;
  BOOST_TEST(conditions.size() == 16U);
  for (const Condition& condition : conditions) {
    BOOST_TEST(std::abs(number(
                   condition.expression.subs(weights, GiNaC::subs_options::no_pattern))) < 1e-28);
  }
}

BOOST_AUTO_TEST_CASE(a_table_of_drifts_and_kicks_is_taken_as_the_composition_that_it_is) {
  BOOST_TEST(order_of(read_scheme("blanes-moan-s6"), Algebra::adjoint).value == 4);
  BOOST_TEST(order_of(Scheme(read_scheme("forest-ruth").factors()), Algebra::symmetric).value == 4);
  BOOST_TEST(order_of(read_scheme("yoshida-6a"), Algebra::symmetric).value == 6);  // kick first
  for (const char* name : {"suzuki-4", "blanes-moan-s6"}) {
    const Scheme lifted = read_scheme(name, {{}, "", "", "", "A,B,C"});
    BOOST_TEST((lifted.operators().size() == 3 && order_of(lifted).value == 4));
  }
  BOOST_TEST(has(message_of([] { order_of(read_scheme("blanes-moan-s6"), Algebra::symmetric); }),
                 "is for a product of the steps S(w)"));
  BOOST_TEST(has(message_of([] { order_of(read_scheme("chin-4c"), Algebra::adjoint); }),
                 "single exponentials"));
}

BOOST_AUTO_TEST_CASE(many_short_steps_keep_the_order_of_one) {
  for (const char* text : {"blanes-moan-s6(1/10^9)^(10^9)",
                           "blanes-moan-s6(1/10000)^1000 blanes-moan-s6(9/10000)^1000"}) {
    const Order order = order_of(read_scheme(text));
    BOOST_TEST((order.value == 4 && order.doubt.empty()));
  }
  for (const char* text : {"blanes-moan-s6(1/10^7)^(10^6) blanes-moan-s6(9/10^7)^(10^6)",
                           "blanes-moan-s6(1/10^9)^(10^8) blanes-moan-s6(9/10^9)^(10^8)"}) {
    const Order order = order_of(read_scheme(text));
    BOOST_TEST((order.value == 4 || !order.doubt.empty()));
  }
}

BOOST_AUTO_TEST_CASE(a_composition_has_its_order_past_the_last_degree_of_its_operators) {
  const Order order = order_of(read_scheme("kahan-li-8", {{}, "", "", "", "A,B,C,D,E"}));
  BOOST_TEST((order.value == 8 && !order.at_least));
}

BOOST_AUTO_TEST_CASE(the_limits_on_operators_and_degree_refuse_at_once) {
  BOOST_TEST(has(message_of([] { expand(read_scheme("A(1) B(1) C(1)"), 11); }),
                 "the algebra of 3 operators ends at degree 10"));
  std::string many;
  for (int k = 1; k <= 33; ++k) many += "H" + std::to_string(k) + "(1) ";
  BOOST_TEST(has(message_of([&] { read_scheme(many); }), "32 operators at most"));
  BOOST_TEST(order_of(read_scheme(many.substr(0, many.find("H13")))).value == 1);
}

BOOST_AUTO_TEST_SUITE_END()
