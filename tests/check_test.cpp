// True orders, repairs and refinement.
#include <boost/algorithm/string/join.hpp>
#include <regex>

#include "support.hpp"

BOOST_AUTO_TEST_SUITE(check_test)

// The catalogue's scheme with every entry rounded to so many significant digits.
Scheme rounded(const std::string& name, int digits) {
  std::string text;
  const Scheme scheme = read_scheme(name);
  for (const Factor& factor : scheme.factors()) {
    const auto entry = [&](const char* letters) {
      return factor.contains(letters) ? to_decimal(factor.at(letters), digits) : "0";
    };
    text += factor.contains("T") ? "T(" + entry("T") + ") "
                                 : "V(" + entry("V") + ", " + entry("VTV") + ") ";
  }
  return read_scheme(text);
}

double distance(const Scheme& a, const Scheme& b) {
  BOOST_TEST_REQUIRE(a.factors().size() == b.factors().size());
  double largest = 0;
  for (size_t i = 0; i < a.factors().size(); ++i) {
    for (const auto& [letters, value] : a.factors()[i]) {
      const ex difference = parse_formula(to_decimal(value - b.factors()[i].at(letters), 5));
      largest = std::max(
          largest, std::hypot(number(difference.real_part()), number(difference.imag_part())));
    }
  }
  return largest;
}

std::string repairs(const std::string& scheme, int order) {
  std::string all;
  const CheckReport report = check(read_scheme(scheme), {Algebra::rkn, order});
  for (const Repair& repair : report.diagnosis.value().repairs) all += repair.description + "\n";
  return all;
}

BOOST_AUTO_TEST_CASE(every_published_scheme_has_its_order) {
  const auto rows = data_rows("published.tsv");
  BOOST_TEST(rows.size() == 58U);
  for (const auto& row : rows) {
    BOOST_TEST_INFO_SCOPE(row[0]);
    const Scheme scheme = read_scheme(row[0]);
    const CheckReport report = check(scheme);
    BOOST_TEST(report.order.at(Algebra::rkn).value == std::stoi(row[1]));
    BOOST_TEST(report.order.at(Algebra::free).value == std::stoi(row[2]));
    if (row[3] != "-") {
      BOOST_TEST(report.effective_order.at(Algebra::rkn).value == std::stoi(row[3]));
    }
    std::vector<std::string> generalized;
    for (const int order : report.generalized_order) generalized.push_back(std::to_string(order));
    if (row[4] != "-") BOOST_TEST(boost::join(generalized, ",") == row[4]);
    if (row[5] != "-") BOOST_TEST(distance(scheme, read_scheme(row[5])) < 1e-19);
    BOOST_TEST(report.notes.empty());
    BOOST_TEST(!scheme.source.empty());
  }
}

BOOST_AUTO_TEST_CASE(rounding_a_table_keeps_its_order) {
  for (const auto& row : data_rows("published.tsv")) {
    BOOST_TEST_INFO_SCOPE(row[0]);
    const Order order = order_of(rounded(row[0], 8), Algebra::rkn);
    BOOST_TEST(order.value == std::stoi(row[1]));
    BOOST_TEST(order.doubt == "");
    BOOST_TEST(order.digits.value_or(8) >= 7);
    // With few digits the order may be out of reach, but then that is said.
    for (const int digits : {4, 5, 6}) {
      BOOST_TEST_INFO_SCOPE(digits << " digits");
      const Order coarse = order_of(rounded(row[0], digits), Algebra::rkn);
      BOOST_TEST((coarse.value == order.value || !coarse.doubt.empty()));
    }
  }
  BOOST_TEST(order_of(rounded("blanes-moan-s6", 8)).digits.value() == 8);
}

BOOST_AUTO_TEST_CASE(tables_of_few_digits) {
  const CheckReport kahan =
      check(read_scheme("S(0.130202) S(0.561163) S(-0.389475) S(0.158842) S(-0.395904) S(0.184540) "
                        "S(0.258374) S(0.295012) S(-0.605509) "
                        "S(0.295012) S(0.258374) S(0.184540) S(-0.395904) S(0.158842) S(-0.389475) "
                        "S(0.561163) S(0.130202)"));
  BOOST_TEST(kahan.order.at(Algebra::free).value == 8);
  BOOST_TEST(kahan.effective_order.at(Algebra::rkn).value == 8);
  BOOST_TEST(order_of(read_scheme("S(0.5 + 0.288675*I) S(0.5 - 0.288675*I)")).value == 3);
  BOOST_TEST(order_of(read_scheme("V(0.167) T(0.5) V(0.667, 0.0139) T(0.5) V(0.167)")).value == 4);
  for (const auto& [name, orders] :
       {std::pair{"aba1064", std::vector{10, 6, 4}}, {"yoshida-6a", {6, 6}}}) {
    for (const int digits : {4, 6}) {
      const CheckReport report = check(rounded(name, digits));
      BOOST_TEST((report.generalized_order == orders ||
                  (report.generalized_order.empty() && !report.notes.empty())));
    }
  }
}

BOOST_AUTO_TEST_CASE(identities_between_functions) {
  const Order hidden = order_of(read_scheme(
      "S(1/(2 - exp(log(2)/3))) S(1 - 2/(2 - exp(log(2)/3))) S(1/(2 - exp(log(2)/3)))"));
  BOOST_TEST(hidden.value == 4);
  BOOST_TEST(hidden.digits.value() == 100);
  BOOST_TEST(equal(parse_formula("exp(2*pi*I/3)"), "(sqrt(3)*I - 1)/2"));
}

BOOST_AUTO_TEST_CASE(every_suspect_gets_its_verdict) {
  const std::map<std::string, std::string> causes{{"missing-stage", "a stage is missing"},
                                                  {"drift-and-kick-swapped", "exchange T and V"},
                                                  {"gradient-scaled-by-kick", "replace u by u/v"}};
  const std::map<std::string, int> digits{{"fourteen-digits", 13}, {"short-but-exact", 15}};
  for (const auto& row : data_rows("suspect.tsv")) {
    BOOST_TEST_INFO_SCOPE(row[0]);
    const Order order = order_of(read_scheme(row[3]), Algebra::rkn);
    BOOST_TEST(order.value == std::stoi(row[2]));
    if (causes.contains(row[0])) {
      BOOST_TEST(has(repairs(row[3], std::stoi(row[1])), causes.at(row[0])));
    }
    if (digits.contains(row[0])) BOOST_TEST(order.digits.value() == digits.at(row[0]));
    if (row[0] == "flipped-exponent") {
      BOOST_TEST(has(repairs(row[3], 4), "1/(2 - 2^(-1/3)) should be 1/(2 - 2^(1/3))"));
    }
  }
}

BOOST_AUTO_TEST_CASE(planted_faults_are_found) {
  const auto changed = [](const char* name, const char* from, const char* to, bool everywhere) {
    return std::regex_replace(to_string(read_scheme(name)), std::regex(from), to,
                              everywhere ? std::regex_constants::format_default
                                         : std::regex_constants::format_first_only);
  };
  for (const bool both : {false, true}) {
    BOOST_TEST(has(repairs(changed("blanes-moan-s6", "-0.1438", "0.1438", both), 4),
                   "flip the sign of the kick in stage 4"));
    BOOST_TEST(has(repairs(changed("blanes-moan-s6", "0.353172906", "0.353127906", both), 4),
                   "should be 0.35317290604977"));
    BOOST_TEST(has(repairs(changed("omf-4-abacabacaba", "0.00096289", "0.00096829", both), 4),
                   "0.000962890521"));
  }
  BOOST_TEST(has(repairs(changed("chin-4c", "1/192", "1/96", true), 4), "replace u by u/2"));
  BOOST_TEST(has(repairs(changed("chin-4c", "1/192", "1/129", true), 4), "should be 1/192"));
  BOOST_TEST(has(repairs(changed("chin-4c", " V\\(3/8\\) T\\(1/6\\)", "", true), 4), "missing"));
  BOOST_TEST(has(repairs("S(1.3512071919596576) S(1.7024143839193153) S(1.3512071919596576)", 4),
                 "flip the sign of the weight of S in stage 2"));
}

BOOST_AUTO_TEST_CASE(cost_and_efficiency) {
  const CheckReport report = check(read_scheme("omf-4-cabacabac"), {Algebra::rkn, {}});
  BOOST_TEST(report.forces.value() == 4);
  BOOST_TEST(report.gradients.value() == 2);
  BOOST_TEST(rounds_to(report.error_norm.value(), "3.68e-6"));
  BOOST_TEST(rounds_to(report.efficiency.value(), "66.3"));
  BOOST_TEST((report.symmetric && report.forward == true));
  // Where one step ends and the next begins, stages may cancel.
  for (const auto& [product, forces, gradients] :
       {std::tuple{"V(1/4) T(1/2) V(1) T(1/2) V(-1/4)", 1, 0},
        {"V(1/2, 1/9) T(1) V(1/2, -1/9)", 1, 0},
        {"V(1/4, 1/9) T(1/2) V(1) T(1/2) V(-1/4)", 2, 1},
        {"V(1/5) T(1/3) V(1/2, 1/7) T(1) V(1/2) T(-1/3) V(-1/5)", 1, 1}}) {
    const CheckReport cancelled = check(read_scheme(product));
    BOOST_TEST((cancelled.forces == forces && cancelled.gradients == gradients), product);
  }
  BOOST_TEST(!check(read_scheme("ruth-3")).symmetric);
  BOOST_TEST(!check(read_scheme("chin-4acb")).forward.has_value());
}

BOOST_AUTO_TEST_CASE(refining_finds_the_closed_form) {
  BOOST_TEST(distance(refine(rounded("forest-ruth", 8), {200, {}, Algebra::free}),
                      read_scheme("forest-ruth")) < 1e-199);
  BOOST_TEST(distance(refine(rounded("omf-6-bacacacab", 9), {50, {}, Algebra::free}),
                      read_scheme("omf-6-bacacacab")) < 1e-49);
  BOOST_TEST(distance(refine(rounded("saba4", 10), {40, {}, Algebra::free}), read_scheme("saba4")) <
             1e-39);
  BOOST_TEST(distance(refine(read_scheme("S(1.300) S(-1.600) S(1.300)"), {30, 4, Algebra::free}),
                      read_scheme("forest-ruth")) < 1e-29);
}

BOOST_AUTO_TEST_CASE(refining_stays_near_and_keeps_what_is_exact) {
  for (const char* name : {"blanes-moan-srkn11b", "omf-6-rkn-7", "kahan-li-8",
                           "ostmeyer-4-q4-complex", "blanes-casas-ros-processed-6-gradient"}) {
    BOOST_TEST_INFO_SCOPE(name);
    const Scheme before = read_scheme(name);
    const Scheme after = refine(before, {60, {}, Algebra::free});
    BOOST_TEST(distance(before, after) < 1e-12);
    BOOST_TEST(after.is_symmetric());
    const Order order = check(after).effective_order.at(Algebra::rkn);
    BOOST_TEST(order.value == check(before).effective_order.at(Algebra::rkn).value);
    BOOST_TEST(order.digits.value() >= 59);
  }
  BOOST_TEST(
      has(to_string(refine(read_scheme(data_rows("suspect.tsv").back()[3]))), "V(1867/10000)"));
}

BOOST_AUTO_TEST_SUITE_END()
