// Claims.
#include <boost/algorithm/string/replace.hpp>

#include "support.hpp"

BOOST_AUTO_TEST_SUITE(verify_test)

Claim decide(const std::string& claim, const char* scheme = "gradient-leapfrog") {
  return verify(read_scheme(scheme), claim);
}

std::vector<std::string> failures(const std::string& file) {
  std::vector<std::string> labels;
  for (const Claim& claim : verify_claims(file, "claims")) {
    if (!claim.passed()) labels.push_back(claim.label);
  }
  return labels;
}

BOOST_AUTO_TEST_CASE(the_paper) {
  const std::string paper = project_file("claims/scuro-chin-2004.claims");
  BOOST_TEST(failures(paper).empty());
  BOOST_TEST(failures(boost::replace_first_copy(paper, R"(7\,v_2-16\,v_1)", R"(7\,v_2-15\,v_1)")) ==
             std::vector<std::string>{"A.5 t50"});
  // An erratum that starts to hold is a failure too.
  BOOST_TEST(
      failures(boost::replace_first_copy(paper, "0.12129085056575276", "0.12129084541114778")) ==
      std::vector<std::string>{"6.22 6therrmin, place"});
}

BOOST_AUTO_TEST_CASE(identities_are_exact) {
  for (const char* claim :
       {"e_VTV = alpha - 1/12", R"(e_{VTV} = \alpha - \frac{1}{12}\,,)",
        "Subscript[e, VTV] == (-1 + 12 \\[Alpha])/12", "(sqrt(3)*alpha)^2/3 = (e_VTV + 1/12)^2"}) {
    BOOST_TEST_INFO_SCOPE(claim);
    BOOST_TEST(decide(claim).holds);
  }
  const Claim wrong = decide("alpha - 1/12 + 10^-40 = e_VTV");
  BOOST_TEST(!wrong.holds);
  BOOST_TEST(equal(wrong.derived.value(), "alpha - 1/12"));
  BOOST_TEST(equal(wrong.difference.value(), "-10^-40"));
  BOOST_TEST(has(decide("sin(alpha)^2 + cos(alpha)^2 = e_T").note, "undecided"));
  BOOST_TEST(!decide("poisson_TTVTV = -4*p_i*V_ijk*V_k*p_j").holds);
}

BOOST_AUTO_TEST_CASE(decimals_are_judged_to_their_digits) {
  BOOST_TEST(decide("e_TTV = -0.0417").holds);
  BOOST_TEST(decide("e_VTV = alpha - 0.08333").holds);
  BOOST_TEST(!decide("e_TTV = -0.0416").holds);
  BOOST_TEST(!decide("e_TTV = -0.04170").holds);
  BOOST_TEST(!decide("e_VTV = 2*alpha - 0.08333").holds);
  for (const char* wrong :
       {"e_TTV = -1./16.", "e_TTV = -1.0/25.0", "e_TTV = -1.d0/20", "e_TTV = tan(1.57)",
        "e_TTV = 1/(0.51 - 0.5)", "e_TTV = 1000.5 - 1000.6", "e_VTV = abs(alpha) - 0.08333"}) {
    BOOST_TEST(!decide(wrong).holds, wrong);
  }
  BOOST_TEST(decide("e_TTV = -1./24.").holds);
  BOOST_TEST(decide("cbrt(1 - 2*0.392) = 0.600").holds);
  BOOST_TEST(decide("1/e_TTV^2 = 5.8e2").holds);
  const Claim claim = decide("e_TTV = -0.041666123");
  BOOST_TEST(claim.digits_given.value() == 8);
  BOOST_TEST(claim.digits_agreeing.value() == 4);
}

BOOST_AUTO_TEST_CASE(places_and_solutions) {
  BOOST_TEST(decide("zero(omega_2) = 1/24").holds);
  BOOST_TEST(has(decide("pole(omega_2) = 0.5").note, "no real pole"));
  BOOST_TEST(!decide("maximum(e_VTV^2) = 1/12").holds);
  BOOST_TEST(decide("no real solution to e_TTV = 0").holds);
  BOOST_TEST(has(decide("no real solution to e_VTV = 0").note, "alpha = 0.08333"));
  BOOST_TEST(
      has(decide("no real solution to e_TTTTV = 0 for alpha", "chin-4acb").note, "undecided"));
}

BOOST_AUTO_TEST_CASE(what_is_not_proved_is_undecided) {
  BOOST_TEST(decide("order = 4", "S(1.351) S(-1.702) S(1.351)").note == "the order is to 4 digits");
  for (const auto& [claim, scheme] :
       {std::pair{"no real solution to x^4 + y^4 = -1", "T(x) V(y)"},
        {"no real solution to x^2 + y^2 = -1", "T(x) V(y)"},
        {"order = 13", "exp(T + V)"},
        {"stability_limit = 16", "S(1/8) S(1/8) S(1/8) S(1/8) S(1/8) S(1/8) S(1/8) S(1/8)"}}) {
    const Claim found = decide(claim, scheme);
    BOOST_TEST((!found.holds && found.note.starts_with("undecided")), claim);
  }
}

BOOST_AUTO_TEST_CASE(a_file_that_cannot_be_read_says_where) {
  const auto complaint = [](const std::string& file) {
    return message_of([&] { verify_claims(file, "f"); });
  };
  BOOST_TEST(has(complaint("scheme: leapfrog\na: e_TTV = 1\nb: e_TVT = 2\n"), "f, line 3"));
  BOOST_TEST(has(complaint("scheme: chin-4acb\na: alpah = 1\n"), "did you mean alpha?"));
  BOOST_TEST(has(complaint("a: e_TTV = 1\n"), "scheme"));
  BOOST_TEST(has(complaint("scheme: leapfrog\n"), "no claim"));
  BOOST_TEST(has(complaint("scheme: leapfrog\na: e_TTV\n"), "A = B"));
  BOOST_TEST(has(complaint("scheme: leapfrog\nerratum: e_T = 1\n"), "must follow"));
  BOOST_TEST(has(complaint("scheme: leapfrog\nlet: e_TTV = 0\na: e_TTV = 0\n"), "meaning already"));
  BOOST_TEST(failures("\xEF\xBB\xBF# title\r\nScheme: leapfrog\r\n\r\n  e_TTV = −1/24\r\nwrong: "
                      "e_T =\r\n 2\r\n") == std::vector<std::string>{"wrong"});
}

BOOST_AUTO_TEST_CASE(each_sum_has_indices_of_its_own) {
  // |grad V|^2 |p|^2 is (p . grad V)^2 only in one dimension.
  BOOST_TEST(!decide("poisson_VTV*poisson_T = -poisson_TV^2/2").holds);
  BOOST_TEST(decide("poisson_VTV*poisson_T = -V_j^2*p_k^2/2").holds);
  BOOST_TEST(decide("poisson_TV^2 = p_i*V_i*p_j*V_j").holds);
  BOOST_TEST(decide("poisson_TV^2 = (p_i*V_i)^2").holds);
  BOOST_TEST(!decide("poisson_TV^2 = (p_i^2)*(V_i^2)").holds);
  BOOST_TEST(decide("poisson_TV*p_i^2 = 2*poisson_T*poisson_TV").holds);
  BOOST_TEST(equal(decide("poisson_TV^2 = 0").derived.value(), "p_i*V_i*p_j*V_j"));
  BOOST_TEST(failures("scheme: leapfrog\nlet: w = p_i*V_i\nlet: k = p_i^2\na: w^2 = poisson_TV^2\n"
                      "b: w^2 = k*V_i^2\n") == std::vector<std::string>{"b"});
}

BOOST_AUTO_TEST_CASE(sizes_of_complex_numbers) {
  const Scheme scheme = read_scheme("complex-triple-jump-4");
  double squares = 0;
  for (const LieTerm& term : expand(scheme, 5).terms()) {
    const auto value = GiNaC::ex_to<GiNaC::numeric>(term.coefficient.evalf());
    if (term.degree == 5) squares += std::pow(GiNaC::abs(value).to_double(), 2);
  }
  BOOST_TEST(number(quantity(scheme, "error_norm")) == std::sqrt(squares),
             boost::test_tools::tolerance(1e-12));
  // e_TV is (3 + 4 I) x/2, and x is real.
  BOOST_TEST(decide("abs(e_TV)^2 = 25*x^2/4", "T(3 + 4*I) V(x)").holds);
  BOOST_TEST(decide("abs(e_T) = 5 = abs(3 - 4*I)", "T(3 + 4*I) V(x)").holds);
  BOOST_TEST(decide("abs((-8)^(1/3)) = 2").holds);
}

BOOST_AUTO_TEST_CASE(labels_and_dots_of_latex) {
  BOOST_TEST(failures("scheme: leapfrog\ne_{TTV} = -0.041666\\ldots \\label{eq:a}\n"
                      "b: e_{TTV} = -0.041665\\ldots \\label{eq:b}\n") ==
             std::vector<std::string>{"b"});
}

BOOST_AUTO_TEST_CASE(a_line_that_begins_with_a_sign) {
  const auto verdicts = [](const std::string& lines) {
    std::string all;
    for (const Claim& claim : verify_claims("scheme: leapfrog\n" + lines, "f")) {
      all += claim.holds ? "holds " : "fails " + claim.note;
    }
    return all;
  };
  BOOST_TEST(verdicts("-e_TTV = 1/24\ne_VTV = -1/12 # why\n\n-e_TTV = 1/24\n") ==
             "holds holds holds ");
  BOOST_TEST(verdicts("let: x = 1\n-x = -e_T\n-x = 2\n") == "holds fails ");
  BOOST_TEST(verdicts("e_VTV = 1/12\n - 1/6 = 2*e_TTV\n") == "holds ");
  BOOST_TEST(verdicts("e_VTV\n - e_TTV = -1/24\n") == "holds ");
  BOOST_TEST(has(verdicts("e_VTV = 1/12\n-e_TTV = 1/24\n"), "line 3 was read as going on"));
}

BOOST_AUTO_TEST_SUITE_END()
