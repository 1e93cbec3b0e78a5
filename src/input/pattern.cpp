#include "input/pattern.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <map>

#include "base/limits.hpp"
#include "formula/source.hpp"

namespace liestep::detail {
namespace {

using Names = std::vector<std::string>;

class PatternReader {
 public:
  PatternReader(std::string_view text, Names names) : text_(text), names_(std::move(names)) {}

  /// With every count written out; empty if it is no pattern in these names.
  Names read() {
    const Names all = sequence(0);
    return failed_ || !text_.empty() ? Names() : all;
  }

 private:
  bool accept(std::string_view start) {
    text_.remove_prefix(std::min(text_.find_first_not_of(' '), text_.size()));
    if (!text_.starts_with(start)) return false;
    text_.remove_prefix(start.size());
    return true;
  }

  Names item(int depth) {
    if (depth < limits::nesting && accept("(")) {
      Names inner = sequence(depth + 1);
      failed_ = failed_ || inner.empty() || !accept(")");
      return inner;
    }
    std::string longest;
    accept("");
    for (const std::string& name : names_) {
      if (text_.starts_with(name) && name.size() > longest.size()) longest = name;
    }
    return accept(longest) && !longest.empty() ? Names{longest} : Names();
  }

  size_t count() {
    if (!accept("^")) return 1;
    const bool braced = accept("{");
    size_t times = 0;
    const auto [end, problem] = std::from_chars(text_.data(), text_.data() + text_.size(), times);
    text_.remove_prefix(static_cast<size_t>(end - text_.data()));
    if (problem == std::errc::result_out_of_range) times = limits::stages + 1;
    failed_ = failed_ || times == 0 || (braced && !accept("}"));
    return std::min(times, limits::stages + 1);
  }

  Names sequence(int depth) {
    Names all;
    for (Names next = item(depth); !next.empty() && !failed_; next = item(depth)) {
      const size_t times = count();
      if (all.size() + times * next.size() > limits::stages) {
        throw limit_error(fmt::format("a scheme may have {} stages at most", limits::stages));
      }
      for (size_t k = 0; k < times; ++k) all.insert(all.end(), next.begin(), next.end());
    }
    return all;
  }

  std::string_view text_;
  Names names_;
  bool failed_ = false;
};

// A pattern that reads the same backwards gives a symmetric family.
std::string with_symbols(const Names& pattern, bool of_operators) {
  const bool symmetric = std::equal(pattern.begin(), pattern.end(), pattern.rbegin());
  std::map<std::string, int> used;
  const auto next = [&](const std::string& stem) {
    return fmt::format("{}{}{}", stem, is_digit(stem.back()) ? "_" : "", ++used[stem]);
  };
  Names weights;
  Names factors;
  for (size_t i = 0; i < pattern.size(); ++i) {
    const std::string& name = pattern[i];
    std::string head = name;
    std::string stem = lower_case(name);
    if (!of_operators) {
      head = name == "A" ? "T" : name == "S" ? "S" : name != "M" ? "V" : i % 2 == 0 ? "M" : "M*";
      stem = name == "A" ? "t" : name == "S" ? "w" : name != "M" ? "v" : "a";
    }
    if (symmetric && 2 * i >= pattern.size()) {
      weights.push_back(std::string(weights[pattern.size() - 1 - i]));
    } else {
      weights.push_back(next(stem));
      if (!of_operators && name == "C") weights.back() += ", " + next("u");
    }
    factors.push_back(head + "(" + weights.back() + ")");
  }
  return fmt::format("{}", fmt::join(factors, " "));
}

}  // namespace

bool is_plain_pattern(std::string_view text) {
  return !text.empty() && text.find_first_not_of("ABC") == std::string_view::npos;
}

bool is_pattern(std::string_view text) {
  return is_plain_pattern(text) || (has_part(text, {"^"}) && pattern_product(text).has_value());
}

std::optional<std::string> pattern_product(std::string_view text, const Names& operators) {
  if (operators.size() > 2) {
    const Names own = PatternReader(text, operators).read();
    if (!own.empty()) return with_symbols(own, /*of_operators=*/true);
    if (is_plain_pattern(text)) {
      throw input_error(
          fmt::format("with these operators a pattern is made of {}", fmt::join(operators, ", ")));
    }
  }
  for (const Names& letters : {Names{"A", "B", "C"}, Names{"S"}, Names{"M"}}) {
    const Names pattern = PatternReader(text, letters).read();
    // In an odd number of M's the middle one has no adjoint to face it.
    if (!pattern.empty() && letters[0] == "M" && pattern.size() % 2 == 1) {
      throw input_error("M and M* come in pairs, so a pattern of M needs an even count");
    }
    if (!pattern.empty()) return with_symbols(pattern, /*of_operators=*/false);
  }
  return {};
}

}  // namespace liestep::detail
