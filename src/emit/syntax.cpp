#include "emit/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formula/greek.hpp"
#include "math/algebraic.hpp"
#include "math/convert.hpp"
#include "math/symbols.hpp"
#include "scheme/rounding.hpp"

namespace liestep::detail {
namespace {

std::string positional(const Number& number) {
  const long places = std::max(0L, number.places);
  std::string digits =
      to_integer(GiNaC::abs(number.value) * GiNaC::numeric(10).power(places)).str();
  digits.insert(0, static_cast<size_t>(std::max(0L, places + 1 - std::ssize(digits))), '0');
  digits.insert(digits.end() - places, '.');
  digits.erase(digits.find_last_not_of('0') + 1);
  return (number.value.is_negative() ? "-" : "") + digits + (digits.back() == '.' ? "0" : "");
}

std::string literal_text(const GiNaC::numeric& value, int digits) {
  const std::string text = positional(round_decimal(value, digits));
  return text.size() < 50 ? text : to_decimal(ex(value), digits);
}

// Whether a long double may round the number onto the middle between two doubles.
bool is_near_a_tie(const GiNaC::numeric& value) {
  using GiNaC::numeric;
  const numeric size = GiNaC::abs(value);
  numeric scaled =
      size * numeric(2).power(53 - size.numer().int_length() + size.denom().int_length());
  if (scaled >= numeric(2).power(53)) scaled /= 2;
  const numeric part = GiNaC::irem(scaled.numer(), scaled.denom()) / scaled.denom();
  return GiNaC::abs(part - numeric(1, 2)) < numeric(1, 1024);
}

// For C and C++: a long double that gives the nearest Real.
std::string long_literal(const GiNaC::numeric& value, int digits, const char* line_break) {
  const std::string text = literal_text(value, digits);
  if (!is_near_a_tie(value)) return text + "L";
  return fmt::format("sizeof(Real(0)) > sizeof(double){1}? {0}L{1}: {0}", text, line_break);
}

// Controls, and the marks that reorder or break a line on the screen, become spaces.
std::string printable(std::string_view text) {
  std::string result;
  for (size_t i = 0; i < text.size(); ++i) {
    const auto byte = [&](size_t k) {
      return i + k < text.size() ? static_cast<unsigned char>(text[i + k]) : 0;
    };
    const bool format_mark =
        byte(0) == 0xE2 && ((byte(1) == 0x80 && byte(2) >= 0xA8 && byte(2) <= 0xAE) ||
                            (byte(1) == 0x81 && byte(2) >= 0xA6 && byte(2) <= 0xA9));
    result += format_mark || byte(0) < 0x20 || byte(0) == 0x7F || byte(0) >= 0xF8 ? ' ' : text[i];
    if (format_mark) i += 2;
  }
  return result;
}

}  // namespace

std::string Syntax::real_number(const ex& value) {
  constexpr long exact_in_float = 1L << 24;
  if (value.info(GiNaC::info_flags::rational)) {
    const auto& ratio = GiNaC::ex_to<GiNaC::numeric>(value);
    if (GiNaC::abs(ratio.numer()) < exact_in_float && ratio.denom() < exact_in_float) {
      const std::array<const char*, 4> forms{"Real({})", "Real({})", "{}.0_wp", "{}.0"};
      const std::string top =
          fmt::format(fmt::runtime(forms[static_cast<size_t>(language_)]), ratio.numer().to_long());
      return ratio.is_integer() ? top : fmt::format("{} / {}", top, ratio.denom().to_long());
    }
  }
  const ex near = value.info(GiNaC::info_flags::rational)
                      ? value
                      : approximate(value, bits_for_digits(digits_ + 40)).real().to_exact();
  constexpr int literal_digits = 40;  // quadruple precision has 34
  const int digits = language_ == Language::cpp      ? digits_
                     : language_ == Language::python ? 25
                                                     : literal_digits;
  const Number number = round_decimal(GiNaC::ex_to<GiNaC::numeric>(near), digits);
  has_rounded_ = has_rounded_ || !value.is_equal(number.value);
  if (language_ == Language::python) return literal_text(number.value, digits);
  if (language_ == Language::fortran) return literal_text(number.value, digits) + "_wp";
  if (language_ == Language::c) {
    return "Real(" + long_literal(number.value, digits, "\n      ") + ")";
  }
  std::string text = positional(number);
  for (size_t at = (text.size() - 1) / 64 * 64; at > 0; at -= 64) text.insert(at, "\"\n        \"");
  // Compilers object to a literal past the range of long double, which may be that of double.
  const GiNaC::numeric range = GiNaC::numeric(10).power(308);
  if (GiNaC::abs(number.value) > range || GiNaC::abs(number.value) * range < 1) {
    return "decimal(\"" + text + "\")";
  }
  return fmt::format("decimal({},\n        \"{}\")",
                     long_literal(number.value, std::min(digits, literal_digits), "\n            "),
                     text);
}

std::string Syntax::number(const ex& value) {
  if (is_real_number(value)) return real_number(value);
  const bool rational = value.info(GiNaC::info_flags::crational);
  const ex near = rational ? value : approximate(value, bits_for_digits(digits_ + 40)).to_exact();
  const std::array<const char*, 4> forms{"Scalar({},\n        {})", "({} + {} * I)",
                                         "cmplx({}, {}, wp)", "complex({}, {})"};
  return fmt::format(fmt::runtime(forms[static_cast<size_t>(language_)]),
                     real_number(near.real_part()), real_number(near.imag_part()));
}

std::string Syntax::element(const std::string& array, size_t index) const {
  return language_ == Language::fortran ? fmt::format("{}({})", array, index + 1)
                                        : fmt::format("{}[{}]", array, index);
}

std::string Syntax::filled_table(const std::string& name) const {
  const std::array<const char*, 4> owners{"", "s->", "s%", "self."};
  return owners[static_cast<size_t>(language_)] + name;
}

std::string Syntax::read_table(const std::string& name) const {
  return language_ == Language::cpp ? "c_." + name : filled_table(name);
}

std::string Syntax::gap_after(size_t place) const {
  if (place % 3 != 2) return " ";
  return language_ == Language::fortran ? " &\n      " : "\n            ";
}

std::string Syntax::call(std::string_view function, const std::string& argument) const {
  if (function == "sign" && language_ == Language::fortran) return "sign(1.0_wp, " + argument + ")";
  if (function == "sign" && language_ != Language::python) {
    return fmt::format("Real({0} < 0 ? -1 : 1)", argument);
  }
  std::string name(function);
  if (language_ == Language::c && name == "abs") name = "fabs";
  if (language_ == Language::python) {
    name = name != "abs" && name[0] == 'a' ? "np.arc" + name.substr(1) : "np." + name;
  }
  return name + "(" + argument + ")";
}

std::string Syntax::root(const std::string& radicand, uint32_t index) {
  if (index == 2) return call("sqrt", radicand);
  const std::string exponent = number(ex(1) / index);
  if (language_ == Language::cpp) return fmt::format("pow(Real({}), Real({}))", radicand, exponent);
  if (language_ == Language::c) return fmt::format("pow({}, {})", radicand, exponent);
  return fmt::format("(({}) ** ({}))", radicand, exponent);
}

std::vector<std::string> Syntax::identifiers(const std::vector<ex>& symbols) const {
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const std::string& name : names_of(symbols)) {
    const bool numbered = name.size() > 1 && name.size() < 8 && name[0] >= 'a' &&
                          std::all_of(name.begin() + 1, name.end(), is_digit);
    const bool greek = is_greek(name) && name[0] >= 'a' && name != "lambda";
    // The code has h3, and to some compilers i386 is a macro.
    std::string chosen =
        (numbered && name != "h3" && name != "i386") || greek ? name : "par_" + name.substr(0, 24);
    while (!taken.insert(lower_case(chosen)).second) chosen += std::to_string(names.size());
    names.push_back(chosen);
  }
  return names;
}

std::vector<std::string> comment_lines(std::string_view text, size_t hanging_indent) {
  constexpr size_t width = 92;
  std::vector<std::string> lines;
  std::string rest = printable(text);
  for (size_t indent = rest.find_first_not_of(' ') + hanging_indent;; rest.insert(0, indent, ' ')) {
    size_t end = rest.size() <= width ? rest.size() : rest.rfind(' ', width);
    if (end < rest.size() ? end <= indent : rest.size() > width) end = width;
    while (end < rest.size() && is_continuation_byte(rest[end])) --end;
    std::string line = rest.substr(0, end);
    line.erase(line.find_last_not_of(' ') + 1);
    // In C a backslash or the trigraph for one would join the next line to the comment.
    if (line.ends_with('\\') || line.ends_with("?/")) line += " .";
    lines.push_back(line);
    rest.erase(0, rest.find_first_not_of(' ', end));
    if (rest.empty()) return lines;
  }
}

}  // namespace liestep::detail
