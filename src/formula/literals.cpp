// The Scanner's numbers, as papers and programs write them.
#include <fmt/format.h>

#include "base/limits.hpp"
#include "formula/scanner.hpp"
#include "math/convert.hpp"

namespace liestep::detail {
namespace {

size_t digit_run(std::string_view text) {
  return std::min(text.find_first_not_of("0123456789"), text.size());
}

size_t gap_length(std::string_view text) {
  if (text.starts_with(' ') || text.starts_with('~')) return 1;
  return text.starts_with("\\,") || text.starts_with("\\;") || text.starts_with("\\ ") ? 2 : 0;
}

}  // namespace

size_t grouped_length(std::string_view text, size_t shortest) {
  const size_t group = digit_run(text);
  size_t end = group;
  for (size_t last = group; group >= 3 && group <= 10 && last == group;) {
    const size_t gap = gap_length(text.substr(end));
    last = digit_run(text.substr(end + gap));
    const std::string_view after = text.substr(end + gap + last);
    const bool own_number =
        after.starts_with('^') || (after.starts_with('.') && dots_length(after) == 0);
    if (gap == 0 || last < shortest || last > group || own_number) break;
    end += gap + last;
  }
  return end;
}

size_t dots_length(std::string_view text) {
  for (const std::string_view dots : {"...", "…", "⋯", "···", "\\ldots", "\\cdots", "\\dots"}) {
    if (text.starts_with(dots)) return dots.size();
  }
  return 0;
}

bool Scanner::at_number() { return is_digit(peek()) || (raw() == '.' && is_digit(raw(1))); }

std::string Scanner::digits() {
  std::string text;
  for (; is_digit(raw()); ++at_) text += raw();
  return text;
}

// The further digits of 0.123_456 or 0.123'456. Fortran's 0.5_8 has a kind instead.
std::string Scanner::separated_digits() {
  std::string text;
  while ((raw() == '_' || raw() == '\'') && is_digit(raw(1)) && is_digit(source_.text()[at_ - 1])) {
    const std::string_view next = rest().substr(1, digit_run(rest().substr(1)));
    if (raw() == '_' && text.empty() && is_one_of(next, {"4", "8", "10", "16"})) break;
    ++at_;
    text += digits();
  }
  return text;
}

long Scanner::exponent() {
  const size_t mark = rest().starts_with("*^") ? 2 : is_one_of(raw(), "eEdD") ? 1 : 0;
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

Number Scanner::number(bool thousands) {
  Number result;
  result.offset = offset();
  std::string text = digits();
  thousands = thousands && !text.empty() && text.size() <= 3;
  while (thousands && rest().starts_with("\\,") && digit_run(rest().substr(2)) == 3) {
    at_ += 2;
    text += digits();
  }
  if (!latex_) text += separated_digits();
  const size_t whole_end = at_;
  if (raw() == '.' && dots_length(rest()) == 0) {
    const size_t whole = text.size();
    ++at_;
    for (const size_t end = at_ + grouped_length(rest()); at_ < end; ++at_) {
      if (is_digit(raw())) text += raw();
    }
    text += separated_digits();
    result.places = static_cast<long>(text.size() - whole);
    const size_t gap = gap_length(rest());
    const size_t dots = dots_length(rest().substr(gap));
    result.truncated = dots != 0;
    if (result.truncated) at_ += gap + dots;
  }
  if (raw() == '`') {  // Mathematica's mark of precision
    ++at_;
    const std::string precision = digits();
    if (!precision.empty() && precision.size() < 6) result.marked_digits = std::stol(precision);
    while (raw() == '`' || raw() == '.' || is_digit(raw())) ++at_;
  }
  result.places -= exponent();
  result.decimal = at_ != whole_end;
  if (!latex_ && raw() == '_' && is_name_character(raw(1))) {  // Fortran's kind
    while (is_name_character(raw())) ++at_;
  }
  const long written = std::ssize(text);
  text.erase(0, text.find_first_not_of('0'));
  if (std::max(std::ssize(text), written - std::ssize(text)) > limits::digits) {
    source_.refuse(result.offset,
                   fmt::format("a number may have {} digits at most", limits::digits));
  }
  result.significant_digits = std::ssize(text);
  Integer mantissa;
  if (!text.empty()) fmpz_set_str(mantissa.get(), text.c_str(), 10);
  result.value = to_numeric(mantissa) * GiNaC::numeric(10).power(-result.places);
  return result;
}

std::string_view Scanner::attached() const {
  size_t length = 0;
  while (is_name_character(raw(length))) ++length;
  return rest().substr(0, length);
}

}  // namespace liestep::detail
