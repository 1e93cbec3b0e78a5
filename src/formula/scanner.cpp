#include "formula/scanner.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "base/limits.hpp"
#include "formula/greek.hpp"

namespace liestep::detail {
namespace {

using std::string_view_literals::operator""sv;

bool is_layout_command(std::string_view name) {
  static const std::set<std::string_view> names{
      "left",         "right",     "big",         "Big",        "bigg",       "Bigg",
      "bigl",         "bigr",      "Bigl",        "Bigr",       "biggl",      "biggr",
      "Biggl",        "Biggr",     "quad",        "qquad",      "nonumber",   "notag",
      "nn",           "rm",        "bf",          "it",         "cal",        "hat",
      "widehat",      "mathcal",   "mathbf",      "mathsf",     "boldsymbol", "bm",
      "displaystyle", "textstyle", "scriptstyle", "allowbreak", "thinspace",  "enspace"};
  return names.contains(name);
}

// These are layout together with their argument.
bool is_mark_command(std::string_view name) {
  return is_one_of(name, {"label", "tag", "begin", "end", "phantom", "hphantom", "hspace"});
}

bool is_font_command(std::string_view name) {
  return name == "mathrm" || name == "mathit" || name == "operatorname" || name == "text";
}

}  // namespace

Scanner::Scanner(const Source& source, Span span) : source_(source), span_(span), at_(span.begin) {
  for (std::string_view text = rest(); !text.empty() && !latex_;) {
    const std::string_view line = text.substr(0, text.find('\n'));
    const std::string_view content = line.substr(0, comment_start(line));
    for (size_t i = 0; i < content.size(); ++i) {
      const bool command = content[i] == '\\' && !content.substr(i).starts_with("\\[");
      latex_ = latex_ || content[i] == '{' || command;
    }
    text.remove_prefix(std::min(text.size(), line.size() + 1));
  }
}

std::string_view Scanner::command() const {
  if (raw() != '\\') return {};
  size_t length = 0;
  while (is_letter(raw(length + 1))) ++length;
  return rest().substr(1, length);
}

char Scanner::peek() {
  for (;;) {
    const char c = raw();
    if (is_space(c) || (latex_ && (c == '~' || c == '&' || c == '$'))) {
      ++at_;
    } else if (c == '#' && !slots) {
      while (raw() != '\n' && raw() != '\0') ++at_;
    } else if ((c == '\\' && is_one_of(raw(1), ",;:! \\\n")) || rest().starts_with("\xCC\x82")) {
      at_ += 2;  // a space, or a hat on the last letter
    } else if (c != '\\' || !skip_layout()) {
      return c;
    }
  }
}

bool Scanner::skip_layout() {
  const std::string_view name = command();
  if (is_mark_command(name) && raw(name.size() + 1) == '{') {
    const size_t length = after_brackets(rest().substr(0, 1000), name.size() + 1);
    if (length != std::string_view::npos) at_ += length;
    return length != std::string_view::npos;
  }
  if (!is_layout_command(name)) return false;
  at_ += name.size() + 1;
  if ((name == "left" || name == "right") && raw() == '.') ++at_;
  return true;
}

bool Scanner::accept_dots() {
  peek();
  const size_t length = dots_length(rest());
  at_ += length;
  return length != 0;
}

bool Scanner::accept(std::string_view text) {
  peek();
  if (!rest().starts_with(text)) return false;
  if (is_letter(text.back()) && is_letter(raw(text.size()))) return false;
  at_ += text.size();
  return true;
}

std::optional<long> Scanner::superscript() {
  constexpr std::array<std::string_view, 10> marks{"⁰", "¹", "²", "³", "⁴",
                                                   "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::optional<long> value;
  for (size_t digit = 0; digit < marks.size() && value.value_or(0) <= limits::exponent;) {
    if (rest().starts_with(marks[digit])) {
      at_ += marks[digit].size();
      value = 10 * value.value_or(0) + static_cast<long>(digit);
      digit = 0;
    } else {
      ++digit;
    }
  }
  return value;
}

// The name and the length of α, \alpha or \[Alpha]; no name if there is none.
std::pair<std::string, size_t> Scanner::greek_letter() const {
  for (const auto& [letter, name] : {std::pair{"ϵ"sv, "epsilon"},
                                     {"Δ", "Delta"},
                                     {"∆", "Delta"},
                                     {"ħ", "hbar"},
                                     {"ℏ", "hbar"}}) {
    if (rest().starts_with(letter)) return {name, letter.size()};
  }
  if (command() == "hbar") return {"hbar", 5};
  const auto first = static_cast<unsigned char>(raw());
  if (first == 0xCE || first == 0xCF) {
    const size_t code = (first & 0x1FU) << 6 | (static_cast<unsigned char>(raw(1)) & 0x3FU);
    if (code < 0x3B1 || code >= 0x3B1 + greek_letters.size()) return {};
    return {std::string(greek_letters[code - 0x3B1]), 2};
  }
  const size_t close = rest().substr(0, 16).find(']');
  if (rest().starts_with("\\[") && close != std::string_view::npos) {
    const std::string name = lower_case(rest().substr(2, close - 2));
    return {is_greek(name) ? name : "", close + 1};
  }
  const std::string_view name = command();
  const std::string_view plain = name.starts_with("var") ? name.substr(3) : name;
  return {is_greek(plain) ? std::string(plain) : "", name.size() + 1};
}

bool Scanner::at_name() {
  if (is_letter(peek()) || !greek_letter().first.empty()) return true;
  const std::string_view name = command();
  return !name.empty() && !name.ends_with("frac") && dots_length(rest()) == 0 &&
         !is_one_of(name, {"over", "cdot", "times", "approx", "simeq", "equiv", "sqrt"});
}

std::string Scanner::subscript(bool one_letter_stem) {
  std::string text;
  while (rest().starts_with("\xE2\x82") && static_cast<unsigned char>(raw(2)) <= 0x89) {  // ₀ to ₉
    text += static_cast<char>('0' + (static_cast<unsigned char>(raw(2)) & 0x0F));
    at_ += 3;
  }
  if (!text.empty() || raw() != '_') return text;
  ++at_;
  if (raw() != '{') {
    if (is_digit(raw()) && latex_) return digits();
    for (; is_name_character(raw()); ++at_) text += raw();
    if (text.empty()) fail("a subscript is missing");
    if (latex_ && one_letter_stem && text.find('_') != std::string::npos) {  // as in p_ip_j
      at_ -= text.size() - 1;
      text.resize(1);
    }
    return text;
  }
  const size_t open = at_;
  int depth = 0;
  do {
    const char c = peek();
    if (c == '{' || c == '}') depth += c == '{' ? 1 : -1;
    if (is_letter(c) || is_digit(c)) text += c;
    if (is_font_command(command())) {
      at_ += command().size();
    } else if (!is_name_character(c) && c != '{' && c != '}') {
      source_.fail(open, "a subscript may hold only letters and digits, up to its '}'");
    }
    ++at_;
  } while (depth > 0);
  if (text.empty()) source_.fail(open, "a subscript is missing");
  return text;
}

// In t^2_0 the subscript is read ahead, and then stands as spaces.
std::string Scanner::subscript_after_power(bool one_letter_stem) {
  if (raw() != '^') return "";
  const size_t length = raw(1) == '{' ? after_brackets(rest().substr(0, 64), 1) : 2;
  if (length == std::string_view::npos || raw(length) != '_') return "";
  if (length == 2 && !is_digit(raw(1))) return "";
  const size_t power = std::exchange(at_, at_ + length);
  std::string text = subscript(one_letter_stem);
  taken_ = {power + length, std::exchange(at_, power)};
  return text;
}

std::string Scanner::increment() {
  const size_t start = at_;
  peek();
  const auto [letter, length] = greek_letter();
  if (letter == "tau") {
    at_ += length;
    return letter;
  }
  if (raw() == 't' && (!is_name_character(raw(1)) || is_one_of(raw(1), "TV"))) {
    ++at_;
    return "t";
  }
  at_ = start;
  return "";
}

std::string Scanner::name(const std::function<bool(const std::string&)>& is_known) {
  const size_t start = offset();
  auto [stem, length] = greek_letter();
  if (!stem.empty()) {
    at_ += length;
    if (!latex_) stem += digits();
  } else if (is_font_command(command())) {
    at_ += command().size() + 1;
    const bool braced = accept("{");
    for (peek(); is_letter(raw()) || (braced && !stem.empty() && is_digit(raw())); ++at_) {
      stem += raw();
    }
    if (stem.empty() || (braced && !accept("}"))) source_.fail(start, "a name is expected here");
    if (stem == "i") stem = "I";
  } else if (raw() == '\\') {
    stem = command();
    at_ += stem.size() + 1;
    if (!is_known(stem)) source_.fail(start, fmt::format("unknown LaTeX command \\{}", stem));
  } else {
    for (; is_letter(raw()) || is_digit(raw()); ++at_) stem += raw();
    const bool numbered = stem.find_first_not_of("0123456789", 1) == std::string::npos;
    if (latex_ && !numbered && !is_greek(stem) && !is_known(stem)) {
      stem.resize(stem.starts_with("dt") && is_known("dt") ? 2 : 1);
      at_ = start + stem.size();
    }
  }
  taken_ = at_ < taken_.begin && raw() == '^' ? Span() : taken_;  // it may be read once more
  std::string index = subscript(stem.size() == 1);
  if (index.empty()) index = subscript_after_power(stem.size() == 1);
  if (stem.size() + index.size() > 64) {
    source_.refuse(start, "a name may have 64 characters at most");
  }
  return index.empty() ? stem : stem + "_" + index;
}

}  // namespace liestep::detail
