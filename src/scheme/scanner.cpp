#include "scheme/scanner.hpp"

#include <fmt/format.h>

#include <set>

#include "math/convert.hpp"
#include "math/limits.hpp"
#include "scheme/greek.hpp"

namespace liestep {
namespace {

bool is_layout_command(std::string_view name) {
  static const std::set<std::string_view> names{
      "left",     "right", "big",   "Big",   "bigg",         "Bigg",      "bigl",      "bigr",
      "Bigl",     "Bigr",  "biggl", "biggr", "Biggl",        "Biggr",     "quad",      "qquad",
      "nonumber", "nn",    "rm",    "hat",   "displaystyle", "textstyle", "allowbreak"};
  return names.contains(name);
}

bool is_font_command(std::string_view name) {
  return name == "mathrm" || name == "mathit" || name == "operatorname" || name == "text";
}

}  // namespace

Scanner::Scanner(const Source& source, Span span) : source_(source), span_(span), at_(span.begin) {
  for (; at_ < span_.end; ++at_) {
    if (raw() == '#') {
      while (raw(1) != '\n' && raw(1) != '\0') ++at_;
    }
    latex_ = latex_ || raw() == '{' || (raw() == '\\' && raw(1) != '[');
  }
  at_ = span.begin;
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
    } else if (c == '#') {
      while (raw() != '\n' && raw() != '\0') ++at_;
    } else if (c == '\\' && raw(1) != '\0' &&
               std::string_view(",;:! \\\n").find(raw(1)) != std::string_view::npos) {
      at_ += 2;
    } else if (const std::string_view name = command(); is_layout_command(name)) {
      at_ += name.size() + 1;
      if ((name == "left" || name == "right") && raw() == '.') ++at_;
    } else {
      return c;
    }
  }
}

bool Scanner::accept(std::string_view text) {
  peek();
  if (!rest().starts_with(text)) return false;
  if (is_letter(text.back()) && is_letter(raw(text.size()))) return false;
  at_ += text.size();
  return true;
}

bool Scanner::at_number() { return is_digit(peek()) || (raw() == '.' && is_digit(raw(1))); }

std::string Scanner::digits() {
  std::string text;
  for (; is_digit(raw()); ++at_) text += raw();
  return text;
}

// 0.12345 67890 12: groups of one size, of which the last may be shorter.
std::string Scanner::grouped_digits() {
  std::string text = digits();
  const size_t group = text.size();
  while (group >= 3 && group <= 10 && text.size() % group == 0) {
    const size_t gap = raw() == ' ' ? 1 : rest().starts_with("\\,") ? 2 : 0;
    size_t length = 0;
    while (gap != 0 && is_digit(raw(gap + length))) ++length;
    const char after = raw(gap + length);
    if (length == 0 || length > group || after == '.' || after == '^') break;
    at_ += gap;
    text += digits();
  }
  return text;
}

long Scanner::exponent() {
  const size_t mark = rest().starts_with("*^") ? 2
                      : raw() != '\0' && std::string_view("eEdD").find(raw()) != std::string::npos
                          ? 1
                          : 0;
  const size_t sign = raw(mark) == '-' || raw(mark) == '+' ? 1 : 0;
  if (mark == 0 || !is_digit(raw(mark + sign))) return 0;
  const size_t start = at_;
  const bool negative = raw(mark) == '-';
  at_ += mark + sign;
  const std::string text = digits();
  if (text.size() > 9 || std::stol(text) > limits::digits) {
    source_.refuse(start, fmt::format("a power of ten must be at most {}", limits::digits));
  }
  return negative ? -std::stol(text) : std::stol(text);
}

Number Scanner::number() {
  Number result;
  result.offset = offset();
  std::string text = digits();
  const size_t whole_end = at_;
  if (raw() == '.') {
    ++at_;
    const std::string fraction = grouped_digits();
    result.places = std::ssize(fraction);
    text += fraction;
  }
  if (raw() == '`') {  // Mathematica's mark of precision
    ++at_;
    const std::string precision = digits();
    if (!precision.empty() && precision.size() < 6) result.marked_digits = std::stol(precision);
    while (raw() == '`' || raw() == '.' || is_digit(raw())) ++at_;
  }
  result.places -= exponent();
  result.decimal = at_ != whole_end;
  if (std::ssize(text) > limits::digits) {
    source_.refuse(result.offset,
                   fmt::format("a number may have {} digits at most", limits::digits));
  }
  text.erase(0, text.find_first_not_of('0'));
  result.significant_digits = std::ssize(text);
  Integer mantissa;
  if (!text.empty()) fmpz_set_str(mantissa.get(), text.c_str(), 10);
  result.value = to_numeric(mantissa) * GiNaC::numeric(10).power(-result.places);
  return result;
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
  return !name.empty() && name != "over" && name != "cdot" && name != "times" && name != "approx" &&
         name != "simeq" && name != "sqrt" && !name.ends_with("frac");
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
      stem.resize(1);
      at_ = start + 1;
    }
  }
  const std::string index = subscript(stem.size() == 1);
  if (stem.size() + index.size() > 64) {
    source_.refuse(start, "a name may have 64 characters at most");
  }
  return index.empty() ? stem : stem + "_" + index;
}

}  // namespace liestep
