#include "hmc/bracket_name.hpp"

#include <fmt/format.h>

#include <set>

#include "base/limits.hpp"

namespace liestep::detail {
namespace {

// The length of the potential's name that the text begins with; 0 if there is none.
size_t potential_length(std::string_view text) {
  if (text.empty() || !is_one_of(text[0], "VSvs")) return 0;
  const size_t first = text.substr(1).starts_with("_{")  ? 3
                       : text.substr(1).starts_with('_') ? 2
                                                         : 1;
  const size_t end = std::min(text.find_first_not_of("0123456789", first), text.size());
  if (end <= first) return 1;
  if (first < 3) return end;
  return text.substr(end).starts_with('}') ? end + 1 : 1;
}

bool is_kinetic(std::string_view text) { return text.starts_with('T') || text.starts_with('t'); }
bool has_prefix(std::string_view text) { return text.starts_with("e_") || text.starts_with("E_"); }

size_t operator_length(std::string_view text) {
  return is_kinetic(text) ? 1 : potential_length(text);
}

Combination bracket_of_sums(const Combination& a, const Combination& b) {
  Combination sum;
  for (const auto& [left, x] : a) {
    for (const auto& [right, y] : b) {
      for (const auto& [letters, z] : commute(left, right)) sum[letters] += x * y * z;
    }
  }
  std::erase_if(sum, [](const auto& term) { return term.second == 0; });
  return sum;
}

class BracketParser {
 public:
  BracketParser(const Source& source, Span name,
                const std::function<char(const std::string&)>& letter)
      : source_(source), rest_(name), letter_(letter) {}

  Combination whole() {
    const bool is_word = !rest().starts_with('{') && !rest().starts_with('[');
    if (has_prefix(rest())) rest_.begin += 2;
    Combination found = is_word ? word() : operand(0);
    if (!rest().empty()) source_.fail(rest_.begin, "the bracket ends before this");
    return found;
  }

 private:
  std::string_view rest() {
    rest_ = source_.trimmed(rest_);
    return source_.view(rest_);
  }

  void expect(char c) {
    if (!rest().starts_with(c)) {
      source_.fail(rest_.begin, fmt::format("the bracket needs '{}' here", c));
    }
    ++rest_.begin;
  }

  Combination one_operator(bool stands_alone) {
    const std::string_view text = rest();
    const size_t length = operator_length(text);
    if (length == 0 || (stands_alone && length < text.size() && is_name_character(text[length]))) {
      source_.fail(rest_.begin,
                   "a bracket is made of T and the potential V or S; name several V1, V2, ...");
    }
    if (++letters_ > limits::sampled_degree) refuse_length();
    const auto letter = [&] { return letter_(potential_name(text.substr(0, length))); };
    const char found = is_kinetic(text) ? 'T' : source_.at(rest_.begin, letter);
    rest_.begin += length;
    return {{std::string(1, found), 1}};
  }

  Combination word() {
    const Combination first = one_operator(/*stands_alone=*/false);
    return rest().empty() ? first : bracket_of_sums(first, word());
  }

  Combination operand(int depth) {
    if (!rest().starts_with('{') && !rest().starts_with('[')) {
      return one_operator(/*stands_alone=*/true);
    }
    if (depth == limits::sampled_degree) refuse_length();
    const char close = rest()[0] == '{' ? '}' : ']';
    ++rest_.begin;
    const Combination left = operand(depth + 1);
    expect(rest().starts_with(';') ? ';' : ',');
    const Combination right = operand(depth + 1);
    expect(close);
    return bracket_of_sums(left, right);
  }

  [[noreturn]] void refuse_length() const {
    source_.refuse(rest_.begin, fmt::format("a sampled bracket may have {} operators at most",
                                            limits::sampled_degree));
  }

  const Source& source_;
  Span rest_;
  const std::function<char(const std::string&)>& letter_;
  int letters_ = 0;
};

}  // namespace

std::string potential_name(std::string_view written) {
  if (written.empty() || potential_length(written) != written.size()) return std::string(written);
  std::string name = "V";
  std::ranges::copy_if(written, std::back_inserter(name), is_digit);
  return name;
}

bool looks_like_bracket(std::string_view text) {
  if (text.starts_with('{') || (text.starts_with('[') && has_part(text, {","}))) return true;
  if (has_prefix(text)) text.remove_prefix(2);
  int letters = 0;
  for (; operator_length(text) > 0; ++letters) text.remove_prefix(operator_length(text));
  return text.empty() && letters >= 3;
}

Combination parse_bracket(const Source& source, Span name,
                          const std::function<char(const std::string&)>& letter) {
  return BracketParser(source, name, letter).whole();
}

std::vector<std::string> potentials_in(const std::vector<std::string>& names) {
  std::set<std::pair<size_t, std::string>> found;
  for (const std::string& name : names) {
    const Source source(name, "");
    parse_bracket(source, source.all(), [&](const std::string& potential) {
      found.emplace(potential.size(), potential);
      return 'V';
    });
  }
  std::vector<std::string> potentials;
  potentials.reserve(found.size());
  for (const auto& entry : found) potentials.push_back(entry.second);
  return potentials;
}

}  // namespace liestep::detail
