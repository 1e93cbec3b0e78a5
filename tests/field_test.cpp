// Towers of radicals, the normal form in them, and its order.
#include "dice.hpp"
#include "math/algebraic.hpp"
#include "math/canonical_order.hpp"
#include "math/mention.hpp"

using namespace liestep::detail;

BOOST_AUTO_TEST_SUITE(field_test)

std::vector<ex> formulas_of(const std::vector<std::string>& texts) {
  std::vector<ex> formulas;
  for (const std::string& text : texts) formulas.push_back(parse_formula(text));
  return formulas;
}

const std::vector<std::vector<std::string>>& towers() {
  static const std::vector<std::vector<std::string>> atoms{
      {"x", "y", "pi"},
      {"x", "sqrt(2)", "sqrt(3)", "sqrt(6)"},
      {"2^(1/3)", "sqrt(2)", "I"},
      {"sqrt(1 + sqrt(2))", "sqrt(2)", "y"},
      {"sqrt(x)", "x", "sqrt(x + 1)"},
      {"sin(x)", "sin(2*x)", "exp(y)", "x^(1/3)"}};
  return atoms;
}

BOOST_AUTO_TEST_CASE(the_normal_form_keeps_the_value) {
  Dice dice(1);
  for (int trial = 0; trial < 60; ++trial) {
    const std::vector<ex> atoms = formulas_of(dice.pick(towers()));
    const ex above = dice.polynomial(atoms, 3, 0, 3);
    const ex formula = above / (1 + dice.polynomial(atoms, 2, 1, 1));
    // Radicands may be negative here.
    const GiNaC::exmap point{{symbol("x"), 3 * dice.fraction()}, {symbol("y"), dice.fraction()}};
    BOOST_TEST_INFO_SCOPE(formula << " at " << point);
    BOOST_TEST(agree(floating(simplify(formula), point), floating(formula, point), 80));
    BOOST_TEST(
        agree(floating(parse_formula(mention(formula)), point), floating(formula, point), 80));
  }
}

BOOST_AUTO_TEST_CASE(equal_values_have_one_form) {
  Dice dice(2);
  for (int trial = 0; trial < 40; ++trial) {
    const std::vector<ex> atoms = formulas_of(dice.pick(towers()));
    const std::vector<ex> parts{dice.polynomial(atoms, 2, 0, 2), dice.polynomial(atoms, 2, 0, 2),
                                1 + dice.polynomial(atoms, 2, 1, 1)};
    BOOST_TEST_INFO_SCOPE(parts);
    const Field field(parts);
    const Fraction a = field(parts[0]);
    const Fraction b = field(parts[1]);
    const Fraction c = field(parts[2]);
    BOOST_TEST(((a + b) / c == a / c + b / c));
    BOOST_TEST((a * (b * c) / c == b * a));
    BOOST_TEST((pow(c, -2) * c * c == field.constant(1)));
    BOOST_TEST(((a + c) * (a + c) != a * a + c * c || a.is_zero()));
  }
}

BOOST_AUTO_TEST_CASE(radicals_that_depend_on_each_other_are_found_out) {
  Dice dice(3);
  const auto root = [](const ex& x) { return GiNaC::sqrt(x); };
  for (int trial = 0; trial < 12; ++trial) {
    const ex p = dice.pick<long>({2, 3, 5, 7});
    const ex q = dice.pick<long>({11, 13, 17});
    BOOST_TEST_INFO_SCOPE("p = " << p << ", q = " << q);
    BOOST_TEST(vanishes(root(p * q) - root(p) * root(q)));
    BOOST_TEST(!vanishes(root(p * q) + root(p) * root(q)));
    BOOST_TEST(vanishes(root(p + q - 2 * root(p * q)) - root(q) + root(p)));
    BOOST_TEST(!vanishes(root(p + q - 2 * root(p * q)) + root(q) - root(p)));
    const ex x = symbol("x");
    const ex minimal = to_formula(minimal_polynomial(to_fraction(root(p) + root(q))), x);
    BOOST_TEST(minimal.is_equal(pow(x, 4) - 2 * (p + q) * x * x + pow(p - q, 2)));
  }
}

BOOST_AUTO_TEST_CASE(formulas_are_ordered_by_their_structure) {
  const std::vector<ex> rising =
      formulas_of({"-x",  "2",   "2 + sqrt(2)", "2 - sqrt(2)", "2*x",    "10",      "sqrt(2)",
                   "I",   "pi",  "t2",          "t10",         "x",      "x + 1",   "x - 1",
                   "x*y", "x^2", "cos(y)",      "sin(2*x)",    "sin(x)", "sin(x/2)"});
  for (size_t i = 0; i < rising.size(); ++i) {
    for (size_t j = 0; j < rising.size(); ++j) {
      BOOST_TEST(((Structure::of(rising[i]) <=> Structure::of(rising[j])) == (i <=> j)),
                 rising[i] << " against " << rising[j]);
    }
  }
}

// GiNaC orders terms by hashes of its symbols, and new symbols have new hashes.
BOOST_AUTO_TEST_CASE(the_order_does_not_depend_on_ginacs) {
  Dice dice(4);
  for (int trial = 0; trial < 5; ++trial) {
    const uint64_t seed = dice.word();
    std::set<std::string> texts;
    for (int run = 0; run < 6; ++run) {
      Dice same(seed);
      const std::vector<ex> symbols{GiNaC::realsymbol("a"), GiNaC::realsymbol("b"),
                                    GiNaC::realsymbol("c")};
      ex sum = 0;
      for (int i = 0; i < 3; ++i) {
        sum += GiNaC::sqrt(2 + same.polynomial(symbols, 3, 1, 2));
        sum += GiNaC::sin(1 / (2 + same.polynomial(symbols, 3, 1, 1)));
      }
      texts.insert(to_string(sum));
    }
    BOOST_TEST(texts.size() == 1U, *texts.begin() << " against " << *texts.rbegin());
  }
}

BOOST_AUTO_TEST_CASE(a_message_shows_its_formula) {
  const auto roots = [] { real_roots(parse_formula("x^2 - pi*x + sqrt(2)"), symbol("x")); };
  BOOST_TEST(message_of(roots) == "cannot find exact roots in x of x^2 - pi*x + sqrt(2)");
}

BOOST_AUTO_TEST_SUITE_END()
