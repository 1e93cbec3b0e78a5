#include "emit/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "math/algebraic.hpp"
#include "math/convert.hpp"
#include "math/symbols.hpp"
#include "scheme/greek.hpp"
#include "scheme/rounding.hpp"

namespace liestep {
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
  const int digits = language_ == Language::cpp ? digits_ : language_ == Language::python ? 20 : 36;
  const Number number = round_decimal(GiNaC::ex_to<GiNaC::numeric>(near), digits);
  has_rounded_ = has_rounded_ || !value.is_equal(number.value);
  if (language_ != Language::cpp) {
    const std::string text =
        positional(number).size() < 50 ? positional(number) : to_decimal(near, digits);
    if (language_ == Language::c) return "Real(" + text + "L)";
    return language_ == Language::fortran ? text + "_wp" : text;
  }
  std::string text = positional(number);
  for (size_t at = (text.size() - 1) / 64 * 64; at > 0; at -= 64) text.insert(at, "\"\n        \"");
  return "decimal(\"" + text + "\")";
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

std::string Syntax::choice(const std::string& condition, const std::string& yes,
                           const std::string& no) const {
  if (language_ == Language::fortran) return fmt::format("merge({}, {}, {})", yes, no, condition);
  if (language_ == Language::python) return fmt::format("({} if {} else {})", yes, condition, no);
  return fmt::format("({} ? {} : {})", condition, yes, no);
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

bool Syntax::is_reserved(const std::string& name) const {
  constexpr std::string_view c_family =
      " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t "
      "char16_t"
      " char32_t class co_await co_return co_yield compl complex concept const const_cast consteval"
      " constexpr constinit continue decltype default delete do double dynamic_cast else enum errno"
      " explicit export extern false float for friend goto if inline int long main mutable "
      "namespace"
      " new noexcept not not_eq nullptr operator or or_eq private protected public register"
      " reinterpret_cast requires restrict return short signed sizeof static static_assert"
      " static_cast struct switch template this thread_local throw true try typedef typeid typename"
      " union unsigned using virtual void volatile wchar_t while xor xor_eq linux unix assert NULL "
      "EOF"
      " I gamma y0 y1 j0 j1 time clock index round floor ceil exp log pow sqrt sin cos tan abs div"
      " NAN INFINITY HUGE_VAL FILE BUFSIZ stdin stdout stderr exit free rand random remove rename "
      "system ";
  constexpr std::string_view python =
      " False None True and as assert async await break class continue def del elif else except"
      " finally for from global if import in is lambda nonlocal not or pass raise return try while"
      " with yield ";
  if (language_ == Language::fortran) return false;
  return (language_ == Language::python ? python : c_family).find(" " + name + " ") !=
         std::string_view::npos;
}

std::vector<std::string> Syntax::identifiers(const std::vector<ex>& symbols) const {
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const std::string& name : names_of(symbols)) {
    const bool numbered = name.size() > 1 && name.size() < 8 && name[0] >= 'a' &&
                          std::all_of(name.begin() + 1, name.end(), is_digit);
    const bool greek = is_greek(name) && name[0] >= 'a' && name != "lambda";
    std::string chosen = (numbered && name != "h3") || greek ? name : "par_" + name.substr(0, 24);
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

}  // namespace liestep
