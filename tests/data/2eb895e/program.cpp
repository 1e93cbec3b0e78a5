// A program for the public headers of 2eb895e. It must go on compiling without a warning and
// passing, so it is never edited to fit. Its expected values are from the papers that it names, or
// follow from the Baker-Campbell-Hausdorff series by hand.
#include <algorithm>
#include <cmath>
#include <iostream>
#include <liestep/analysis.hpp>
#include <liestep/check.hpp>
#include <liestep/emit.hpp>
#include <liestep/error.hpp>
#include <liestep/expand.hpp>
#include <liestep/formula.hpp>
#include <liestep/kepler.hpp>
#include <liestep/liestep.hpp>
#include <liestep/scheme.hpp>
#include <liestep/solve.hpp>
#include <liestep/verify.hpp>
#include <sstream>

using namespace liestep;

static_assert(static_cast<int>(Algebra::harmonic) == 2 && static_cast<int>(Basis::hall) == 2 &&
              static_cast<int>(Notation::latex) == 3 && static_cast<int>(Language::python) == 3 &&
              static_cast<int>(SpecialPoint::Kind::maximum) == 3 &&
              static_cast<int>(Obstacle::Kind::not_forward) == 4);
static_assert(std::is_base_of_v<error, input_error> && std::is_base_of_v<error, limit_error> &&
              std::is_base_of_v<std::runtime_error, error>);

namespace {

int failures = 0;

void expect(bool holds, int line = __builtin_LINE()) {
  if (holds) return;
  std::cerr << "line " << line << " fails\n";
  ++failures;
}

bool is(const ex& found, const char* expected) { return vanishes(found - parse_formula(expected)); }
bool has(const std::string& text, const char* part) { return text.find(part) != std::string::npos; }
bool near(double a, double b, double tolerance) { return std::abs(a - b) < tolerance; }

template <class Error, class Action>
bool throws(const Action& action) {
  try {
    action();
  } catch (const Error&) {
    return true;
  }
  return false;
}

void formulas() {
  const ex x = symbol("x");
  expect(simplify((x * x - 1) / (x - 1) - x).is_equal(1));
  expect(symbols_of(parse_formula("t10 + t2")).at(0).is_equal(symbol("t2")));
  expect(to_string(x * x) == "x^2" && to_string(x * x, Notation::sympy) == "x**2");
  expect(to_string(parse_formula("sqrt(2)"), Notation::mathematica) == "Sqrt[2]");
  expect(to_decimal(parse_formula("sqrt(2)"), 6, Notation::plain) == "1.41421");
  expect(throws<input_error>([] { parse_formula("1 +"); }));
}

void schemes() {
  const ex half = ex(1) / 2;
  Scheme family({{{"T", half}}, {{"V", 1}, {"VTV", symbol("u")}}, Factor{{"T", half}}});
  family.name = family.description = family.source = "mine";
  expect(family.is_symmetric() && family.symbols().size() == 1 && !family.rounding);
  const Scheme leapfrog = family.with({{symbol("u"), 0}});
  const std::vector<Factor>& factors = leapfrog.factors();
  expect(factors.size() == 3 && factors[1].size() == 1 && factors[1].at("V").is_equal(1));
  expect(to_string(leapfrog) == "T(1/2) V(1) T(1/2)");
  expect(to_string(read_scheme("T(a) V(1) T(a)", {{"a=1/2"}, "", ""})) == to_string(leapfrog));
  expect(to_string(parse_scheme("1/2 1\n", "half", ReadOptions{{}, "drift,kick", "centre"}),
                   Notation::plain) == to_string(leapfrog));
  expect(read_scheme("T(A) V(B, C)").symbols().size() == 3);
  expect(read_scheme("ABCBA").factors().at(2).contains("VTV"));
  expect(std::ranges::count(catalogue_names(), "chin-4c") == 1);
  expect(throws<input_error>([] { Scheme({{{"TT", 1}}}); }));
}

void series() {
  const Scheme trotter = read_scheme("T(1) V(1)");
  const LieSeries bch = expand(trotter, 3);
  const auto [name, bracket, degree, coefficient] = bch[2];
  expect(name == "e_TV" && bracket == "[T,V]" && degree == 2 && is(coefficient, "1/2"));
  expect(bch.terms().size() == 5 && is(bch.coefficient("e_VTV"), "-1/12"));
  const Progress progress = [](std::string_view /*task*/, double /*done*/) {};
  const LieSeries lyndon = expand(trotter, 6, {Algebra::free, Basis::lyndon, 1, 1e9, progress});
  expect(lyndon.size() == 2 + 1 + 2 + 3 + 6 + 9);  // Witt's formula
  std::ostringstream table;
  lyndon.write_table(table);
  expect(has(table.str(), "1/12"));
  expect(parse_algebra(to_string(Algebra::rkn)) == Algebra::rkn);
  expect(throws<limit_error>([&] { expand(trotter, 1000); }));
}

// Scuro and Chin, sections 4 and 5.
void analyses() {
  const Scheme family = read_scheme("T(1/2) V(1, alpha) T(1/2)");
  const Scheme leapfrog = read_scheme("T(1/2) V(1) T(1/2)");
  const Conditions plain = order_conditions(family, 4, Algebra::rkn);
  expect(plain.conditions.at(0).degree == 3 && plain.corrector.empty());
  const Condition condition = effective_order_conditions(family, 4).conditions.at(0);
  expect(vanishes(condition.expression.subs(symbol("alpha") == ex(1) / 24)));
  expect(is(condition.name * condition.name, "(e_TTV - e_VTV)^2"));

  const ModifiedHamiltonian modified =
      modified_hamiltonian(leapfrog, 3, parse_formula("q^2/2"), Algebra::free);
  expect(is(modified.value.value(), "p^2/2 + q^2/2 + h^2*(q^2/12 - p^2/24)"));
  const PoissonTerm& term = modified.terms.at(2);
  expect(term.name == "e_TTV" && term.bracket == "{T,{T,V}}" && term.degree == 3);
  expect(is(term.coefficient, "-1/24") && is(term.value.value(), "p^2"));
  expect(!term.index_form.is_zero() && modified.index_form.has(symbol("h")));

  // omega_A h = 2 asin(h/2).
  const Oscillator harmonic = oscillator(leapfrog, 4);
  expect(is(harmonic.frequency.at(2), "1/24") && is(harmonic.frequency.at(4), "3/640"));
  expect(is(harmonic.inverse_mass.at(2), "-1/12") && is(harmonic.spring.at(2), "1/6"));
  expect(harmonic.mixed.at(1).is_zero() && !harmonic.energy.empty() && !harmonic.rounded_order);
  const StabilityLimit limit = stability_limit(leapfrog).value();
  expect(limit.exact && is(limit.value, "2"));

  const SpecialPoints points =
      special_points(quantity(family, "omega_2", Algebra::free), symbol("alpha"));
  expect(points.points.at(0).kind == SpecialPoint::Kind::zero && points.unit.is_equal(1));
  expect(is(points.points.at(0).place, "1/24") && is(points.variable, "alpha"));
  const ForwardRange range = forward_range(read_scheme("T(a) V(1) T(1 - a)")).value();
  const auto [low, high, has_low, has_high] = range.intervals.at(0);
  expect(is(range.variable, "a") && is(low.value(), "0") && is(high.value(), "1"));
  expect(has_low && has_high);
}

void checks() {
  const Scheme rough = read_scheme("S(1.35120719) S(-1.70241438) S(1.35120719)");
  const CheckReport report = check(rough, {Algebra::rkn, 4});
  const Order& order = report.order.at(report.algebra);
  expect(order.value == 4 && !order.at_least && order.digits > 6 && order.doubt.empty());
  expect(report.effective_order.at(Algebra::free).value == 4 && !report.diagnosis);
  expect(report.symmetric && report.forward == false && report.forces == 3 &&
         report.gradients == 0);
  expect(report.generalized_order.at(0) == 4 && report.leading_errors.at(0).degree == 5);
  expect(near(report.efficiency.value() * 81 * report.error_norm.value(), 1, 1e-9));
  expect(report.stability_limit.has_value() && report.notes.empty());
  const Scheme fine = refine(rough, {25, 4, Algebra::free});
  expect(to_decimal(fine.factors().at(1).at("V"), 20) ==
         to_decimal(parse_formula("1/(2 - 2^(1/3))"), 20));

  // Ruth's third-order table, with the sign of its last kick lost.
  const Scheme table = parse_scheme("kick,drift\n7/24,2/3\n3/4,-2/3\n1/24,1\n", "ruth.csv");
  const Diagnosis diagnosis = check(table, CheckOptions{Algebra::free, 3}).diagnosis.value();
  const Repair& repair = diagnosis.repairs.at(0);
  expect(is(diagnosis.failure.coefficient, "1/12") && has(repair.description, "sign"));
  expect(order_of(repair.scheme, Algebra::free).value == 3);
}

void solving() {
  // Chin's algorithm A.
  const Scheme family = read_scheme("BACAB");
  const Requirements fourth{4, std::nullopt, Algebra::free, {}, false, true};
  const Solutions found = solve(family, {fourth, {}, 20, 1.0, 2000});
  expect(found.complete && !found.samples && found.unknowns.size() == 4);
  const Solution& solution = only_solution(found);
  expect(is(solution.values.at(symbol("u1")), "1/72") && solution.exact && solution.certified);
  expect(solution.free.empty() && solution.excluded.empty() && solution.constraints.empty());
  expect(!solution.forward_range && !solution.forward_undecided);
  expect(is(member_of(family, solution, 20).factors().at(0).at("V"), "1/6"));
  SolveOptions impossible;
  impossible.where = {"a^2 = -1"};
  impossible.unknowns = {"a"};
  const Solutions none = solve(read_scheme("T(a) V(1)"), impossible);
  expect(none.solutions.empty() && !none.obstacles.at(0).formula.is_zero());

  std::vector<SearchResult> shards;
  for (const int shard : {1, 2}) {
    const SearchOptions options{{2, {}, Algebra::free, {}, false, false},
                                "1 + (v1 - 1/5)^2",
                                {"v1=0:1"},
                                7,
                                6,
                                shard,
                                2,
                                1,
                                20,
                                1,
                                {},
                                [] { return false; }};
    shards.push_back(search(read_scheme("BABAB"), options));
  }
  const SearchResult whole = merge(shards, 1);
  const Found& best = whole.solutions.at(0);
  expect(whole.starts == 6 && whole.converged > 0 && !whole.interrupted);
  expect(near(best.objective, 1, 1e-9) && best.start < 6 && best.point.size() == 3);
  expect(to_decimal(best.scheme.factors().at(0).at("V"), 4) == "0.2000");
}

void orbits() {
  // At the far point, 1 - e = |q| p^2.
  const Orbit orbit{{10, 0}, {0, ex(1) / 4}};
  expect(is(orbit.eccentricity(), "3/8"));
  expect(is(Orbit::with_eccentricity(ex(3) / 8).p[1], "1/4") && is(Orbit().q[0], "10"));
  const Scheme leapfrog = read_scheme("leapfrog");
  const KeplerRun run = kepler(leapfrog, orbit, {1000, 10});
  const KeplerSample& end = run.curve.back();
  expect(run.order == 2 && run.curve.size() == 11 && run.warning.empty() &&
         near(end.time, 1, 1e-9));
  expect(near(1000 * run.step, 2 * std::acos(-1) * std::pow(80.0 / 11, 1.5), 1e-6));
  expect(std::abs(end.energy_error) < std::abs(run.peak_energy_error));
  const double limit = std::stod(to_decimal(precession_limit(leapfrog, orbit), 15));
  expect(near(end.precession / limit, 1, 1e-2));
}

void claims() {
  const Claim wrong = verify(read_scheme("T(1) V(1)"), "e_TV = 1/3", Algebra::free);
  expect(!wrong.holds && !wrong.passed() && !wrong.numeric && wrong.statement == "e_TV = 1/3");
  expect(is(wrong.derived.value(), "1/2") && is(wrong.difference.value(), "1/6"));
  const auto decide = &verify_claims;
  const std::vector<Claim> all =
      decide("scheme: T(1) V(1)\nBCH: e_TTV = 0.0834\nerratum: e_TTV = 0.0833\n", "mine.claims");
  expect(all.at(0).label == "BCH" && all[0].passed() && all[0].correction.at(0).holds);
  expect(all[0].digits_given == 3 && all[0].digits_agreeing == 2 && !all[0].order_digits);
}

void code() {
  const EmitOptions options{Language::python,      "mine", false, true,           false,
                            parse_formula("q1^4"), true,   105,   "by my program"};
  const Emitted emitted = emit(read_scheme("chin-4c"), options);
  expect(emitted.name == "mine" && has(emitted.source, "import numpy"));
  expect(has(emitted.source, "by my program") && emitted.warnings.empty());
  expect(has(emit(read_scheme("leapfrog")).source, "class leapfrog"));
}

}  // namespace

int main() {
  for (const auto part :
       {formulas, schemes, series, analyses, checks, solving, orbits, claims, code}) {
    part();
  }
  return failures == 0 ? 0 : 1;
}
