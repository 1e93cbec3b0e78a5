// Optimised schemes, and searches in shards.
#include "support.hpp"

BOOST_AUTO_TEST_SUITE(search_test)

SearchOptions order(int p, Algebra algebra = Algebra::rkn, long starts = 300) {
  SearchOptions options;
  options.order = p;
  options.algebra = algebra;
  options.starts = starts;
  options.keep = 1;
  return options;
}

Scheme best(const std::string& pattern, const SearchOptions& options) {
  return search(read_scheme(pattern), options).solutions.at(0).scheme;
}

BOOST_AUTO_TEST_CASE(the_default_search_reaches_every_record) {
  for (const auto& [pattern, algebra, p, efficiency] :
       {std::tuple{"BABAB", Algebra::free, 2, "29.24"},
        {"ABACABA", Algebra::rkn, 4, "11.3"},
        {"CABACABAC", Algebra::rkn, 4, "66.3"},
        {"BABABABABAB", Algebra::rkn, 4, "59.3"},
        {"ABACABACABA", Algebra::rkn, 4, "120"},
        {"ACABACABACA", Algebra::rkn, 6, "0.0931"},
        {"ABABABABABABA", Algebra::free, 4, "10.83"}}) {
    BOOST_TEST_INFO_SCOPE(pattern);
    const CheckReport report =
        check(best(pattern, order(p, algebra, SearchOptions().starts)), {algebra, p});
    BOOST_TEST(report.order.at(algebra).value == p);
    BOOST_TEST(report.order.at(algebra).digits.value_or(30) >= 29);
    BOOST_TEST(rounds_to(report.efficiency.value(), efficiency));
  }
}

BOOST_AUTO_TEST_CASE(a_family_that_needs_no_polish_still_has_all_its_digits) {
  BOOST_TEST(order_of(best("chin-4acb", order(4, Algebra::free, 20))).digits.value() >= 29);
}

BOOST_AUTO_TEST_CASE(only_minima_are_listed) {
  const auto minima = [](const char* pattern, int p, const char* objective) {
    SearchOptions options = order(p, Algebra::free, 200);
    options.keep = 5;
    options.minimize = objective;
    return search(read_scheme(pattern), options).solutions;
  };
  const auto found = minima("ABACABA", 4, "omega_4");
  BOOST_TEST_REQUIRE(found.size() == 1U);
  const ex t = found[0].scheme.factors()[0].at("T");
  BOOST_TEST(std::abs(number(((120 * t - 108) * t + 18) * t - 1)) < 1e-5);  // the slope's numerator
  BOOST_TEST(minima("ABABA", 2, "1/t1").empty());
  BOOST_TEST(minima("ABABA", 2, "1000000 + (t1 - 0.3)^2").size() == 1U);
}

BOOST_AUTO_TEST_CASE(no_saddle_is_listed_and_no_scheme_twice) {
  SearchOptions options = order(3, Algebra::free, 100);
  options.forward = true;
  options.keep = 4;
  const auto found = search(read_scheme("ABABAC"), options).solutions;
  BOOST_TEST_REQUIRE(found.size() == 2U);
  BOOST_TEST(found[0].objective < 0.9 * found[1].objective);

  // The origin is stationary, and the bounds push every start to it or to the true minimum.
  options = order(1, Algebra::free, 50);
  options.keep = 5;
  options.minimize = "(a + b)^2 - 8*a*b + (a + b)^4";
  options.bounds = {"a=0:", "b=0:"};
  const auto corner = search(read_scheme("T(a) V(b) T(1 - a) V(1 - b)"), options).solutions;
  BOOST_TEST_REQUIRE(corner.size() == 1U);
  BOOST_TEST(rounds_to(corner[0].objective, "-0.250000"));
}

BOOST_AUTO_TEST_CASE(the_norm_of_complex_errors) {
  SearchOptions options = order(2, Algebra::free, 30);
  options.complex = true;
  // The least norm is that of McLachlan's real scheme.
  for (const char* objective : {"error_norm", "sqrt(abs(e_TTV)^2 + abs(e_VTV)^2)"}) {
    options.minimize = objective;
    BOOST_TEST(
        rounds_to(search(read_scheme("ABABA"), options).solutions.at(0).objective, "8.55e-3"));
  }
}

BOOST_AUTO_TEST_CASE(order_8) {
  const Scheme found =
      best("S(a) S(b) S(c) S(d) S(e) S(f) S(g) S(w) S(g) S(f) S(e) S(d) S(c) S(b) S(a)",
           order(8, Algebra::free, SearchOptions().starts));
  BOOST_TEST(order_of(found).value == 8);
  BOOST_TEST(check(found).error_norm.value() <
             1.001 * check(read_scheme("mclachlan-1995-ss15")).error_norm.value());
}

BOOST_AUTO_TEST_CASE(objectives_and_constraints) {
  SearchOptions options = order(4);
  options.forward = true;
  options.where = {"omega_4 = 0"};
  options.minimize = "1e12*omega_6^2";
  options.bounds = {"t0=0:0.13"};
  BOOST_TEST(rounds_to(best("chin-4acb", options).factors()[0].at("T"),
                       "0.12129"));  // the paper's minimum

  options = order(2);
  options.minimize = "max(abs(e_TTV), abs(e_VTV))";
  const Scheme balanced = best("BABAB", options);
  BOOST_TEST(std::abs(number(quantity(balanced, "e_TTV^2/e_VTV^2")) - 1) < 1e-6);

  options = order(2);
  options.bounds = {"v1=1/4:"};
  BOOST_TEST(equal(best("BABAB", options).factors()[0].at("V"), "1/4"));

  options = order(2);
  options.minimize = "e_TTV";
  BOOST_TEST(best("ABABA", options).factors().size() < 5U);  // no stage of weight 1e-16 is left

  options = order(4);
  options.forward = true;
  BOOST_TEST(search(read_scheme("ABABABABA"), options).solutions.empty());
  options.complex = true;
  BOOST_TEST((check(best("ABABABABA", options)).forward == true));

  options = order(2);
  options.effective_order = 6;
  BOOST_TEST(check(best("ABACABA", options)).effective_order.at(Algebra::rkn).value == 6);
}

BOOST_FIXTURE_TEST_CASE(threads_and_shards_change_nothing, Sandbox) {
  const std::string command =
      "liestep search BABABABABAB --order 4 --algebra rkn --starts 200 --seed 7 --format json ";
  const std::string whole = output(command + "--threads 1");
  BOOST_TEST(nlohmann::json::parse(whole)["solutions"].size() == 5U);
  BOOST_TEST(output(command + "--threads 3") == whole);
  output("parallel --will-cite '" + command + "--shard {}/3 -o {}.json' ::: 1 2 3");
  BOOST_TEST(output("liestep merge 3.json 1.json 2.json --format json --out best") == whole);
  output("liestep check best/BABABABABAB-1.scheme --algebra rkn --expect-order 4");

  BOOST_TEST(has(run("liestep merge 1.json 2.json").err, "shard 3/3 is missing"));
  BOOST_TEST(has(run("liestep merge 1.json 1.json").err, "both shard 1"));
  BOOST_TEST(
      has(run("sed 's/\"seed\": 7/\"seed\": 8/' 2.json > x.json; liestep merge 1.json x.json").err,
          "different searches"));
  BOOST_TEST(has(run("head -c 900 2.json > x.json; liestep merge x.json").err, "x.json, line"));
}

BOOST_FIXTURE_TEST_CASE(a_stored_result_of_format_1_opens, Sandbox) {
  const auto merged = nlohmann::json::parse(
      output("liestep merge '" LIESTEP_ROOT "/tests/data/search-format-1.json' --format json"));
  BOOST_TEST(
      rounds_to(parse_formula(merged["solutions"][0]["efficiency"].get<std::string>()), "29.24"));
}

BOOST_FIXTURE_TEST_CASE(a_stored_result_of_format_2_opens, Sandbox) {
  output("liestep merge '" LIESTEP_ROOT "/tests/data/search-format-2.json' --out found");
  const Scheme jump = parse_scheme(output("cat found/*"), "");
  BOOST_TEST(jump.operators().size() == 3U);
  BOOST_TEST(rounds_to(jump.steps().at(0).size, "1.35120719196"));  // 1/(2 - 2^(1/3))
}

BOOST_AUTO_TEST_CASE(an_interrupted_search_keeps_what_it_found) {
  SearchOptions options = order(4, Algebra::rkn, 1000000);
  options.threads = 1;
  options.interrupted = [calls = 0]() mutable { return ++calls == 50; };
  const SearchResult result = search(read_scheme("ABACABA"), options);
  BOOST_TEST(result.interrupted);
  BOOST_TEST(result.starts == 50);
  BOOST_TEST(order_of(result.solutions.at(0).scheme).value == 4);
}

BOOST_FIXTURE_TEST_CASE(ctrl_c_ends_a_search_with_its_result, Sandbox) {
  const Outcome outcome =
      run("liestep search ABACABA --order 4 --starts 100000000 --format json & "
          "sleep 2; kill -INT $!; kill -TERM $!; wait $!");
  BOOST_TEST(outcome.status == 130);
  BOOST_TEST(outcome.json()["interrupted"].get<bool>());
  BOOST_TEST(!outcome.json()["solutions"].empty());
}

BOOST_AUTO_TEST_SUITE_END()
