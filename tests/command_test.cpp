// What scripts see: keys, bytes, exit statuses and messages.
#include "support.hpp"

BOOST_AUTO_TEST_SUITE(command_test)

const std::vector<std::pair<std::string, std::vector<std::string>>> promised{
    {"derive chin-4acb",
     {"/expand/terms/0/name", "/conditions/conditions/0/expression",
      "/solve/solutions/0/values/alpha", "/oscillator/frequency/4"}},
    {"expand 'T(lambda) V(E, I*gamma)'",
     {"/terms/3/name", "/terms/3/bracket", "/terms/3/degree", "/terms/3/coefficient"}},
    {"conditions ABA --order 2",
     {"/conditions/0/degree", "/conditions/0/name", "/conditions/0/expression"}},
    {"solve BACACACAB --order 6 --algebra rkn --complex",
     {"/complete", "/solutions/2/values/t1", "/solutions/0/numeric/t1"}},
    {"hamiltonian chin-4acb --potential '-1/sqrt(q1^2+q2^2)'", {"/terms/0", "/hamiltonian"}},
    {"oscillator leapfrog --through 6",
     {"/frequency/2", "/energy/6", "/inverse_mass", "/spring", "/stability_limit"}},
    {"kepler chin-4c leapfrog --steps 500",
     {"/results/1/scheme", "/results/1/precession", "/results/1/precession_limit"}},
    {"verify leapfrog --claim 'e_TTV = -1/24'",
     {"/claims/0/label", "/claims/0/holds", "/claims/0/derived"}},
    {"check pefrl",
     {"/order", "/effective_order", "/digits", "/symmetric", "/forward", "/forces", "/gradients",
      "/error_norm", "/efficiency"}},
    {"refine pefrl --digits 20", {"/scheme"}},
    {"search BABAB --order 2 --starts 9",
     {"/solutions/0/scheme", "/solutions/0/error_norm", "/solutions/0/efficiency"}},
    {"emit chin-4acb --potential 'q1^2*q2 + 1/(q1 - q2) + exp(q2)'", {"/source"}},
    {"list --order 3", {"/schemes/0/name"}},
    {"show chin-4acb", {"/scheme"}}};

BOOST_FIXTURE_TEST_CASE(the_keys_are_there_and_the_bytes_repeat, Sandbox) {
  for (const auto& [arguments, keys] : promised) {
    BOOST_TEST_INFO_SCOPE(arguments);
    for (const std::string format : {"text", "latex", "json"}) {
      const std::string command = "liestep " + arguments + " --format " + format;
      BOOST_TEST(output(command) == output(command));
    }
    const auto json = nlohmann::json::parse(read(".out"));
    for (const std::string& key : keys) {
      BOOST_TEST(json.contains(nlohmann::json::json_pointer(key)), key);
    }
  }
}

BOOST_FIXTURE_TEST_CASE(sympy_reads_the_formulas, Sandbox) {
  for (const size_t i : {1, 3, 4, 5}) {
    output("liestep " + promised[i].first + " --format json -o " + std::to_string(i));
  }
  write("read.py", R"(import json
from sympy import I, Symbol, expand, pi
from sympy.parsing.sympy_parser import parse_expr
load = lambda name: json.load(open(name))
lam, e, gamma = Symbol('lambda'), Symbol('E'), Symbol('gamma')
assert expand(parse_expr(load('1')['terms'][4]['coefficient']) - (I*gamma - lam*e**2/12)) == 0
for solution in load('3')['solutions']:
    for name, value in solution['values'].items():
        assert abs(parse_expr(value).evalf(20) - parse_expr(solution['numeric'][name])) < 1e-15
assert Symbol('p2') in parse_expr(load('4')['hamiltonian']).free_symbols
assert parse_expr(load('5')['spring']).coeff(Symbol('h'), 2) * 6 == 1
assert parse_expr(load('5')['energy']['4']) == -pi*Symbol('p0')*Symbol('q0')/48
)");
  output("/usr/bin/python3 read.py");
}

BOOST_FIXTURE_TEST_CASE(every_commands_help_has_examples_that_run, Sandbox) {
  std::filesystem::create_directory_symlink(LIESTEP_ROOT "/claims", path() / "claims");
  output(
      "for i in 1 2; do liestep search BABAB --order 2 --starts 9 --shard $i/2 --format json -o "
      "shard-$i.json; done");
  std::istringstream names(
      output("liestep --help | sed -n '/^Commands:/,/^$/s/^  \\([a-z]*\\) .*/\\1/p'"));
  int count = 0;
  for (std::string name; names >> name; ++count) {
    const std::string examples = output("liestep " + name + " --help | sed '1,/^Examples:/d'");
    BOOST_TEST(has(examples, "liestep " + name));
    output("set -e\n" + examples);
  }
  BOOST_TEST(count == 17);
}

BOOST_FIXTURE_TEST_CASE(failures_exit_with_1, Sandbox) {
  for (const char* arguments :
       {"solve ABABA --order 4", "check leapfrog --expect-order 4",
        "verify leapfrog --claim 'e_T = 2'", "search ABABA --order 4 --starts 9"}) {
    const Outcome outcome = run(std::string("liestep ") + arguments);
    BOOST_TEST(outcome.status == 1, arguments);
    BOOST_TEST(outcome.err == "");
  }
}

BOOST_FIXTURE_TEST_CASE(bad_input_exits_with_2_and_says_why, Sandbox) {
  for (const auto& [arguments, message] :
       {std::pair{"expnad leapfrog", "did you mean expand?"},
        {"expand leapfrog --degre 3", "did you mean --degree?"},
        {"expand", "needs SCHEME"},
        {"expand 'T(1)' 'V(1)'", "quotes"},
        {"expand leapfrog --degree 99", "from 1 to 32"},
        {"expand leapfrog --degree x", "whole number"},
        {"expand leapfrog --degree", "--degree"},
        {"expand leapfrog --format jsno", "did you mean json?"},
        {"expand leapfrog --algebra rk", "rkn"},
        {"expand 'T(1/2'", "never closed"},
        {"expand nowhere.csv", "no file"},
        {"expand .", "folder"},
        {"derive chin-4acb --set t0=1/2", "division by zero"},
        {"solve ABA", "--order"},
        {"solve ABA --order 2 --for t", "t1"},
        {"solve ABA --where 'e_TTV = omgea_2'", "did you mean omega_"},
        {"solve ABA --order 2 --digits 0", "digits"},
        {"conditions ABA --order -1", "1 or more"},
        {"oscillator leapfrog --through 1000", "from 0 to"},
        {"kepler leapfrog --eccentricity 1", "below 1"},
        {"kepler leapfrog --q 1", "two numbers"},
        {"search ABA --order 2 --shard 3/2", "I <= N"},
        {"verify leapfrog", "--claim"},
        {"refine chin-4acb", "--set"},
        {"expand leapfrog -o nowhere/x", "cannot write"},
        {"expand leapfrog > /dev/full", "cannot write"}}) {
    const Outcome outcome = run(std::string("liestep ") + arguments);
    BOOST_TEST(outcome.status == 2, arguments);
    BOOST_TEST(outcome.out == "");
    BOOST_TEST(has(outcome.err, message));
  }
}

BOOST_FIXTURE_TEST_CASE(a_conjugates_zero_is_not_called_a_pole, Sandbox) {
  const Outcome outcome =
      run("liestep solve 'T(x) V(y)' --where '(y - sqrt(2))*x = 1' --for x --format json");
  BOOST_TEST(outcome.json().at("solutions").at(0).at("poles").empty());
}

BOOST_FIXTURE_TEST_CASE(a_table_comes_through_a_pipe, Sandbox) {
  BOOST_TEST(
      run(R"(printf 'T\tV\n0.5\t1\n0.5\n' | liestep check - --format json)").json()["order"] == 2);
}

BOOST_FIXTURE_TEST_CASE(list_filters_and_ranks, Sandbox) {
  const auto schemes =
      run("liestep list --order 4 --forward --gradient --algebra rkn --format json")
          .json()["schemes"];
  BOOST_TEST(schemes[0]["name"] == "omf-4-abacabacaba");
  for (const auto& scheme : schemes) {
    BOOST_TEST((scheme["order"] == 4 && scheme["forward"] == true && scheme["gradients"] > 0));
  }
}

BOOST_FIXTURE_TEST_CASE(ctrl_c_leaves_no_file, Sandbox) {
  // The comment is more than a pipe holds, so liestep has begun to read when the signal is sent.
  // output_test interrupts the writing itself.
  BOOST_TEST(output("mkdir d; mkfifo pipe; liestep expand - -o d/big < pipe & exec 3> pipe\n"
                    "printf '#%2000000s' '' >&3; kill -INT $!; wait $!; echo $?; ls -A d") ==
             "130\n");
}

BOOST_AUTO_TEST_SUITE_END()
