#include "support.hpp"

#include <sys/wait.h>

#include <boost/algorithm/string/split.hpp>
#include <fstream>

#include "math/convert.hpp"

using namespace liestep::detail;

namespace liestep::testing {
namespace {

std::string contents(const std::filesystem::path& path) {
  std::ifstream in(path, std::ios::binary);
  BOOST_TEST_REQUIRE(in.is_open(), "cannot read " << path);
  return {std::istreambuf_iterator<char>(in), {}};
}

}  // namespace

Sandbox::Sandbox() {
  std::string name = std::filesystem::temp_directory_path() / "liestep-test-XXXXXX";
  BOOST_TEST_REQUIRE(mkdtemp(name.data()) != nullptr);
  path_ = name;
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

Outcome Sandbox::run(const std::string& command) const {
  write(".command", "set -o pipefail\nPATH='" LIESTEP_BUILD "':$PATH\n" + command);
  const int status = std::system(
      ("cd '" + path_.string() + "' && bash .command > .out 2> .err < /dev/null").c_str());
  return {WEXITSTATUS(status), read(".out"), read(".err")};
}

std::string Sandbox::output(const std::string& command) const {
  const Outcome outcome = run(command);
  BOOST_TEST_REQUIRE(outcome.status == 0, command << "\n" << outcome.out << outcome.err);
  return outcome.out;
}

void Sandbox::write(const std::string& name, const std::string& text) const {
  std::ofstream(path_ / name, std::ios::binary) << text;
}
std::string Sandbox::read(const std::string& name) const { return contents(path_ / name); }
std::string project_file(const std::string& name) { return contents(LIESTEP_ROOT "/" + name); }

std::vector<std::vector<std::string>> data_rows(const std::string& name) {
  std::vector<std::vector<std::string>> rows;
  std::istringstream lines(project_file("tests/data/" + name));
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with('#')) {
      boost::split(rows.emplace_back(), line, [](char c) { return c == '\t'; });
    }
  }
  return rows;
}

boost::test_tools::predicate_result equal(const ex& found, const std::string& expected) {
  boost::test_tools::predicate_result result(vanishes(found - parse_formula(expected)));
  if (!result) result.message() << to_string(found) << " is not " << expected;
  return result;
}

boost::test_tools::predicate_result rounds_to(const ex& found, const std::string& decimal) {
  const std::string mantissa = decimal.substr(0, decimal.find('e'));
  const std::string digits = mantissa.substr(mantissa.find_first_of("123456789"));
  const std::string rounded =
      to_decimal(found, static_cast<int>(digits.size() - std::ranges::count(digits, '.')));
  boost::test_tools::predicate_result result(
      parse_formula(rounded).is_equal(parse_formula(decimal)));
  result.message() << rounded << " against " << decimal;
  return result;
}

boost::test_tools::predicate_result rounds_to(double found, const std::string& decimal) {
  return rounds_to(ex(exactly(found)), decimal);
}

boost::test_tools::predicate_result has(const std::string& text, const std::string& part) {
  boost::test_tools::predicate_result result(text.find(part) != std::string::npos);
  result.message() << "looked for '" << part << "' in:\n" << text.substr(0, 3000);
  return result;
}

double number(const ex& value) { return std::stod(to_decimal(value, 17)); }

std::string message_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const error& problem) {
    return problem.what();
  }
  return "no error";
}

}  // namespace liestep::testing

int main(int count, char** words) {
  liestep::set_wording(liestep::Wording::command);  // so that one test can serve both
  return boost::unit_test::unit_test_main([] { return true; }, count, words);
}
