// One claim: an identity, a decimal value, or that equations have no real solution.
#include "verify/claim.hpp"

#include <fmt/format.h>

#include <cmath>

#include "math/algebraic.hpp"
#include "math/convert.hpp"
#include "numeric/random.hpp"
#include "solve/equations.hpp"

namespace liestep {
namespace {

bool accept_equals(Scanner& in) {
  return std::ranges::any_of(std::array{"==", "=", "≈", "\\approx", "\\simeq"},
                             [&](const char* sign) { return in.accept(sign); });
}

std::vector<ex> ordinary_symbols(const ex& formula) {
  std::vector<ex> symbols = symbols_of(formula);
  std::erase_if(symbols, [](const ex& s) { return name_of(s)[0] == '#'; });
  return symbols;
}

// Formulas in the decimals alone that all vanish if the formula does: its coefficients, or where it
// is no polynomial, its values at a few points.
std::vector<ex> parts_of(const ex& formula) {
  const std::vector<ex> symbols = ordinary_symbols(formula);
  if (symbols.empty()) return {formula};
  const ex expanded = formula.expand();
  const bool polynomial = expanded.is_polynomial(symbols[0]);
  std::vector<ex> parts;
  Random random(symbols.size());
  for (int k = 0; k <= (polynomial ? expanded.degree(symbols[0]) : 1); ++k) {
    const ex part =
        polynomial
            ? expanded.coeff(symbols[0], k)
            : substitute(formula,
                         {{symbols[0], exactly((k == 0 ? 1 : -1) * random.between(0.1, 0.9))}});
    std::ranges::copy(parts_of(part), std::back_inserter(parts));
  }
  return parts;
}

// What half a unit in a decimal's last place changes. Near a pole the slope says too much, so the
// real change on either side bounds it.
Ball slack(const ex& part, const ex& decimal, const Number& number, const GiNaC::exmap& values) {
  const ex half = GiNaC::numeric(10).power(-number.places) / 2;
  Ball least = abs(
      approximate(substitute(part.diff(GiNaC::ex_to<GiNaC::symbol>(decimal)), values) * half, 128));
  for (const int side : {1, -1}) {
    GiNaC::exmap moved = values;
    moved[decimal] += side * half;
    try {
      const Ball change = abs(approximate(substitute(part, moved) - substitute(part, values), 128));
      if ((change - least).sign() < 0) least = change;
    } catch (const input_error&) {
      return {};
    }
  }
  return least;
}

// The 1. and 24.0 of Fortran's and C's fractions are exact. A whole number is taken to be rounded
// only where it is the side's one number, as in 2.0e3 q0 p0.
ex with_whole_numbers_exact(const ex& side, const Rounding& rounding) {
  GiNaC::exmap whole;
  for (const auto& [symbol, number] : rounding.decimals) {
    if (!number.value.is_integer() || !side.has(symbol)) continue;
    const ex rest = side / symbol;
    const bool alone = ordinary_symbols(rest).size() == symbols_of(rest).size() &&
                       !GiNaC::is_a<GiNaC::add>(rest) && rest.integer_content().is_equal(1);
    if (!alone) whole[symbol] = number.value;
  }
  return substitute(side, whole);
}

// Each decimal may be off by half a unit in its last place.
void judge_decimals(const ex& difference, const ex& claimed, const Rounding& rounding,
                    Claim& claim) {
  const GiNaC::exmap values = rounding.values();
  long given = 1L << 30;
  for (const auto& [symbol, number] : rounding.decimals) {
    if (difference.has(symbol)) given = std::min(given, number.significant_digits);
  }
  ex cleared = difference;
  if (!ordinary_symbols(difference).empty()) {
    const Fraction fraction = to_fraction(difference);
    cleared = fraction.field().to_formula(fraction.numerator());
  }
  double lost = 0;  // digits
  for (const ex& part : parts_of(cleared)) {
    Ball allowed;
    for (const auto& [symbol, number] : rounding.decimals) {
      if (part.has(symbol)) allowed += slack(part, symbol, number, values);
    }
    const Ball miss = abs(approximate(substitute(part, values), 128));
    if (is_constant(claimed) && !vanishes(claimed) && !allowed.is_zero() &&
        ordinary_symbols(difference).empty()) {
      // Where decimals cancel, the formula has fewer digits than they have, and perhaps none.
      const double known =
          (abs(approximate(claimed, 128)) / (allowed * 2)).map(acb_log).to_double() /
          std::log(10.0);
      given = std::clamp(std::lround(std::floor(known + 1e-9)) + 1, 0L, given);
    }
    if ((miss - allowed).sign() <= 0) continue;
    const double digits =
        allowed.is_zero() ? 1e9 : (miss / allowed).map(acb_log).to_double() / std::log(10.0);
    lost = std::max({lost, 1.0, std::ceil(digits)});
  }
  claim.holds = lost == 0 && given > 0;
  if (given == 0) claim.note = "undecided: the decimals leave no digit of the formula certain";
  claim.digits_given = static_cast<int>(given);
  claim.digits_agreeing = static_cast<int>(std::max(0.0, static_cast<double>(given) - lost));
}

void judge_equality(const ex& derived, const ex& claimed, const Rounding& rounding, Claim& claim) {
  const GiNaC::exmap values = rounding.values();
  const ex difference = rename_indices(derived - claimed);
  claim.derived = substitute(derived, values);
  claim.difference = substitute(difference, values);
  // Balls tell most numbers from zero at once; simplifying in a large field takes long.
  const auto is_zero = [](const ex& f) {
    return (!is_constant(f) || evaluate(f, 256).contains_zero()) && vanishes(f);
  };
  claim.holds = is_zero(*claim.difference);
  claim.digits_given = claim.digits_agreeing = std::nullopt;
  if (claim.holds) return;
  if (ordinary_symbols(difference).size() < symbols_of(difference).size()) {
    return judge_decimals(difference, substitute(claimed, values), rounding, claim);
  }
  if (seems_to_vanish(difference)) {
    claim.note =
        "undecided: the two sides agree at a sample point, but liestep cannot prove them equal";
  }
}

bool agrees_closely(const Claim& claim) {
  return !claim.digits_given && is_constant(claim.derived.value()) &&
         is_constant(claim.difference.value()) &&
         std::abs(to_double(*claim.difference)) < 1e-13 * std::abs(to_double(*claim.derived));
}

void decide_identity(const Source& source, Span span, ClaimVocabulary& vocabulary, Claim& claim) {
  // The sides are read from the right, so that zero(f) knows which zero is meant.
  std::vector<size_t> starts{span.begin};
  Scanner in(source, span);
  for (size_t at = span.begin; at < span.end; ++at) {
    if (std::string_view("=\\\xE2").find(source.text()[at]) == std::string_view::npos) continue;
    in.move_to(at);
    if (!accept_equals(in)) continue;
    starts.push_back(in.offset());
    at = starts.back() - 1;
  }
  if (starts.size() < 2) {
    source.fail(span.begin,
                "a claim is 'A = B' or 'no real solution to A = B, ...'; a comment begins with #");
  }
  std::vector<std::pair<ex, bool>> sides;
  vocabulary.near.reset();
  for (size_t i = starts.size(); i-- > 0;) {
    in.move_to(starts[i]);
    vocabulary.derives = false;
    Parser parser(in, vocabulary);
    const ex written = parser.formula();
    const ex side = source.at(
        starts[i], [&] { return with_whole_numbers_exact(written, vocabulary.rounding); });
    const bool punctuated = sides.empty() && (in.accept(",") || in.accept(".") || in.accept(";"));
    if (punctuated || sides.empty() || !accept_equals(in)) parser.expect_end();
    sides.emplace_back(source.at(starts[i], [&] { return vocabulary.worked_out(side); }),
                       vocabulary.derives);
    if (ordinary_symbols(sides.back().first).empty()) vocabulary.near = vocabulary.literal(side);
  }
  const auto derived =
      std::ranges::max_element(sides.rbegin(), sides.rend(), {}, &std::pair<ex, bool>::second);
  for (auto other = sides.rbegin(); other != sides.rend(); ++other) {
    if (other == derived) continue;
    source.at(span.begin,
              [&] { judge_equality(derived->first, other->first, vocabulary.rounding, claim); });
    if (!claim.holds) break;
  }
  claim.numeric = vocabulary.integrates;
  claim.order_digits = vocabulary.order_digits;
  if (claim.note.empty() && claim.order_digits) {
    claim.note = fmt::format("the order is to {} digits", *claim.order_digits);
  }
  constexpr int digits_of_a_run = 13;
  if (claim.numeric && !claim.holds &&
      (claim.digits_agreeing.value_or(0) >= digits_of_a_run || agrees_closely(claim))) {
    claim.note =
        "undecided: the derived value is numeric, and has no more digits than those that agree";
  }
}

// A real point of a solution, for some simple values of its symbols; empty if those give none.
std::string real_member(const std::vector<ex>& unknowns, const Solution& solution) {
  std::vector<ex> formulas = solution.excluded;
  for (const ex& x : unknowns) formulas.push_back(substitute(x, solution.values));
  for (const ex& sample : {ex(0), ex(1), ex(-1), ex(1) / 3, ex(-1) / 3, ex(7), ex(-7)}) {
    GiNaC::exmap point;
    for (const ex& free : symbols_of(formulas)) point[free] = sample;
    const auto is_excluded = [&](const ex& f) { return vanishes(substitute(f, point)); };
    if (!solution.constraints.empty() || std::ranges::any_of(solution.excluded, is_excluded)) {
      continue;
    }
    std::vector<std::string> values;
    for (size_t i = 0; i < unknowns.size(); ++i) {
      const ex value = substitute(formulas[solution.excluded.size() + i], point);
      if (is_real_number(value)) {
        values.push_back(name_of(unknowns[i]) + " = " + to_decimal(value, 10));
      }
    }
    if (values.size() == unknowns.size()) {
      return values.empty() ? "the scheme itself" : fmt::format("{}", fmt::join(values, ", "));
    }
  }
  return "";
}

void decide_no_solution(const Source& source, Span equations, ClaimVocabulary& vocabulary,
                        Claim& claim) {
  const Solutions found = solve_listed(source, equations, vocabulary);
  claim.holds = found.complete && found.solutions.empty();
  for (const Obstacle& obstacle : found.obstacles) {
    if (claim.holds && obstacle.kind == Obstacle::Kind::no_real_root) {
      claim.derived = obstacle.formula;
      claim.note = "the derived polynomial has no real root";
    }
    if (obstacle.kind == Obstacle::Kind::parameter) {
      claim.holds = false;
      claim.note = fmt::format("undecided: there may be solutions where {} = 0",
                               to_string(obstacle.formula));
      return;
    }
  }
  if (claim.holds) return;
  claim.note = "undecided: no real solution was found, but nothing proves that there is none";
  for (const Solution& solution : found.solutions) {
    const std::string point = real_member(found.unknowns, solution);
    if (point.empty()) continue;
    claim.note = "one solution is " + point;
    return;
  }
}

}  // namespace

Solutions solve_listed(const Source& source, Span span, ClaimVocabulary& vocabulary) {
  SolveOptions options;
  const std::string text = lower_case(source.view(span));
  const size_t mark = std::min(text.rfind(" for "), text.rfind("\nfor "));
  Scanner in(source, {span.begin, mark == std::string::npos ? span.end : span.begin + mark});
  Parser parser(in, vocabulary);
  std::vector<Condition> conditions;
  do {
    const size_t offset = in.offset();
    ex equation = parser.formula();
    if (!accept_equals(in)) in.fail("'=' is expected here");
    equation -= parser.formula();
    equation = source.at(offset, [&] { return vocabulary.literal(equation); });
    if (!vanishes(equation)) conditions.push_back({0, equation, simplify(equation)});
  } while (in.accept(","));
  parser.expect_end();
  if (mark != std::string::npos) {
    Scanner names(source, {span.begin + mark + 5, span.end});
    do {
      if (!names.at_name()) names.fail("a symbol is expected here");
      options.unknowns.push_back(names.whole_name());
    } while (names.accept(","));
    Parser(names, vocabulary).expect_end();
  }
  return source.at(span.begin,
                   [&] { return solve_conditions(vocabulary.scheme(), conditions, options); });
}

Claim decide_claim(const Source& source, Span span, ClaimVocabulary& vocabulary) {
  Claim claim;
  for (const char c : source.view(span)) {
    if (!is_space(c) || !claim.statement.ends_with(' ')) claim.statement += is_space(c) ? ' ' : c;
  }
  claim.label = claim.statement;
  vocabulary.rounding.decimals.clear();
  vocabulary.integrates = false;
  vocabulary.order_digits.reset();
  const std::string text = lower_case(source.view(span));
  try {
    for (const std::string_view phrase :
         {"no real solution to", "no real solution of", "no real solution:", "no real solution"}) {
      if (!text.starts_with(phrase)) continue;
      decide_no_solution(source, {span.begin + phrase.size(), span.end}, vocabulary, claim);
      return claim;
    }
    decide_identity(source, span, vocabulary, claim);
  } catch (const no_value& problem) {
    claim.note = problem.what();
  }
  return claim;
}

Claim verify(const Scheme& scheme, std::string_view claim, Algebra algebra) {
  const Source source(claim, "--claim");
  ClaimVocabulary vocabulary(scheme, algebra);
  return decide_claim(source, source.trimmed(source.all()), vocabulary);
}

}  // namespace liestep
