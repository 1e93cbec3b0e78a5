// Rounded decimals, in tables and in claims. The properties are tried on seeded random inputs.
#include <fmt/format.h>

#include <random>
#include <regex>

#include "support.hpp"

BOOST_AUTO_TEST_SUITE(rounding_test)

// The product with each coefficient as `spell` writes it, from stage `shift` on and round again.
std::string respelled(const Scheme& scheme, const std::function<std::string(const ex&)>& spell,
                      size_t shift = 0) {
  std::string text;
  const std::vector<Factor>& factors = scheme.factors();
  for (size_t i = 0; i < factors.size(); ++i) {
    const Factor& factor = factors[(i + shift) % factors.size()];
    const auto entry = [&](const char* letters) {
      return factor.contains(letters) ? spell(factor.at(letters)) : "0";
    };
    text += factor.contains("T") ? "T(" + entry("T") + ") "
                                 : "V(" + entry("V") + ", " + entry("VTV") + ") ";
  }
  return text;
}

std::string printed(const Scheme& scheme, const std::string& format, size_t shift = 0) {
  return respelled(
      scheme, [&](const ex& x) { return fmt::format(fmt::runtime(format), number(x)); }, shift);
}

bool is_real(const Scheme& scheme) { return to_string(scheme).find('I') == std::string::npos; }

BOOST_AUTO_TEST_CASE(a_rounded_table_has_its_order_or_is_undecided) {
  std::mt19937 random(11);
  for (const auto& row : data_rows("published.tsv")) {
    const Scheme scheme = read_scheme(row[0]);
    for (int trial = 0; trial < 3 && is_real(scheme); ++trial) {
      const auto digits = 4 + random() % 14;
      const std::string format = fmt::format("{{:.{}{}}}", digits, "fge"[random() % 3]);
      const std::string text = printed(scheme, format);
      BOOST_TEST_INFO_SCOPE(row[0] << " as " << text);
      const bool rkn = random() % 2 == 0;
      const Order order = order_of(read_scheme(text), rkn ? Algebra::rkn : Algebra::free);
      const bool right = order.value == std::stoi(row[rkn ? 1 : 2]);
      BOOST_TEST((right || !order.doubt.empty()));
      if (digits >= 8) BOOST_TEST((right && order.doubt.empty()));
      BOOST_TEST(order.digits.value_or(2) >= 2);
    }
  }
}

BOOST_AUTO_TEST_CASE(fractions_as_programs_spell_them_stay_exact) {
  std::mt19937 random(12);
  const std::vector<std::string> endings{".0", ".", ".0d0", ".D0", ".0e0", ".00"};
  const auto spell = [&](const ex& x) {
    const std::string& ending = endings[random() % endings.size()];
    return to_string(x.numer()) + ending + "/" + to_string(x.denom()) + ending;
  };
  for (const auto& [name, order] :
       {std::pair{"chin-4a", 4}, {"chin-4c", 4}, {"ruth-3", 3}, {"takahashi-imada", 2}}) {
    const Scheme scheme = read_scheme(name);
    const Order same = order_of(read_scheme(respelled(scheme, spell)));
    BOOST_TEST((same.value == order && !same.digits && same.doubt.empty()), name);
    for (size_t i = 0; i < scheme.factors().size(); ++i) {
      std::vector<Factor> factors = scheme.factors();
      factors[i].rbegin()->second *= ex(73) / 72;
      const std::string text = respelled(Scheme(factors), spell);
      const Order spoiled = order_of(read_scheme(text));
      BOOST_TEST((spoiled.value <= 2 && !spoiled.digits && spoiled.doubt.empty()), text);
    }
  }
  const CheckReport report =
      check(read_scheme("V(1.0/6.0) T(0.5) V(2.0/3.0, 2.0/72.0) T(0.5) V(1.0/6.0)"), {{}, 4});
  BOOST_TEST(has(report.diagnosis.value().repairs.at(0).description, "replace u by u/2"));
  // A third-order scheme in nested radicals, as a C program would have it.
  BOOST_TEST(order_of(parse_scheme("z = -(2.0/27.0 - 1.0/(9.0*sqrt(3.0)))^(1.0/3.0)\n"
                                   "w = -2.0/3.0 + 1.0/(9.0*z) + z\ny = (1.0 + w*w)/4.0\n"
                                   "a = sqrt(1.0/(9.0*y) - w/2.0 + sqrt(y)) - 1.0/(3.0*sqrt(y))\n"
                                   "b = 0.25/a - a/2.0\nc = 1.0 - a - b\n"
                                   "product: V(c) T(a) V(b) T(b) V(a) T(c)\n",
                                   ""))
                 .value == 3);
}

BOOST_AUTO_TEST_CASE(a_table_may_have_fewer_digits_than_it_prints) {
  for (const auto& [name, order] : {std::pair{"yoshida-6a", 6}, {"blanes-moan-s6", 4}}) {
    for (const int right : {4, 7, 9, 12}) {
      const std::string text = respelled(read_scheme(name), [&](const ex& x) {
        return fmt::format("{:.{}f}{}", number(x), right, std::string(18 - right, '3'));
      });
      BOOST_TEST_INFO_SCOPE(text);
      const CheckReport report = check(read_scheme(text));
      const Order found = report.order.at(Algebra::free);
      if (right == 4) {
        BOOST_TEST(found.value < order);
        continue;
      }
      BOOST_TEST((found.value == order && found.doubt.empty()));
      BOOST_TEST(std::abs(found.digits.value() - right) <= 1);
      BOOST_TEST(has(report.notes.at(0), "hold to only"));
    }
  }
  const CheckReport slip =
      check(read_scheme("S(1.3512271919596576) S(-1.7024543839193152) S(1.3512271919596576)"));
  BOOST_TEST(slip.order.at(Algebra::free).value == 2);
  BOOST_TEST(has(slip.notes.at(0), "Order 4 holds to 4 digits"));
}

BOOST_AUTO_TEST_CASE(one_scheme_must_meet_all_the_conditions) {
  // e_T needs the one decimal to go down, and e_V needs it to go up.
  const Order torn =
      order_of(read_scheme("T(0.33333) V(0.33333 + 1/3 - 3e-6) T(2/3 + 6e-6) V(1/3)"));
  BOOST_TEST((torn.value == 0 && !torn.doubt.empty()));
  const Order hollow = order_of(read_scheme("T(1000*(0.3331 - 0.3324)) V(1)"));
  BOOST_TEST((hollow.value == 0 && has(hollow.doubt, "hardly a digit")));
  BOOST_TEST(
      has(order_of(read_scheme("V(0.166667) T(0.5) V(0.666667, 0.0139) T(0.5) V(0.166667)")).doubt,
          "if 0.0139 is rounded"));
  // Real decimals may make complex weights.
  BOOST_TEST(order_of(read_scheme("S(0.5 + sqrt(-0.0833333)) S(0.5 - sqrt(-0.0833333))")).value ==
             3);
  BOOST_TEST(verify(read_scheme("leapfrog"), "I/sqrt(12) = sqrt(-0.0833333)").holds);
  BOOST_TEST(!verify(read_scheme("leapfrog"), "-I/sqrt(12) = sqrt(-0.0833333)").holds);
  // A gradient weight has a last place of its own, however coarse the kicks are.
  BOOST_TEST(order_of(read_scheme("V(0.167) T(0.5) V(0.667, 0.0119) T(0.5) V(0.167)")).value == 2);
}

// The first h of a fine grid at which |trace| passes 2 by more than a gap of rounding does.
double scanned_limit(const Scheme& scheme) {
  std::vector<std::array<double, 3>> stages;
  for (Factor factor : scheme.factors()) {
    stages.push_back({number(factor["T"]), number(factor["V"]), number(factor["VTV"])});
  }
  for (int step = 1; step < 1'000'000; ++step) {
    const double h = step * 1e-4;
    double trace = 0;
    for (const size_t start : {0, 1}) {
      std::array<double, 2> x{1.0 - start, 1.0 * start};
      for (const auto& [t, v, u] : stages) {
        x[0] += t * h * x[1];
        x[1] += (2 * u * h * h - v) * h * x[0];
      }
      trace += x[start];
    }
    if (std::abs(trace) > 2 + 1e-10) return h;
  }
  return HUGE_VAL;
}

BOOST_AUTO_TEST_CASE(cyclic_shifts_have_one_stability_limit) {
  std::mt19937 random(13);
  std::vector<std::string> schemes{
      "chin-4c",
      "forest-ruth",
      "S(1/3) S(1/3) S(1/3)",
      "T(sqrt(2)/10) V(1/2) T(1/2) V(1/2) T(1/2 - sqrt(2)/10)",
      "T(2^(1/7)/9) V(1/3) T(1/3) V(1/3) T(1/3) V(1/3) T(1/3 - 2^(1/7)/9)",
      "V(1/4-3^(1/2)/12) T(3^(-1/2)/2) V(1/4+3^(1/2)/12) T(1-3^(-1/2))"};
  schemes.back() += " V(1/4+3^(1/2)/12) T(3^(-1/2)/2) V(1/4-3^(1/2)/12)";
  while (schemes.size() < 14) {
    const auto weight = [&] {
      return fmt::format("({} + sqrt({}))/20", random() % 7, random() % 6);
    };
    schemes.push_back(fmt::format("T({}) V({}) T({}) V({}, {}/50) T(1/3) V(1/3)", weight(),
                                  weight(), weight(), weight(), weight()));
  }
  for (const std::string& name : schemes) {
    const Scheme scheme = read_scheme(name);
    const double expected = scanned_limit(scheme);
    for (size_t shift = 0; shift < scheme.factors().size(); ++shift) {
      for (const std::string& text :
           {respelled(
                scheme, [](const ex& x) { return to_string(x); }, shift),
            printed(scheme, "{:.14f}", shift), printed(scheme, "{:.8f}", shift)}) {
        const double limit = number(stability_limit(read_scheme(text)).value().value);
        BOOST_TEST(std::abs(limit - expected) < 2e-4, text << ": " << limit << " " << expected);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_gap_that_rounding_opens_is_named) {
  const char* three_stages = "V(p) T(q) V(0.5 - p) T(1 - 2*q) V(0.5 - p) T(q) V(p)";
  const Scheme scheme =
      read_scheme(three_stages, {{"p=0.11888010966548", "q=0.29619504261126"}, "", ""});
  const CheckReport report = check(scheme);
  BOOST_TEST(std::abs(number(report.stability_limit.value().value) - scanned_limit(scheme)) < 2e-4);
  BOOST_TEST(has(report.notes.at(0), "gap at omega*h = 2.976"));
  // The same numbers as fractions are what they are, and so is a gap that no rounding closes.
  BOOST_TEST(rounds_to(stability_limit(Scheme(scheme.factors())).value().value, "2.976"));
  const Scheme moved =
      read_scheme(three_stages, {{"p=0.11888011966548", "q=0.29619504261126"}, "", ""});
  BOOST_TEST(rounds_to(stability_limit(moved).value().value, "2.976"));
}

BOOST_AUTO_TEST_CASE(coarse_rounding_hides_no_true_gap) {
  for (const auto& row : data_rows("published.tsv")) {
    const Scheme scheme = read_scheme(row[0]);
    if (!is_real(scheme) || std::stoi(row[1]) < 4) continue;
    const double limit = number(stability_limit(scheme).value().value);
    for (const char* format : {"{:.4f}", "{:.5g}"}) {
      const Scheme coarse = read_scheme(printed(scheme, format));
      BOOST_TEST(number(stability_limit(coarse).value().value) < 1.02 * limit, row[0] << format);
    }
  }
  const Scheme uneven = read_scheme("V(0.251) T(0.5) V(0.498) T(0.5) V(0.251)");
  const CheckReport report = check(uneven);
  BOOST_TEST(std::abs(number(report.stability_limit.value().value) - scanned_limit(uneven)) < 2e-4);
  BOOST_TEST(has(report.notes.at(0), "cannot tell"));
}

BOOST_AUTO_TEST_CASE(zeros_that_were_cut_from_the_end) {
  // With %.5g the entry 0.3340036 becomes 0.334.
  const Scheme published = read_scheme("mclachlan-atela-4");
  const Scheme table = read_scheme(printed(published, "{:.5g}"));
  BOOST_TEST_REQUIRE(has(to_string(table), "(0.334)"));
  BOOST_TEST(order_of(table, Algebra::rkn).value == 4);
  BOOST_TEST(order_of(refine(table), Algebra::rkn).digits.value() >= 29);
}

BOOST_AUTO_TEST_CASE(a_true_claim_fails_once_one_number_is_changed) {
  const std::vector<std::pair<const char*, std::string>> claims{
      {"chin-4acb", "e_VTTTV = -(30*t0^2 - 12*t0 + 1)/(4320*(t0 - 0.5))"},
      {"chin-4acb", "e_VTTTV = -(30.0*t0^2 - 12.0*t0 + 1.0)/(2160.0*(2.0*t0 - 1.0))"},
      {"chin-4acb", "e_VTTTV == -((0.00694444 (0.0333333 - 0.4 t0 + t0^2))/(-0.5 + t0))"},
      {"chin-4acb", "e_TTTTV = (t0^2 - t0 + 0.1)/288"},
      {"chin-4acb", "e_TTTTV = 0.003472*t0^2 - 0.003472*t0 + 0.0003472"},
      {"gradient-leapfrog", "e_VTVTV = 0.00833 - 0.1667*alpha"},
      {"gradient-leapfrog", "e_VTV = 0.5*(2*alpha - 1/6) = alpha - 0.083"},
      {"leapfrog", "e_TTV = -0.5/12"},
      {"leapfrog", "e_TTV = -0.1*5/12"},
      {"leapfrog", "e_TTV + 0.5 = 11/24"},
      {"leapfrog", "1e3*e_TTV + 125/3 = 0"},
      {"leapfrog", "e_TTV*0.06 = -1/400"},
      {"leapfrog", "e_TTV = -0.125*0.333333"},
      {"forest-ruth", "1/(2 - 2^(1/3)) = 1.351207191959657634047687808971460826922"}};
  std::mt19937 random(14);
  const std::regex numbers(R"((^|[^\w^.])(\d+\.?\d*))");
  for (const auto& [name, claim] : claims) {
    const Scheme scheme = read_scheme(name);
    BOOST_TEST(verify(scheme, claim).holds, claim);
    for (auto found = std::sregex_iterator(claim.begin(), claim.end(), numbers);
         found != std::sregex_iterator(); ++found) {
      // Any digit from the first that counts; the last by 2 or more, since it is rounded.
      const std::string written = found->str(2);
      const size_t first = written.find_first_of("123456789");
      const size_t place = first + random() % (written.size() - first);
      if (written[place] == '.') continue;
      std::string changed = claim;
      char& digit = changed[found->position(2) + place];
      const int step =
          written.find('.') != std::string::npos && place + 1 == written.size() ? 2 : 1;
      digit = static_cast<char>(digit > '6' ? digit - step : digit + step);
      BOOST_TEST(!verify(scheme, changed).holds, changed);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_decimal_has_one_value_in_a_claim) {
  const Scheme family = read_scheme("gradient-leapfrog");
  // One coefficient needs 0.1667 to be 1/6, and the other needs it to be 0.16673.
  BOOST_TEST(verify(family, "e_VTVTV = 0.1667*(1/20 - alpha)").holds);
  BOOST_TEST(!verify(family, "e_VTVTV = 0.1667*(2499/50000 - alpha)").holds);
  BOOST_TEST(!verify(family, "e_VTV + 0.333 = alpha + 1/4 = alpha + 1/4 + 1/10000").holds);
  BOOST_TEST(!verify(family, "e_VTV = (0.333 - 0.3334)*7/(0.3331 - 1/3) + alpha").holds);
  BOOST_TEST(has(verify(family, "e_TTV = -0.12*0.34922222").note, "if 0.12 is rounded"));
  BOOST_TEST(verify(family, R"(e_TTV^2/7 = 2.5\times 10^{-4})").holds);
  BOOST_TEST(verify(family, "1.4 = sqrt(2)").holds);
  BOOST_TEST(verify(family, "sqrt(alpha - 1/3) = sqrt(alpha - 0.3333)").holds);
  BOOST_TEST(!verify(family, "sqrt((alpha - 10)^2)/3 = 0.3333*(10 - alpha)").holds);
  // How a double prints, and Mathematica's mark of precision.
  BOOST_TEST(verify(family, fmt::format("e_TTV = {}", -1.0 / 24)).holds);
  BOOST_TEST(verify(family, fmt::format("e_TTV = {:.17g}`", -1.0 / 24)).holds);
  BOOST_TEST(!verify(family, "e_TTV = -0.04166666666666668").holds);
  BOOST_TEST(verify(family, "e_TTV = -0.04166666123`6").holds);
  BOOST_TEST(!verify(family, "e_TTV = -0.04166666123`9").holds);
}

BOOST_AUTO_TEST_SUITE_END()
