// Steppers for several flows, compositions, nested loops, processors and a time, in every language.
#include <fmt/format.h>

#include <valarray>

#include "support.hpp"

BOOST_AUTO_TEST_SUITE(splittings_test)

using Vector = std::valarray<double>;

struct Compiler {
  const char* language;
  /// Of a stepper that another file includes, and of a program.
  const char* header;
  const char* program;
  /// Builds and runs the program {1}, which uses the steppers {0}.
  const char* run;
};

const std::array<Compiler, 4> compilers{
    {{"cpp", "hpp", "cpp",
      LIESTEP_CXX " -std=c++17 -Wall -Wextra -Wconversion -Wshadow -Werror {1} -o m && ./m"},
     {"c", "h", "c",
      "gcc -std=c99 -pedantic -Wall -Wextra -Wconversion -Werror {1} -o m -lm && ./m"},
     {"fortran", "f90", "f90", "gfortran -std=f2008 -Wall -Wextra -Werror {0} {1} -o m && ./m"},
     {"python", "py", "py", "/usr/bin/python3 -B -W error {1}"}}};

// Two levels, each with a gradient, which gives it order 4.
const char* const nested_scheme = R"(operators: T, V1, V2
step inner: V2(1/6) T(1/2) V2(2/3, 1/72) T(1/2) V2(1/6)
product: V1(1/6) inner(1/(2*m))^m V1(2/3, 1/72) inner(1/(2*m))^m V1(1/6)
)";

// Two processed methods of order 6: a composition, and one with gradients in both of its parts.
const char* const processed_composition =
    "processor: S(-0.224512214195200) S(-0.461165940466494) S(-0.074332422810238) "
    "S(0.384998538774070) S(0.375012038697862) S(0.224512214195200) S(0.461165940466494) "
    "S(0.074332422810238) S(-0.384998538774070) S(-0.375012038697862)\n"
    "product: S(0.513910778424374) S(0.364193022833858) S(-0.867423280969274) S(0.978638959422084) "
    "S(-0.867423280969274) S(0.364193022833858) S(0.513910778424374)\n";
const char* const processed_gradients =
    "processor: T(0.07943288242455420) V(1.3599424487455264, -0.034841228074994859) "
    "T(0.02974829169467665) V(-0.6505973747535132, 0.031675672097525204) T(-0.7057074964815896) "
    "V(-0.033542814598338416, -0.005661054677711889) T(0.3190423451260838) "
    "V(-0.040129915275115030, 0.004262222269023640) T(-0.2869147334299646) "
    "V(0.044579729809902803, 0.005) T(0.564398710666239478150885) "
    "V(-0.680252073928462652752103, -0.005)\n"
    "product: T(-0.0682610383918630) V(0.2621129352517028) T(0.568261038391863038121699) "
    "V(0.475774129496594366806050, 0.0164011128160783) T(0.568261038391863038121699) "
    "V(0.2621129352517028) T(-0.0682610383918630)\n";

// After a time of 1, by the classical Runge-Kutta method.
Vector reference(const std::function<Vector(const Vector&)>& slope, Vector x) {
  constexpr int steps = 8000;
  constexpr double h = 1.0 / steps;
  for (int n = 0; n < steps; ++n) {
    const Vector a = slope(x);
    const Vector b = slope(x + h / 2 * a);
    const Vector c = slope(x + h / 2 * b);
    x += h / 6 * (a + 2.0 * b + 2.0 * c + slope(x + h * c));
  }
  return x;
}

Vector rigid_body(const Vector& y) { return {y[1] * y[2] / 2, -y[2] * y[0], y[0] * y[1] / 2}; }

// V1 = sin(q1) q2^2 is slow, and V2 = 10 (q1 - q2)^2 + q1^4 is a stiff spring.
Vector stiff_spring(const Vector& x) {
  const double pull = 20 * (x[0] - x[1]);
  return {x[2], x[3], -std::cos(x[0]) * x[1] * x[1] - pull - 4 * std::pow(x[0], 3),
          -2 * std::sin(x[0]) * x[1] + pull};
}

// V = q1^4/4 + q2^2/2 + q1^2 q2 cos(3 t) + q2 sin(2 t). The time is the last coordinate.
Vector driven_oscillator(const Vector& x) {
  const double drive = std::cos(3 * x[4]);
  return {x[2], x[3], -std::pow(x[0], 3) - 2 * x[0] * x[1] * drive,
          -x[1] - x[0] * x[0] * drive - std::sin(2 * x[4]), 1};
}

// The lines of a driver, by the case and its steps.
std::map<std::pair<std::string, int>, std::vector<double>> rows_of(const std::string& text) {
  std::map<std::pair<std::string, int>, std::vector<double>> rows;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream in(line);
    std::pair<std::string, int> key;
    in >> key.first >> key.second;
    rows[key] = {std::istream_iterator<double>(in), {}};
  }
  return rows;
}

BOOST_FIXTURE_TEST_CASE(each_kind_shows_its_order_in_every_language, Sandbox) {
  write("nested.scheme", nested_scheme);
  write("composition.scheme", processed_composition);
  write("gradients.scheme", processed_gradients);
  const std::map<std::string, std::string> steppers{
      {"pairs",
       "'M((14-sqrt(19))/108) M*((146+5*sqrt(19))/540) M((-23-20*sqrt(19))/270) "
       "M*((-2+10*sqrt(19))/135) M(1/5) M*(1/5) M((-2+10*sqrt(19))/135) M*((-23-20*sqrt(19))/270) "
       "M((146+5*sqrt(19))/540) M*((14-sqrt(19))/108)' --operators A,B,C"},
      {"suzuki", "'S(p)^2 S(1-4*p) S(p)^2' --set 'p=1/(4-4^(1/3))'"},
      {"processed", "composition.scheme --operators A,B,C"},
      {"nested", "nested.scheme --potential 'sin(q1)*q2^2' --potential '10*(q1-q2)^2 + q1^4'"},
      {"driven",
       "gradients.scheme --time-dependent "
       "--potential 'q1^4/4 + q2^2/2 + q1^2*q2*cos(3*t) + q2*sin(2*t)'"},
      {"shaken",
       "nested.scheme --time-dependent --hessian-free --compensated "
       "--potential 'q2^2/2 + q2*sin(2*t)' --potential 'q1^4/4 + q1^2*q2*cos(3*t)'"}};
  const Vector body = reference(rigid_body, {1, 0.75, -0.5});
  const Vector spring = reference(stiff_spring, {1, 0.5, -0.25, 0.75});
  const Vector driven = reference(driven_oscillator, {1, 0.5, -0.25, 0.75, 0.25});

  for (const Compiler& compiler : compilers) {
    BOOST_TEST_INFO_SCOPE(compiler.language);
    std::string files;
    for (const auto& [name, arguments] : steppers) {
      const std::string file = name + "." + compiler.header;
      output(fmt::format("liestep emit {} --lang {} --name {} -o {}", arguments, compiler.language,
                         name, file));
      files += file + " ";
    }
    const std::string driver = std::string("driver.") + compiler.program;
    output(fmt::format("cp '{}/tests/drivers/{}' .", LIESTEP_ROOT, driver));
    const auto rows = rows_of(output(fmt::format(fmt::runtime(compiler.run), files, driver)));
    for (const auto& row : {std::tuple{"flows", &body, 4},
                            {"adjoint", &body, 4},
                            {"symmetric", &body, 4},
                            {"processed-steps", &body, 6},
                            {"processed-flows", &body, 6},
                            {"nested", &spring, 4},
                            {"driven", &driven, 6},
                            {"shaken", &driven, 4}}) {
      const auto error = [&](int steps) {
        const Vector& exact = *std::get<1>(row);
        const std::vector<double>& found = rows.at({std::get<0>(row), steps});
        BOOST_TEST_REQUIRE(found.size() >= exact.size());
        return Vector(std::abs(Vector(found.data(), exact.size()) - exact)).sum();
      };
      const double shown = std::log2(error(8) / error(16));
      // An optimised method may show more, while its next error is the larger one.
      BOOST_TEST(shown > std::get<2>(row) - 0.25, std::get<0>(row) << ": " << shown);
    }
    // A step has 2 slow kicks and 6 inner steps of 2 fast kicks, and every other kick has a
    // gradient. The first kick of a run is not shared.
    const std::vector<double>& counted = rows.at({"nested", 8});
    BOOST_TEST(std::vector(counted.begin() + 4, counted.end()) ==
                   (std::vector<double>{8 * 2 + 1, 8, 8 * 12 + 1, 8 * 6}),
               boost::test_tools::per_element());
  }

  BOOST_TEST(has(read("pairs.hpp"), "On your own method and its adjoint: order 4; 5 calls of M"));
  BOOST_TEST(has(read("pairs.hpp"), "On flows: 5 calls of A, 10 calls of B, 5 calls of C a step"));
  BOOST_TEST(has(read("suzuki.hpp"), "On your own symmetric step: order 4; 5 calls"));
  BOOST_TEST(has(read("driven.hpp"), "Order: 6, between preprocess and postprocess"));
  BOOST_TEST(has(read("driven.hpp"), "Cost: 3 forces and 1 gradient a step"));
  BOOST_TEST(has(read("nested.hpp"), "Order: 4; 2 if T is not quadratic"));
  BOOST_TEST(has(read("nested.hpp"),
                 "Cost: 2 forces and 1 gradient of V1, 4*m forces and 2*m gradients of V2 a step"));
  BOOST_TEST(has(read("shaken.hpp"), "Cost: 3 forces of V1, 6*m forces of V2 a step"));
}

BOOST_FIXTURE_TEST_CASE(loops_make_the_calls_of_the_written_out_product_once_each, Sandbox) {
  BOOST_TEST(output("/usr/bin/python3 -B '" LIESTEP_ROOT "/tests/drivers/products.py' 25") ==
             "25\n");
}

BOOST_FIXTURE_TEST_CASE(a_long_power_is_no_longer_than_a_short_one, Sandbox) {
  write("nested.scheme", nested_scheme);
  const auto lines = [&](const char* count) {
    return output(
        fmt::format("liestep emit nested.scheme --set m={} --lang python | grep -vc '^#'", count));
  };
  BOOST_TEST(lines("1000") == lines("3"));
}

// The names clash in Fortran, one is a keyword, and the processor cancels on forces.
BOOST_FIXTURE_TEST_CASE(self_tests_pass_whatever_the_operators_are_called, Sandbox) {
  write("odd.scheme",
        "operators: Do, do, DO\n"
        "processor: do(1/3) DO(1/5) do(-1/3) DO(-1/5)\n"
        "product: do(1/2) (DO(1/6) Do(1/3) DO(1/6))^3 do(1/2)\n");
  for (const Compiler& compiler : compilers) {
    BOOST_TEST_INFO_SCOPE(compiler.language);
    const std::string file = std::string("m.") + compiler.program;
    output(fmt::format("liestep emit odd.scheme --self-test --time-dependent --lang {} -o {}",
                       compiler.language, file));
    BOOST_TEST(
        has(output(fmt::format(fmt::runtime(compiler.run), "", file)), "order 2: confirmed"));
  }
}

BOOST_FIXTURE_TEST_CASE(cpp_takes_a_callable_of_dt_for_each_operator, Sandbox) {
  output(
      "set -e; liestep emit 'A(1/2) B(1) A(1/2)' --name two -o two.hpp; "
      "liestep emit leapfrog --name usual -o usual.hpp; "
      "liestep emit '(M((1+I)/(2*m)) M((1-I)/(2*m)))^m' --operators A,B,C --name three -o "
      "three.hpp");
  write("main.cpp", R"(#include <cstdio>
#include "three.hpp"
#include "two.hpp"
#include "usual.hpp"
int main() {
  const auto a = [](double dt) { std::printf("a%g ", dt); };
  const auto b = [](double dt) { std::printf("b%g ", dt); };
  const auto kick = [](double dt, double u) { std::printf("k%g,%g ", dt, u); };
  two_flows<double>().advance(a, b, 2, 2);
  two_flows<double>().advance(a, kick, 2, 1);
  std::puts("");
  usual_flows<double>().advance([](double) {}, [](double) {}, 2, 1);
  const auto c = [](std::complex<double> dt) { std::printf("%g%+gi ", dt.real(), dt.imag()); };
  const auto skip = [](std::complex<double>) {};
  three_flows<double>(2).advance(skip, skip, c, 4, 1);
})");
  BOOST_TEST(output(fmt::format(fmt::runtime(compilers[0].run), "", "main.cpp")) ==
             "a1 b2 a2 b2 a1 a1 k2,0 a1 \n1+1i 1-1i 1+1i 1-1i ");
}

BOOST_FIXTURE_TEST_CASE(an_option_without_a_meaning_is_refused, Sandbox) {
  write("nested.scheme", nested_scheme);
  write("gradients.scheme", processed_gradients);
  for (const auto& [arguments, reason] :
       {std::pair{"'A(1) B(1) C(1)' --corrector", "only for two operators"},
        {"'exp(A + B) exp(C)'", "factor 1 is neither"},
        {"nested.scheme --potential 'q^2'", "2 potentials"},
        {"leapfrog --potential 'q^2' --potential 'q^4'", "1 potential"},
        {"nested.scheme --self-test", "numbers"},
        {"complex-triple-jump-4 --time-dependent", "complex"},
        {"'T(1/2) V(1)' --time-dependent --self-test", "converge"}}) {
    const Outcome outcome = run(fmt::format("liestep emit {}", arguments));
    BOOST_TEST(outcome.status == 2, arguments);
    BOOST_TEST(has(outcome.err, reason));
  }
  BOOST_TEST(has(run("liestep emit gradients.scheme --corrector").err, "no corrector is derived"));
  BOOST_TEST(has(run("liestep emit gradients.scheme --hessian-free").err, "drops from 6 to 4"));
}

BOOST_AUTO_TEST_SUITE_END()
