// Emitted code in every language, built and run.
#include <fmt/format.h>

#include <random>

#include "support.hpp"

BOOST_AUTO_TEST_SUITE(languages_test)

struct Target {
  const char* language;
  const char* extension;
  const char* build_and_run;
  /// Prints q and p after 20 steps with masses.
  const char* driver;
};

const std::array<Target, 4> targets{
    {{"cpp", "cpp", LIESTEP_CXX " -std=c++17 -Wall -Wextra -Wconversion -Werror m.cpp -o m && ./m",
      R"(
#include <cstdio>
int main() {
  using State = std::array<double, 2>;
  State q{1, 0.5}, p{-0.25, 0.75};
  probe_system<State> system;
  probe<State> s;
  s.set_masses({2, 0.5});
  s.preprocess(system, q, p, 0.125);  // corrector
  s.advance(system, q, p, 0.125, 20);
  s.postprocess(system, q, p, 0.125);  // corrector
  std::printf("%.17g %.17g %.17g %.17g\n", q[0], q[1], p[0], p[1]);
})"},
     {"c", "c", "gcc -std=c99 -pedantic -Wall -Wextra -Wconversion -Werror m.c -o m -lm && ./m", R"(
#include <stdio.h>
int main(void) {
  double q[] = {1, 0.5}, p[] = {-0.25, 0.75}, masses[] = {2, 0.5}, work[10];
  probe s;
  probe_init(&s);
  s.size = 2, s.work = work, s.masses = masses;
  s.force = probe_force, s.force_gradient = probe_force_gradient;
  probe_preprocess(&s, q, p, 0.125);  // corrector
  probe_advance(&s, q, p, 0.125, 20);
  probe_postprocess(&s, q, p, 0.125);  // corrector
  printf("%.17g %.17g %.17g %.17g\n", q[0], q[1], p[0], p[1]);
}
)"},
     {"fortran", "f90", "gfortran -std=f2008 -Wall -Werror m.f90 -o m && ./m", R"(
program driver
  use probe
  type(integrator) :: s
  real(wp) :: q(2) = [1.0_wp, 0.5_wp], p(2) = [-0.25_wp, 0.75_wp]
  s = new_integrator()
  s%force => potential_force
  s%force_gradient => potential_gradient
  allocate(s%masses, source=[2.0_wp, 0.5_wp])
  call s%preprocess(q, p, 0.125_wp)  ! corrector
  call s%advance(q, p, 0.125_wp, 20)
  call s%postprocess(q, p, 0.125_wp)  ! corrector
  print *, q, p
end program
)"},
     {"python", "py", "/usr/bin/python3 -W error m.py", R"(
q, p, s = np.array([1, 0.5]), np.array([-0.25, 0.75]), probe(masses=[2, 0.5])
s.preprocess(probe_system(), q, p, 0.125)  # corrector
s.advance(probe_system(), q, p, 0.125, 20)
s.postprocess(probe_system(), q, p, 0.125)  # corrector
print(*q, *p)
)"}}};

std::string emit_command(const Target& target, const std::string& arguments) {
  return fmt::format("liestep emit {} --name probe --lang {} -o m.{} && ", arguments,
                     target.language, target.extension);
}

BOOST_FIXTURE_TEST_CASE(the_languages_agree_with_cpp_to_round_off, Sandbox) {
  const std::string potential =
      " --potential 'q1^2*q2^2/2 - 1/sqrt(1 + q1^2 + q2^2) + cos(q1 - q2)/3 + (2 + q1^2)^(1/3) + "
      "atan(q2)*exp(-q1^2)'";
  for (const std::string arguments :
       {"omf-4-cabacabac --compensated", "takahashi-imada --corrector", "sabac2 --hessian-free",
        "ruth-3", "'V(1/3, 1/9) T(1/5) V(1/2, 1/7) T(1) V(1/2, -1/7) T(-1/5) V(-1/3, -1/9)'"}) {
    std::vector<double> expected;
    for (const Target& target : targets) {
      BOOST_TEST_INFO_SCOPE(arguments << " in " << target.language);
      write("driver", target.driver);
      const char* filter = arguments.ends_with("--corrector") ? "cat" : "grep -v corrector";
      std::istringstream out(output(fmt::format("{}{} driver >> m.{} && {}",
                                                emit_command(target, arguments + potential), filter,
                                                target.extension, target.build_and_run)));
      const std::vector<double> state{std::istream_iterator<double>(out), {}};
      BOOST_TEST_REQUIRE(state.size() == 4U);
      if (expected.empty()) expected = state;
      for (size_t i = 0; i < 4; ++i) BOOST_TEST(std::abs(state[i] - expected[i]) < 1e-13);
    }
  }
}

// The steps are compared with the product itself, factor by factor, and the forces are counted.
BOOST_FIXTURE_TEST_CASE(the_cost_in_the_comment_is_what_a_step_evaluates, Sandbox) {
  write("count.py", R"(import re, sys, numpy as np, m
class System:
    forces = gradients = 0
    def force(self, q):
        self.forces += 1
        return -np.sin(q)
    def force_gradient(self, q, f):
        self.gradients += 1
        return -2 * np.cos(q) * f
def run(steps):
    system, q, p = System(), np.array([0.7]), np.array([0.2])
    m.probe().advance(system, q, p, 0.1, steps)
    return system, q[0], p[0]
q, p = 0.7, 0.2
for letter, weights in 5 * re.findall(r'([TV])[(](.*?)[)]', sys.argv[1]):
    w, u = eval(weights + ', 0')[:2]
    if letter == 'T':
        q += 0.1 * w * p
    else:
        p += -0.1 * w * np.sin(q) + 0.001 * u * np.sin(2 * q)
five, four = run(5), run(4)
assert np.hypot(five[1] - q, five[2] - p) < float(sys.argv[2])
print(five[0].forces - four[0].forces, five[0].gradients - four[0].gradients)
)");
  for (const auto& [product, forces, gradients] :
       {std::tuple{"V(1/4) T(1/2) V(1) T(1/2) V(-1/4)", 1, 0},
        {"V(1/4, 1/9) T(1/2) V(1, 1/24) T(1/2) V(-1/4, -1/9)", 1, 1},
        {"V(1/2, 1/9) T(1) V(1/2, -1/9)", 1, 0},
        {"V(1/4, 1/9) T(1/2) V(1) T(1/2) V(-1/4)", 2, 1},
        {"T(1/3) V(1/2) T(1) V(1/2) T(-1/3)", 1, 0},
        {"V(1/5) T(1/3) V(1/2, 1/7) T(1) V(1/2, -1/7) T(-1/3) V(-1/5)", 1, 0}}) {
    for (const bool displaced : {false, true}) {
      BOOST_TEST_INFO_SCOPE(product << (displaced ? " without a Hessian" : ""));
      const int f = forces + (displaced ? gradients : 0);
      const int g = displaced ? 0 : gradients;
      BOOST_TEST(output(fmt::format("liestep emit '{0}' {1} --name probe --lang python -o m.py && "
                                    "/usr/bin/python3 -B count.py '{0}' {2}",
                                    product, displaced ? "--hessian-free" : "",
                                    displaced ? 1e-5 : 1e-14)) == fmt::format("{} {}\n", f, g));
      BOOST_TEST(has(read("m.py"), fmt::format("Cost: {} force{}{} a step", f, f == 1 ? "" : "s",
                                               g == 0 ? "" : " and 1 gradient")));
    }
  }
}

// The compiler's own reading of each decimal is the nearest number of the type.
BOOST_FIXTURE_TEST_CASE(constants_are_the_nearest_numbers_of_their_type, Sandbox) {
  // The first lies just above the middle between two doubles, where rounding twice goes wrong.
  std::vector<std::string> weights{"1.0000000000000001110223031"};
  std::mt19937_64 random(1);
  for (size_t i = 0; i < 40; ++i) {
    weights.push_back(fmt::format("0.{}{}{}", std::string(i % 10, '0'), random(), random()));
  }
  std::string product;
  std::string checks;
  for (size_t i = 0; i < weights.size(); ++i) {
    product += fmt::format("T({}) V(1) ", weights[i]);
    checks += fmt::format("wrong += (d.t[{0}] != {1}) + (l.t[{0}] != {1}L);\n", i, weights[i]);
  }
  // The drifts of the table are in the order of the product, since it begins with a kick.
  write("long.scheme", "product: V(1) " + product + "\n");
  write("main.cpp",
        "#include \"m.hpp\"\nint main() { probe_coefficients<double> d; "
        "probe_coefficients<long double> l; int wrong = 0;\n" +
            checks + "return wrong; }\n");
  write("main.c",
        "#include \"m.h\"\n#define LIESTEP_REAL long double\n#include \"wide.h\"\n"
        "int main(void) { probe d; wide l; probe_init(&d); wide_init(&l); int wrong = 0;\n" +
            checks + "return wrong; }\n");
  output(
      "set -e; liestep emit long.scheme --name probe -o m.hpp; "
      "liestep emit long.scheme --lang c --name probe -o m.h; "
      "liestep emit long.scheme --lang c --name wide -o wide.h");
  std::vector<std::string> flags{""};
#ifdef __x86_64__
  flags.insert(flags.end(), {"-mlong-double-64", "-mlong-double-128"});
#endif
  for (const std::string& flag : flags) {
    for (const std::string compiler : {LIESTEP_CXX " main.cpp ", "gcc main.c "}) {
      BOOST_TEST(
          run(compiler + flag + " -Wall -Wextra -Wconversion -Werror -o m && ./m").status == 0,
          compiler << flag);
    }
  }
}

BOOST_FIXTURE_TEST_CASE(a_self_test_passes_and_can_fail, Sandbox) {
  for (const Target& target : targets) {
    BOOST_TEST_INFO_SCOPE(target.language);
    BOOST_TEST(
        has(output(emit_command(target,
                                "blanes-casas-ros-processed-6-gradient --corrector --self-test") +
                   target.build_and_run),
            "order 6: confirmed"));
    const Outcome spoiled = run(emit_command(target, "chin-4c --self-test") +
                                "sed -i 's|/ 192|/ 193|' m.* && " + target.build_and_run);
    BOOST_TEST(spoiled.status == 1);
    BOOST_TEST(has(spoiled.out, "NOT confirmed"));
  }
}

BOOST_FIXTURE_TEST_CASE(a_potential_stays_as_it_was_written, Sandbox) {
  std::string atoms;  // six, with Lennard-Jones forces
  for (int a = 1; a < 18; a += 3) {
    for (int b = a + 3; b < 18; b += 3) {
      const std::string r2 = fmt::format("((q{} - q{})^2 + (q{} - q{})^2 + (q{} - q{})^2)", a, b,
                                         a + 1, b + 1, a + 2, b + 2);
      atoms += fmt::format(" + k/{0}^6 - 1/{0}^3", r2);
    }
  }
  const std::string command = "liestep emit chin-4a --lang python --name probe --potential ";
  write("atoms.py", output(command + "'" + atoms + "' --set k=1"));
  BOOST_TEST(output(command + "'" + atoms + "' --set k=1") == read("atoms.py"));
  BOOST_TEST(std::ranges::count(read("atoms.py"), '\n') < 1000);
  write("odd.py", output(command + "'1e-400*q^2 + abs(q)^3'"));
  write("use.py", R"(import numpy as np, atoms, odd
x = np.arange(18).reshape(6, 3) * 0.25 + np.eye(6, 3)
d = x[:, None] - x[None]
r2 = (d * d).sum(2)[..., None] + np.eye(6)[..., None]
force = (d * (12 / r2**7 - 6 / r2**4)).sum(1).ravel()
assert np.allclose(atoms.probe_system().force(x.ravel() + 1024), force, rtol=1e-12, atol=0)
assert list(odd.probe_system().force(np.array([[0, -2]]))[0]) == [0, 12]
try:
    odd.probe_system().force(np.zeros(3))
    raise SystemExit('a wrong size is not noticed')
except ValueError:
    pass
)");
  output("/usr/bin/python3 use.py");
}

BOOST_FIXTURE_TEST_CASE(the_users_text_stays_text, Sandbox) {
  write("odd.scheme",
        "name: class */ x\ndescription: ends */ /* \"\"\" ' \xE2\x80\xAE <%name%> coding: latin-9 "
        "\\\nsource: ?\?/\n"
        "product: T(lambda*T1) V(double, t1) T(1/(h3 + self)) V(sqrt(alpha), Ab - AB)\n");
  for (const Target& target : targets) {
    BOOST_TEST_INFO_SCOPE(target.language);
    const std::string check = std::array{
        LIESTEP_CXX " -std=c++17 -Wall -Werror -trigraphs -fsyntax-only m.cpp",
        "gcc -std=c99 -Wall -Werror -fsyntax-only m.c", "gfortran -std=f2008 -fsyntax-only m.f90",
        "/usr/bin/python3 -W error m.py"}[&target - targets.data()];
    for (const char* arguments : {"odd.scheme --potential 'q1^2*lambda + E*q2/e'",
                                  "complex-triple-jump-4", "chin-4acb --hessian-free"}) {
      const Outcome outcome = run(emit_command(target, arguments) + check);
      BOOST_TEST(outcome.status == 0, outcome.err);
    }
  }
}

BOOST_FIXTURE_TEST_CASE(what_cannot_be_run_is_refused, Sandbox) {
  write("kept.hpp", "as it was");
  for (const auto& [arguments, reason] : {std::pair{"'exp(T + V)'", "factor 1 is neither"},
                                          {"leapfrog --corrector", "no corrector raises"},
                                          {"chin-4acb --corrector", "--set"},
                                          {"complex-triple-jump-4 --self-test", "complex"},
                                          {"leapfrog --name class", "already"},
                                          {"leapfrog --name advance", "already"},
                                          {"leapfrog --name 'a b'", "letter"},
                                          {"leapfrog --potential 'p1^2'", "p1"},
                                          {"chin-4acb --self-test", "numbers"}}) {
    const Outcome outcome = run(fmt::format("liestep emit {} -o kept.hpp", arguments));
    BOOST_TEST(outcome.status == 2);
    BOOST_TEST(has(outcome.err, reason));
    BOOST_TEST(read("kept.hpp") == "as it was");
  }
  BOOST_TEST(has(run("liestep emit omf-6-acabacabaca --hessian-free").err, "drops from 6 to 4"));
  BOOST_TEST(has(output("liestep emit omf-6-bacacacab --hessian-free"), "order 6 survives"));
  BOOST_TEST(run("liestep emit chin-4c --hessian-free").err == "");
}

BOOST_AUTO_TEST_SUITE_END()
