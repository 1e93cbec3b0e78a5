// Schemes in steps: how they are read and written, what they cost, their kernels and their repairs.
#include <random>

#include "support.hpp"

BOOST_AUTO_TEST_SUITE(steps_test)

namespace {

const std::string nested_leapfrog =
    "step inner: V2(1/2) T(1) V2(1/2)\nproduct: V1(1/2) inner(1/m)^m V1(1/2)\n";

// A published kernel of seven steps, and its processor.
const std::string processed_order_6 =
    "processor: S(-0.224512214195200) S(-0.461165940466494) S(-0.074332422810238)\n"
    "  S(0.384998538774070) S(0.375012038697862) S(0.224512214195200) S(0.461165940466494)\n"
    "  S(0.074332422810238) S(-0.384998538774070) S(-0.375012038697862)\n"
    "product: S(0.513910778424374) S(0.364193022833858) S(-0.867423280969274)\n"
    "  S(0.978638959422084) S(-0.867423280969274) S(0.364193022833858) S(0.513910778424374)\n";

Scheme text_scheme(const std::string& text, const std::string& operators = "",
                   const std::string& columns = "") {
  return parse_scheme(text, "s.txt", {{}, columns, "", "", operators});
}

std::string in_factors(Scheme scheme) {
  scheme.prints_steps = false;
  return to_string(scheme);
}

std::string repairs_of(const Scheme& scheme, int order, Algebra algebra = Algebra::free) {
  const CheckReport report = check(scheme, {algebra, order});
  std::string all;
  for (const Repair& repair : report.diagnosis.value().repairs) all += repair.description + "\n";
  return all;
}

// Runs many steps as a stepper would, with a force kept until the next drift.
std::map<char, long> evaluations_in_a_run(const Scheme& scheme, int steps) {
  std::map<char, long> counts;
  std::string known;
  for (int n = 0; n < steps; ++n) {
    for (const Factor& factor : scheme.factors()) {
      const char letter = factor.begin()->first[0];
      if ((letter == 'T') != (known == "T")) known.clear();
      if (known.find(letter) == std::string::npos) ++counts[known.append(1, letter).back()];
    }
  }
  return counts;
}

}  // namespace

BOOST_AUTO_TEST_CASE(capitals_are_operators_unless_the_product_reads_in_t_and_v) {
  using Names = std::vector<std::string>;
  for (const auto& [text, operators, factors] :
       {std::tuple{"T(A) V(B, C)", Names{"T", "V"}, "T(A) V(B, C)"},
        {"exp(A*T) exp(B*V)", Names{"T", "V"}, "T(A) V(B)"},
        {"e^{X/2} e^Y e^{X/2}", Names{"X", "Y"}, "X(1/2) Y(1) X(1/2)"},
        {"V10(1) V2(a, 1/3) T(1)", Names{"T", "V2", "V10"}, "V10(1) V2(a, 1/3) T(1)"},
        {R"(\left(e^{h H_1/2} e^{h H_2/2}\right)^{2})", Names{"H1", "H2"},
         "H1(1/2) H2(1/2) H1(1/2) H2(1/2)"},
        {"exp([B,A] + C)", Names{"A", "B", "C"}, "exp(h*C - h^2*[A,B])"},
        {"N = 3\nproduct: exp(A/N) exp(B)", Names{"A", "B"}, "A(1/3) B(1)"},
        {"operators: Kin, Pot\nproduct: M*(1) Kin(1)", Names{"Kin", "Pot"}, "Pot(1) Kin(2)"},
        {"leapfrog(1/2) W(1) M(2)^-1", Names{"T", "V", "W"},
         "T(1/4) V(1/2) T(1/4) W(-1) V(-2) T(-2)"},
        {"chin-4c(2)", Names{"T", "V"},
         "T(1/3) V(3/4) T(2/3) V(1/2, 1/24) T(2/3) V(3/4) T(1/3)"}}) {
    BOOST_TEST_INFO_SCOPE(text);
    const Scheme scheme = text_scheme(text);
    BOOST_TEST(scheme.operators() == operators);
    BOOST_TEST(in_factors(scheme) == factors);
  }
  BOOST_TEST(in_factors(text_scheme("S(2)", "C,A,B")) == "C(1) A(1) B(2) A(1) C(1)");
  BOOST_TEST(to_string(text_scheme("T(1) V(1, 2)", "K,U")) == "K(1) U(1, 2)");
}

BOOST_AUTO_TEST_CASE(a_faulty_step_is_refused_at_its_place) {
  for (const auto& [text, message] :
       {std::pair{"S(1)^(1/2)", "column 5: a count must be a whole number, not 1/2"},
        {"(A(1) B(1)", "column 1: this bracket is never closed"},
        {"A(1, 2) B(1)", "A takes one coefficient"},
        {"A(B) B(1)", "B is an operator"},
        {"S2(1/2) S2(1/2)", "S2 would be the only operator"},
        {"product: forest-rut(1)", "did you mean forest-ruth?"},
        {"step a: b(1)\nstep b: a(1)\nproduct: a(1)", "is defined in terms of itself"},
        {"step a: T(1\nproduct: S(1)", "never closed"},
        {"step a: S(1)\nstep a: S(2)\nproduct: a(1)",
         "line 2, column 1: the step a is defined twice"},
        {"operators: A, B\nproduct: A(1) C(1)",
         "line 2, column 15: a factor is expected here: A(x), B(x)"},
        {"operators: A, B, C\nproduct: chin-4c(1)", "chin-4c is a scheme in T, V"},
        {"operators: A, A\nproduct: S(1)", "A is named twice"},
        {"A,B,C\n1/2,,1\n1/2,1,0\n", "cell 2 is empty"}}) {
    BOOST_TEST(has(message_of([own = text] { text_scheme(own); }), message));
  }
  std::string doubling = "step a0: S(1)\nproduct: a60(1)\n";
  for (int k = 1; k <= 60; ++k) {
    const std::string inner = " a" + std::to_string(k - 1) + "(1)";
    doubling += "step a" + std::to_string(k) + ":" + inner + inner + "\n";
  }
  BOOST_TEST(has(message_of([&] { text_scheme(doubling); }), "10000 stages at most"));
}

BOOST_AUTO_TEST_CASE(patterns_have_a_shorthand) {
  BOOST_TEST(to_string(read_scheme("(AB)^3A")) == to_string(read_scheme("ABABABA")));
  BOOST_TEST(to_string(read_scheme("S^5")) == "S(w1) S(w2) S(w3) S(w2) S(w1)");
  BOOST_TEST(to_string(read_scheme("M^4")) == "M(a1) M*(a2) M(a2) M*(a1)");
  BOOST_TEST(to_string(read_scheme("ABCBA", {{}, "", "", "", "A,B,C"})) ==
             "A(a1) B(b1) C(c1) B(b1) A(a1)");
  BOOST_TEST(to_string(read_scheme("ABCBA")) == "T(t1) V(v1) V(v2, u1) V(v1) T(t1)");
}

BOOST_AUTO_TEST_CASE(a_table_may_have_a_column_for_each_operator) {
  const std::string strang = "A(1/2) B(1/2) C(1) B(1/2) A(1/2)";
  const std::string rows = "1/2,1/2,1\n0,1/2,0\n1/2,0,0\n";
  BOOST_TEST(in_factors(text_scheme("A,B,C\n" + rows)) == strang);
  BOOST_TEST(in_factors(text_scheme(rows, "", "A,B,C")) == strang);
  BOOST_TEST(in_factors(text_scheme(rows, "A,B,C")) == strang);
  BOOST_TEST(in_factors(text_scheme("N\tA\tB\tC\n1\t0,5\t0,5\t1\n2\t0\t0,5\t0\n3\t0,5\t0\t0\n")) ==
             "A(0.5) B(0.5) C(1) B(0.5) A(0.5)");
  BOOST_TEST(in_factors(text_scheme("x = [1/2, 0, 1/2]\ny = [1/2, 1/2]\nz = [1, 0]\n", "",
                                    "A,B,C")) == strang);
  BOOST_TEST(in_factors(text_scheme("a = [1/2, 0, 1/2]\nb = [1/2, 1/2]\nc = [1, 0, 0]\n",
                                    "A,B,C")) == strang);
  BOOST_TEST(
      has(message_of([&] { text_scheme("A,B,C\n" + rows, "B,A,D"); }), "the lists are A, B, C"));
  BOOST_TEST(in_factors(text_scheme("w\n1\n", "A,B,C")) == strang);
  BOOST_TEST(in_factors(text_scheme("T,V1,gradient,V2\n1,2,3,4\n")) == "T(1) V1(2, 3) V2(4)");
  BOOST_TEST(in_factors(text_scheme("T,V,U\n1,2,3\n")) == "T(1) V(2, 3)");
}

BOOST_AUTO_TEST_CASE(what_is_written_reads_back) {
  for (const std::string& text :
       {nested_leapfrog, processed_order_6,
        std::string(
            "operators: B, A\nproduct: (M(0.123456) exp([A,B]))^(2*n) forest-ruth(x)^-3")}) {
    BOOST_TEST_INFO_SCOPE(text);
    const Scheme scheme = text_scheme(text);
    const Scheme again = text_scheme(commands::show({scheme}).render(commands::Format::text));
    BOOST_TEST(again.operators() == scheme.operators());
    BOOST_TEST(again.steps().size() == scheme.steps().size());
    BOOST_TEST(again.processor().size() == scheme.processor().size());
    BOOST_TEST(to_string(again) == to_string(scheme));
  }
}

BOOST_AUTO_TEST_CASE(the_cost_of_each_operator_is_that_of_a_run) {
  std::mt19937 random(5);
  const auto flows = [&](const std::string& suffix) {
    std::string text;
    for (size_t i = 0, n = 1 + random() % 3; i < n; ++i) {
      text += std::array{"T", "V1", "V2"}[random() % 3] + std::string("(1) ");
    }
    return text + suffix;
  };
  for (int trial = 0; trial < 12; ++trial) {
    const std::string text =
        flows("(" + flows("(" + flows("") + ")^n " + flows("")) + ")^m T(1) V1(1) ") + flows("");
    BOOST_TEST_INFO_SCOPE(text);
    const Scheme scheme = text_scheme(text, "T,V1,V2");
    const GiNaC::exmap counts{{symbol("m"), 3}, {symbol("n"), 5}};
    auto three = evaluations_in_a_run(scheme.with(counts), 3);
    auto two = evaluations_in_a_run(scheme.with(counts), 2);
    const std::vector<OperatorCost> costs = check(scheme, {Algebra::rkn, {}}).costs;
    for (size_t k = 0; k < 3; ++k) {
      BOOST_TEST(number(costs.at(k).evaluations.subs(counts)) ==
                 three[letter_of(k)] - two[letter_of(k)]);
    }
  }
  const Scheme four = text_scheme(nested_leapfrog).with({{symbol("m"), 4}});
  const CheckReport report = check(four, {Algebra::rkn, {}, {{"V1", 10}}});
  BOOST_TEST(equal(report.work.value(), "10 + 4"));
  // e_TTV, e_VTV and e_V1TV2 of leapfrog, with the inner ones smaller by m^2.
  const double norm = std::sqrt((1 + 1.0 / 256) * (1.0 / 144 + 1.0 / 576) + 1.0 / 144);
  BOOST_TEST(report.efficiency.value() == 1 / (14 * 14 * norm),
             boost::test_tools::tolerance(1e-12));
  BOOST_TEST(has(message_of([&] {
                   check(four, {Algebra::rkn, {}, {{"V3", 1}}});
                 }),
                 "operators are T, V1, V2"));
}

BOOST_AUTO_TEST_CASE(a_processor_is_judged_with_its_kernel_and_charged_once) {
  const Scheme scheme = text_scheme(processed_order_6);
  const CheckReport whole = check(scheme);
  const CheckReport kernel = check(scheme.kernel());
  BOOST_TEST(whole.order.at(Algebra::symmetric).value == 6);
  BOOST_TEST(whole.forces.value() == 7);
  BOOST_TEST(kernel.order.at(Algebra::free).value == 4);
  // The best corrector is the kernel's own, and no worse than the published one.
  BOOST_TEST(whole.kernel.value().error_norm.value() == kernel.kernel.value().error_norm.value(),
             boost::test_tools::tolerance(1e-8));
  BOOST_TEST(whole.kernel->error_norm.value() < whole.error_norm.value());
}

BOOST_AUTO_TEST_CASE(the_norm_after_correction_is_the_least_over_all_correctors) {
  const Scheme scheme = text_scheme(
      "processor: exp(-[T,V]/24 + a*[T,[T,[T,V]]] + b*[T,[V,[T,V]]] + c*[V,[V,[T,V]]])\n"
      "product: T(1/2) V(1, 1/24) T(1/2)");
  BOOST_TEST_REQUIRE(order_of(scheme).value == 4);
  ex square;
  for (const LieTerm& term : expand(scheme, 5).terms()) {
    if (term.degree == 5) square += term.coefficient * term.coefficient;
  }
  GiNaC::lst stationary;
  GiNaC::lst unknowns;
  for (const ex& x : scheme.symbols()) {
    stationary.append(square.diff(GiNaC::ex_to<GiNaC::symbol>(x)).expand() == 0);
    unknowns.append(x);
  }
  const double least = std::sqrt(number(square.subs(GiNaC::lsolve(stationary, unknowns))));
  const KernelReport kernel = check(scheme.kernel()).kernel.value();
  BOOST_TEST(kernel.error_norm.value() == least, boost::test_tools::tolerance(1e-12));
  BOOST_TEST(kernel.efficiency.value() == 1 / (81 * least), boost::test_tools::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(a_kernel_has_its_generalised_order_after_correction) {
  // The (7,6,4) method of Blanes, Casas and Ros, whose 7 is its processor's.
  const CheckReport report = check(read_scheme(
      "T(0.5600879810924619) V(1.5171479707207228) T(-0.0600879810924619) V(-2.0342959414414456) "
      "T(-0.0600879810924619) V(1.5171479707207228) T(0.5600879810924619)"));
  BOOST_TEST(report.generalized_order == (std::vector{2, 2}));
  BOOST_TEST(report.kernel.value().generalized_order == (std::vector{6, 4}));
}

BOOST_AUTO_TEST_CASE(the_repairs_know_the_faults_of_compositions) {
  const std::string jump = "w = 1/(2 - 2^(1/3))\n";
  BOOST_TEST(has(
      repairs_of(text_scheme(jump + "product: M(w/2) M*(w/2) M(1/2 - w) M(1/2 - w) M(w/2) M*(w/2)"),
                 4, Algebra::adjoint),
      "step 4 should be M*"));
  BOOST_TEST(
      has(repairs_of(
              text_scheme(jump + "product: M(w/2) M(w/2) M(1/2 - w) M(1/2 - w) M(w/2) M(w/2)"), 4),
          "M and M* should take turns"));
  BOOST_TEST(
      has(repairs_of(
              text_scheme(jump + "product: forest-ruth(w) forest-ruth(1 - 2*w) forest-ruth(w)"), 6),
          "1/(2 - 2^(1/3)) should be 1/(2 - 2^(1/5))"));
  // p = 1/(4 - 4^(1/5)), in decimals and for three operators.
  BOOST_TEST(
      has(repairs_of(
              text_scheme("S(0.37306582773)^2 S(-0.49226331093) S(0.37306582773)^2", "A,B,C"), 4),
          "1/(4 - 4^(1/5)) should be 1/(4 - 4^(1/3))"));
  BOOST_TEST(has(repairs_of(text_scheme("A(1/2) B(1/2) C(1) B(1/3) A(1/2)"), 2),
                 "the weight of B in stage 4 is mistyped: it is 1/3, and should be 1/2"));
  BOOST_TEST(
      has(repairs_of(text_scheme("processor: exp([T,V]/24)\nproduct: T(1/2) V(1, 1/24) T(1/2)"), 4),
          "take its inverse"));
}

BOOST_AUTO_TEST_CASE(a_stepper_runs_an_inverse_and_a_processor_of_commutators) {
  const Sandbox box;
  box.write("jump.scheme", "w = 1/(2 - 2^(1/3))\nproduct: S(w) S(2*w - 1)^-1 S(w)");
  box.write("kernel.scheme", "processor: exp(-[T,V]/24)\nproduct: T(1/2) V(1, 1/24) T(1/2)");
  for (const std::string name : {"jump", "kernel"}) {
    const std::string report =
        box.output("liestep emit " + name +
                   ".scheme --lang python --self-test -o run.py && /usr/bin/python3 run.py");
    BOOST_TEST((has(report, "4") && !has(report, "NOT")));
  }
}

BOOST_AUTO_TEST_CASE(every_command_takes_steps_or_says_why_not) {
  const Sandbox box;
  box.write("n.scheme", nested_leapfrog);
  box.write("p.scheme", processed_order_6);
  box.output("liestep refine p.scheme --digits 30 -o fine.scheme");
  const auto fine = box.run("liestep check fine.scheme --algebra symmetric --format json").json();
  BOOST_TEST((fine["order"] == 6 && fine["forces"] == 7 && fine["digits"] >= 29));

  const std::string search =
      "liestep search 'S^5' --operators A,B,C --order 4 --starts 40 --format json";
  const std::string whole = box.output(search);
  box.output(search + " --shard 1/2 -o 1.json && " + search + " --shard 2/2 -o 2.json");
  BOOST_TEST(box.output("liestep merge 1.json 2.json --format json") == whole);
  const Scheme best = text_scheme(nlohmann::json::parse(whole)["solutions"][0]["file"]);
  BOOST_TEST((best.operators().size() == 3 && order_of(best).value == 4));

  box.write("n.claims",
            "scheme: n.scheme\nalgebra: rkn\ne_TTV2 = 1/(12 m^2)\n"
            "scheme: forest-ruth\noperators: A, B, C\norder = 4\ne_BAC = 0\n");
  box.output("liestep verify n.claims");
  BOOST_TEST(has(box.output("liestep derive n.scheme --algebra rkn --degree 3"), "e_V1TV2"));
  BOOST_TEST(has(box.output("liestep oscillator 'A(1/2) B(1) A(1/2)' --quantity omega_2"), "1/24"));
  for (const char* command : {"kepler", "oscillator"}) {
    BOOST_TEST(has(box.run(std::string("liestep ") + command + " n.scheme --set m=2").err,
                   "is for one kinetic energy and one potential"));
  }
  BOOST_TEST(has(box.run("liestep search 'S(a/m)^m S(b)' --order 2").err, "give m a value"));
}

BOOST_AUTO_TEST_SUITE_END()
