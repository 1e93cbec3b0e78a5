#include "base/wording.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <utility>

#include "liestep/wording.hpp"

namespace liestep::detail {
namespace {

std::atomic<Wording> present_wording = Wording::library;

// Any other field is called as its flag is, with underscores.
constexpr std::array<std::pair<std::string_view, std::string_view>, 6> renamed_fields{
    {{"bound", "bounds"},
     {"expect-order", "expected_order"},
     {"for", "unknowns"},
     {"lang", "language"},
     {"out", "save"},
     {"quantity", "quantities"}}};

// Those that a sentence may name without quotes, as in "refine --order 4 polishes the table".
constexpr std::array<std::string_view, 4> unquoted_commands{"check", "refine", "search", "solve"};

std::string field_of(std::string_view flag) {
  for (const auto& [name, field] : renamed_fields) {
    if (name == flag) return std::string(field);
  }
  std::string field(flag);
  std::ranges::replace(field, '-', '_');
  return field;
}

std::string_view take_word(std::string_view& text) {
  const std::string_view word =
      text.substr(0, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz-"));
  text.remove_prefix(word.size());
  return word;
}

std::string call_of(std::string_view command, std::string_view rest) {
  return std::string(command) + (rest.starts_with(" --") ? "() with" : "()");
}

}  // namespace

std::string in_callers_words(std::string_view text) {
  if (present_wording == Wording::command) return std::string(text);
  constexpr std::string_view opening = "'liestep ";
  std::string result;
  bool in_quotes = false;
  while (!text.empty()) {
    if (text.starts_with(opening)) {
      text.remove_prefix(opening.size());
      const std::string_view command = take_word(text);
      result += call_of(command, text);
      in_quotes = true;
      continue;
    }
    const std::string_view word = take_word(text);
    if (word.empty()) {
      if (text[0] != '\'' || !std::exchange(in_quotes, false)) result += text[0];
      text.remove_prefix(1);
    } else if (word.size() > 2 && word.starts_with("--")) {
      result += '`' + field_of(word.substr(2)) + '`';
    } else if (text.starts_with(" --") && std::ranges::count(unquoted_commands, word) != 0) {
      result += call_of(word, text);
    } else {
      result += word;
    }
  }
  return result;
}

}  // namespace liestep::detail

namespace liestep {

using namespace detail;

Wording set_wording(Wording wording) { return present_wording.exchange(wording); }

}  // namespace liestep
