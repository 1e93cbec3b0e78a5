// One claim: an identity, a decimal value, or that equations have no real solution.
#include "verify/claim.hpp"

#include <fmt/format.h>

#include <cmath>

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
    const ex part = polynomial
                        ? expanded.coeff(symbols[0], k)
                        : substitute(formula, {{symbols[0], exactly(random.between(0.1, 0.9))}});
    std::ranges::copy(parts_of(part), std::back_inserter(parts));
  }
  return parts;
}

// Each decimal may be off by half a unit in its last place.
void judge_decimals(const ex& difference, const Rounding& rounding, Claim& claim) {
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
      const ex slope = substitute(part.diff(GiNaC::ex_to<GiNaC::symbol>(symbol)), values);
      allowed += abs(approximate(slope * GiNaC::numeric(10).power(-number.places) / 2, 128));
    }
    const Ball miss = abs(approximate(substitute(part, values), 128));
    if ((miss - allowed).sign() <= 0) continue;
    const double digits =
        allowed.is_zero() ? 1e9 : (miss / allowed).map(acb_log).to_double() / std::log(10.0);
    lost = std::max({lost, 1.0, std::ceil(digits)});
  }
  claim.holds = lost == 0;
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
  if (ordinary_symbols(difference).size() < symbols_of(difference).size())
    return judge_decimals(difference, rounding, claim);
  BallValues point;
  Random random(1);
  for (const ex& s : symbols_of(difference))
    point[s] = Ball(std::complex(random.between(0.1, 0.9)), 512);
  const Ball sample = evaluate(difference, 512, point);
  if (sample.contains_zero() && (sample + 1).accuracy() > 256) {
    claim.note =
        "undecided: the two sides agree at a sample point, but liestep cannot prove them equal";
  }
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
  if (starts.size() < 2)
    source.fail(span.begin,
                "a claim is 'A = B' or 'no real solution to A = B, ...'; a comment begins with #");
  std::vector<std::pair<ex, bool>> sides;
  vocabulary.near.reset();
  for (size_t i = starts.size(); i-- > 0;) {
    in.move_to(starts[i]);
    vocabulary.derives = false;
    Parser parser(in, vocabulary);
    const ex side = parser.formula();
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
  constexpr int digits_of_a_run = 13;
  if (claim.numeric && !claim.holds && claim.digits_agreeing.value_or(0) >= digits_of_a_run) {
    claim.note =
        "undecided: the derived value is numeric, and has no more digits than those that agree";
  }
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
  if (found.solutions.empty()) {
    if (!found.complete)
      claim.note = "undecided: none was found, but elimination did not prove that there is none";
    return;
  }
  std::vector<std::string> values;
  for (const ex& x : found.unknowns) {
    const ex value = substitute(x, found.solutions[0].values);
    values.push_back(name_of(x) + (value.is_equal(x)
                                       ? " free"
                                       : " = " + (is_constant(value) ? to_decimal(value, 10)
                                                                     : to_string(value))));
  }
  claim.note = fmt::format("one solution is {}", fmt::join(values, ", "));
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
    equation = source.at(offset, [&] { return simplify(vocabulary.literal(equation)); });
    if (!equation.is_zero()) conditions.push_back({0, equation, equation});
  } while (in.accept(","));
  parser.expect_end();
  if (mark != std::string::npos) {
    Scanner names(source, {span.begin + mark + 5, span.end});
    do {
      if (!names.at_name()) names.fail("a symbol is expected here");
      options.unknowns.push_back(names.name([](const std::string&) { return true; }));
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
  const std::string text = lower_case(source.view(span));
  try {
    for (const std::string_view phrase :
         {"no real solution to", "no real solution of", "no real solution:", "no real solution"}) {
      if (!text.starts_with(phrase)) continue;
      decide_no_solution(source, {span.begin + phrase.size(), span.end}, vocabulary, claim);
      return claim;
    }
    decide_identity(source, span, vocabulary, claim);
  } catch (const no_such_point& problem) {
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
