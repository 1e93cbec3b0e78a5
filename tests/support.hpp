// What the suites share: running the command, and comparing formulas and numbers.
#pragma once

#include <boost/test/unit_test.hpp>
#include <filesystem>
#include <liestep/liestep.hpp>
#include <nlohmann/json.hpp>

namespace liestep::testing {

/// The address sanitizer reserves terabytes, and so cannot start under `ulimit -v`.
inline bool can_limit_memory(boost::unit_test::test_unit_id /*test*/) {
  return LIESTEP_SANITIZED == 0;
}

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
  nlohmann::json json() const { return nlohmann::json::parse(out); }
};

/// A folder of its own, in which shell commands find this build's liestep.
class Sandbox {
 public:
  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  Outcome run(const std::string& command) const;
  /// The output of a command that must succeed.
  std::string output(const std::string& command) const;
  void write(const std::string& name, const std::string& text) const;
  std::string read(const std::string& name) const;
  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

std::string project_file(const std::string& name);
/// The rows of a file in tests/data.
std::vector<std::vector<std::string>> data_rows(const std::string& name);

boost::test_tools::predicate_result equal(const ex& found, const std::string& expected);
/// Whether a number rounds to the decimal, in all the digits that it has.
boost::test_tools::predicate_result rounds_to(const ex& found, const std::string& decimal);
boost::test_tools::predicate_result rounds_to(double found, const std::string& decimal);
boost::test_tools::predicate_result has(const std::string& text, const std::string& part);

double number(const ex& value);
/// The message of the liestep::error that the action throws, or "no error".
std::string message_of(const std::function<void()>& action);

}  // namespace liestep::testing

using namespace liestep;
using namespace liestep::testing;
