// Radicals: one branch, no false pole, and no solution lost to a conjugate.
#include <fmt/format.h>

#include <complex>
#include <random>

#include "support.hpp"

BOOST_AUTO_TEST_SUITE(radicals_test)

// By GiNaC's floating point, which shares nothing with the library's fields.
std::complex<double> floating(const ex& formula, const GiNaC::exmap& values = {}) {
  const auto value = GiNaC::ex_to<GiNaC::numeric>(formula.subs(values).evalf());
  return {value.real().to_double(), value.imag().to_double()};
}

// Whether the solution is the point, or a family that holds it.
bool holds_point(const Solution& solution, const GiNaC::exmap& point) {
  const auto is_zero = [&](const ex& formula) {
    const ex value = formula.subs(point);
    return std::abs(floating(parse_formula(to_decimal(value, 20)))) < 1e-15;
  };
  return std::ranges::none_of(solution.excluded, is_zero) &&
         std::ranges::all_of(solution.constraints, is_zero) &&
         std::ranges::all_of(solution.values, [&](const auto& entry) {
           return is_zero(entry.first - entry.second);
         });
}

BOOST_AUTO_TEST_CASE(a_planted_solution_is_listed) {
  std::mt19937 random(21);
  const std::vector<std::string> radicals{"sqrt(2)", "sqrt(3)", "2^(1/3)", "sqrt(2 + sqrt(2))",
                                          "I"};
  const auto small = [&] { return ex(1 + random() % 3) * (random() % 2 == 0 ? 1 : -1); };
  for (int trial = 0; trial < 120; ++trial) {
    const ex radical = parse_formula(radicals[random() % radicals.size()]);
    const std::array unknowns{symbol("x"), symbol("y")};
    GiNaC::exmap point;
    GiNaC::exmap mirror;  // for a square root, the conjugate point
    for (const ex& x : unknowns) {
      const ex whole = small() * (random() % 2);
      const ex multiple = small();
      point[x] = whole + multiple * radical;
      mirror[x] = whole - multiple * radical;
    }
    SolveOptions options;
    options.complex = radical.is_equal(GiNaC::I) || random() % 4 == 0;
    for (size_t count = random() % 4 == 0 ? 1 : 2; options.where.size() < count;) {
      const ex x = unknowns[random() % 2];
      const ex y = unknowns[random() % 2];
      const ex other =
          small() * y * unknowns[random() % 2] + (small() + radical) * unknowns[random() % 2];
      const ex left = std::array<ex, 6>{(x - point[x]) * (x - mirror[x]),
                                        (x - mirror[x]) * other,
                                        (x - mirror[x]) * (other - other.subs(point)),
                                        other / (x - mirror[x]),
                                        y * GiNaC::sqrt(x + 20),
                                        other}[random() % 6];
      options.where.push_back(to_string(left) + " = " + to_string(left.subs(point)));
    }
    BOOST_TEST_INFO_SCOPE(options.where.front() << ", " << options.where.back());
    const Solutions found = solve(read_scheme("T(x) V(y)"), options);
    BOOST_TEST(found.complete);
    BOOST_TEST(std::ranges::any_of(found.solutions,
                                   [&](const Solution& s) { return holds_point(s, point); }));
  }
}

size_t count_solutions(const std::string& scheme, std::vector<std::string> equations) {
  SolveOptions options;
  options.where = std::move(equations);
  const Solutions found = solve(read_scheme(scheme), options);
  BOOST_TEST(found.complete);
  return found.solutions.size();
}

BOOST_AUTO_TEST_CASE(conjugates_are_told_apart) {
  const char* plane = "T(x) V(y)";
  BOOST_TEST(count_solutions(plane, {"x^2 = 2", "(x + sqrt(2))*(y - 1) = 0"}) == 2U);
  BOOST_TEST(count_solutions(plane, {"x^2 = 2", "(x + sqrt(2))*y = 1"}) == 1U);
  BOOST_TEST(count_solutions(plane, {"x^2 = 2", "(x - sqrt(2))*y = 1"}) == 1U);
  BOOST_TEST(count_solutions("T(x) V(1/(x + sqrt(2)))", {"x^2 = 2"}) == 1U);
  BOOST_TEST(count_solutions(plane, {"(x - sqrt(2)*y)^2 + (y - sqrt(3))^2 = 0"}) == 1U);
  BOOST_TEST(count_solutions(plane, {"y*(sqrt(x^2 + 1) + 1) = 1"}) == 1U);
  BOOST_TEST(count_solutions("T(x)", {"sqrt(1/x) = I"}) == 1U);
  BOOST_TEST(count_solutions("T(x)", {"1/sqrt(x) = I"}) == 0U);
  BOOST_TEST(!verify(read_scheme(plane), "no real solution to x^2 = 2, (x + sqrt(2))*y = 1").holds);
}

BOOST_AUTO_TEST_CASE(constants_that_hide_a_relation) {
  SolveOptions options;
  options.starts = 20;
  for (const auto& [x, y] : {std::pair{"x = log(4)", "(x - 2*log(2))*y + y^2 = 0"},
                             {"x = cos(pi/7)", "(8*x^3 - 4*x^2 - 4*x + 1)*y = 0"},
                             {"x = sin(pi/8)^2", "(2*x + sqrt(2)/2 - 1)*y = 0"}}) {
    options.where = {x, y};
    BOOST_TEST(!solve(read_scheme("T(x) V(y)"), options).complete, x);
  }
  options.where = {"x = log(4)", "x = 2*log(2)", "y = 1"};
  BOOST_TEST(solve(read_scheme("T(x) V(y)"), options).solutions.size() == 1U);
  BOOST_TEST(count_solutions("T(x) V(y)", {"x = log(4)", "x*y = log(3)"}) == 1U);
}

BOOST_AUTO_TEST_CASE(simplifying_adds_no_pole) {
  const ex x = symbol("x");
  const ex y = symbol("y");
  // Each place is a zero of a conjugate of the denominator.
  for (const auto& [text, at_x, at_y] :
       {std::tuple{"1/(x + sqrt(2))", "sqrt(2)", "0"},
        {"y/(x + sqrt(2))^2 + 1/(x - 1)", "sqrt(2)", "3"},
        {"1/(x*y + sqrt(3)*y + 1)", "sqrt(3) - 1", "1"},
        {"(x + y)/((x + sqrt(2)*y)*(y + I))", "sqrt(2)*I", "I"},
        {"1/(x^2 + sqrt(2) + sqrt(3))", "sqrt(sqrt(3) - sqrt(2))", "0"},
        {"1/(sqrt(x) + 1) + 1/3", "1", "0"},
        {"1/(sqrt(x) + sqrt(y))", "2", "2"},
        {"1/(sqrt(x^2 + 1) + 1)", "0", "0"}}) {
    BOOST_TEST_INFO_SCOPE(text);
    const ex formula = parse_formula(text);
    const GiNaC::exmap place{{x, parse_formula(at_x)}, {y, parse_formula(at_y)}};
    for (const ex& form : {simplify(formula), parse_formula(to_string(formula))}) {
      const ex value = Scheme({{{"T", form}}}).with(place).factors().at(0).at("T");
      BOOST_TEST(std::abs(floating(value) - floating(formula, place)) < 1e-12);
    }
  }
  SolveOptions options;
  options.order = 3;
  options.forward = true;
  const Solutions found = solve(read_scheme("ABABAC", {{"t1=(3 - sqrt(3))/6"}, "", ""}), options);
  BOOST_TEST(found.solutions.at(0).forward_range.value().intervals.size() == 1U);
}

BOOST_AUTO_TEST_CASE(roots_are_principal_from_the_parser_to_the_printer) {
  using Complex = std::complex<double>;
  const std::vector<std::pair<std::string, Complex (*)(double, double)>> formulas{
      {"sqrt(1/(a - b))", [](double a, double b) { return std::sqrt(Complex(1 / (a - b))); }},
      {"sqrt(-3/a)*b", [](double a, double b) { return std::sqrt(Complex(-3 / a)) * b; }},
      {"1/sqrt(2/(b - a))",
       [](double a, double b) { return 1.0 / std::sqrt(Complex(2 / (b - a))); }},
      {"(1/b)^(2/3)", [](double, double b) { return std::pow(Complex(1 / b), 2.0 / 3); }},
      {"sqrt(a/b)", [](double a, double b) { return std::sqrt(Complex(a / b)); }}};
  for (const auto& [text, expected] : formulas) {
    const Scheme scheme = read_scheme("T(" + text + ") V(a + b)");
    for (const auto& [a, b] : {std::pair{"1", "sqrt(2)"}, {"1", "1 - sqrt(3)"}, {"-2", "pi - 4"}}) {
      BOOST_TEST_INFO_SCOPE(text << " at " << a << ", " << b);
      const GiNaC::exmap values{{symbol("a"), parse_formula(a)}, {symbol("b"), parse_formula(b)}};
      const ReadOptions set{{fmt::format("a={}", a), fmt::format("b={}", b)}, "", ""};
      for (const Scheme& way : {scheme.with(values), read_scheme(to_string(scheme), set),
                                read_scheme(to_string(scheme.with(values)))}) {
        const ex value = parse_formula(to_decimal(way.factors()[0].at("T"), 17));
        BOOST_TEST(std::abs(floating(value) -
                            expected(number(parse_formula(a)), number(parse_formula(b)))) < 1e-13);
      }
    }
  }
  // -sqrt(3) by way of complex numbers, whose balls lie across the cut.
  BOOST_TEST(equal(parse_formula("sqrt(-(-1)^(1/6) + (-1)^(5/6))"), "I*3^(1/4)"));
}

BOOST_AUTO_TEST_CASE(claims_about_radicals) {
  const Scheme scheme = read_scheme("T(x) V(y)");
  for (const char* claim :
       {"sqrt(1/(1 - 2*x)) = 1/sqrt(1 - 2*x)", "sqrt(4*x*y) = 2*sqrt(x)*sqrt(y)",
        "sqrt((x - 1)/(y + 1)) = sqrt(x - 1)/sqrt(y + 1)",
        "sqrt(1/(sqrt(2) - sqrt(3))) = I*sqrt(sqrt(2) + sqrt(3))",
        R"(\sqrt[3]{2 + \sqrt{5}} + \sqrt[3]{2 - \sqrt{5}} = 1)",
        R"(\sqrt[3]{1 - 2*0.608} = -0.600)"}) {
    BOOST_TEST(verify(scheme, claim).holds, claim);
  }
  BOOST_TEST(verify(scheme, "sqrt(1/x) = 1/sqrt(x)").note == "where the radicands are positive");
  for (const char* claim : {"sqrt(x^2) = x", "sqrt(x - y) = I*sqrt(y - x)",
                            "sqrt(1/x) = -1/sqrt(x)", "at(sqrt(1/x) - 1/sqrt(x), x, -1) = 0"}) {
    BOOST_TEST(!verify(scheme, claim).holds, claim);
  }
}

BOOST_FIXTURE_TEST_CASE(twenty_runs_give_the_same_bytes, Sandbox) {
  for (const char* arguments :
       {"show 'T(sqrt(1/(a - b))) V((2/(b - c))^(1/3), 1/sqrt(a - c)^3)'",
        "expand 'T(1/(a - sqrt(2))) V(sqrt(1/(b - a))/(a - b))' --degree 3",
        "emit 'T(1/sqrt(a - b)) V(sqrt(c - a)/(a - c))' --lang python",
        "emit leapfrog --lang c --potential 'sqrt(q1 - q2)*(q1 - q2)^2 + sqrt(1/(q2 - q3))'",
        "verify leapfrog --claim 'sqrt(1/(sqrt(2) - sqrt(3))) = I*sqrt(sqrt(2) + sqrt(3))'",
        "verify chin-4acb --claim 'e_VTTTV = -0.00694*(0.0343 - 0.4*t0 + t0^2)/(t0 - 0.5)'",
        "solve 'T(x) V(y) T(z)' --where 'x^2 + y^2 = sqrt(2)' --where 'z*(x - y) = 1'",
        "check 'S(1.3512) S(-1.7024) S(1.3512)' --expect-order 6"}) {
    const Outcome outcome = run(fmt::format(
        "for i in $(seq 20); do liestep {} --format json | cksum; done | sort -u", arguments));
    BOOST_TEST(std::ranges::count(outcome.out, '\n') == 1, arguments);
    BOOST_TEST(outcome.out != output("cksum < /dev/null"), outcome.err);
  }
}

BOOST_AUTO_TEST_SUITE_END()
