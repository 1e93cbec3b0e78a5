// Files that the release 2eb895e wrote or read. The program beside them is a test of its own.
#include "support.hpp"

namespace {

std::string stored(const std::string& name) { return LIESTEP_ROOT "/tests/data/2eb895e/" + name; }

}  // namespace

BOOST_AUTO_TEST_SUITE(compatibility_test)

BOOST_AUTO_TEST_CASE(scheme_files_open_whole) {
  // What solve wrote is Chin's algorithm A.
  const Scheme solved = read_scheme(stored("BACAB-1.scheme"));
  BOOST_TEST(to_string(solved) == "V(1/6) T(1/2) V(2/3, 1/72) T(1/2) V(1/6)");
  BOOST_TEST(solved.name == "BACAB-1");
  BOOST_TEST(solved.source == "liestep solve BACAB --order 4");

  // What refine wrote is the triple jump, to 40 digits.
  const Scheme refined = read_scheme(stored("triple-jump.scheme"));
  const ex w = parse_formula("1/(2 - 2^(1/3))");
  const std::vector<ex> weights{w / 2, w, (1 - w) / 2, 1 - 2 * w, (1 - w) / 2, w, w / 2};
  BOOST_TEST_REQUIRE(refined.factors().size() == weights.size());
  for (size_t i = 0; i < weights.size(); ++i) {
    BOOST_TEST(
        rounds_to(refined.factors()[i].at(i % 2 == 0 ? "T" : "V"), to_decimal(weights[i], 40)));
  }
  BOOST_TEST(order_of(refined).value == 4);
}

BOOST_FIXTURE_TEST_CASE(a_claims_file_is_decided_whole, Sandbox) {
  const auto claims = nlohmann::json::parse(
      output("liestep verify '" + stored("stored.claims") + "' --format json"))["claims"];
  std::string verdicts;
  for (const auto& claim : claims) {
    verdicts +=
        claim["label"].get<std::string>() + (claim["holds"].get<bool>() ? "; " : " fails; ");
  }
  BOOST_TEST(verdicts ==
             "beside this file; in decimals; BCH; line 10; leapfrog's frequency; stability; "
             "bracket; Takahashi and Imada fails; three stages; ");
}

// The objective, 3 v^4 - 4 v^3 - 12 v^2 + 40 in the first kick, has the derivative
// 12 v (v - 2) (v + 1). The first shard found the minimum 35 at -1, and the second 8 at 2.
BOOST_FIXTURE_TEST_CASE(shards_merge_whole, Sandbox) {
  const auto merged =
      nlohmann::json::parse(output("liestep merge '" + stored("shard-1.json") + "' '" +
                                   stored("shard-2.json") + "' --format json"));
  BOOST_TEST(merged["starts"] == 2);
  BOOST_TEST(merged["converged"] == 2);
  BOOST_TEST(merged["interrupted"] == false);
  BOOST_TEST_REQUIRE(merged["solutions"].size() == 2);
  for (const auto& [rank, kick, objective] :
       {std::tuple{0, "2.00000", "8.00000"}, {1, "-1.00000", "35.0000"}}) {
    const auto& found = merged["solutions"][rank];
    const Scheme scheme = read_scheme(found["scheme"].get<std::string>());
    BOOST_TEST(rounds_to(scheme.factors().at(0).at("V"), kick));
    BOOST_TEST(rounds_to(parse_formula(found["objective"].get<std::string>()), objective));
    BOOST_TEST(order_of(scheme).value == 2);
  }
}

BOOST_FIXTURE_TEST_CASE(an_old_shard_merges_with_a_new_one, Sandbox) {
  const auto request =
      nlohmann::json::parse(project_file("tests/data/2eb895e/shard-1.json"))["request"];
  output("liestep search BABAB --order 2 --starts 2 --shard 2/2 --format json -o new.json --seed " +
         request["seed"].dump() + " --minimize " + "'" + request["minimize"].get<std::string>() +
         "'");
  BOOST_TEST(has(output("liestep merge '" + stored("shard-1.json") + "' new.json"), "of 2 starts"));
}

BOOST_AUTO_TEST_SUITE_END()
