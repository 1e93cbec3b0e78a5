// Which language a text is in, where each habit that a line shows is a vote; and Fortran's forms.
#include <array>

#include "input/tokens.hpp"

namespace liestep::detail {
namespace {

bool begins_with_any(std::string_view line, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts,
                             [&](std::string_view start) { return line.starts_with(start); });
}

// Whether the mark stands between two digits, as in 1//2 or 1.5d0.
bool has_between_digits(std::string_view line, std::string_view mark) {
  for (size_t i = line.find(mark, 1); i != std::string_view::npos; i = line.find(mark, i + 1)) {
    const size_t next = i + mark.size();
    const bool digit_before = is_digit(line[i - 1]) || line[i - 1] == '.';
    if (digit_before && next < line.size() && is_digit(line[next])) return true;
  }
  return false;
}

std::array<bool, 4> votes_of(std::string_view line) {
  const bool slashes = begins_with_any(line, {"//", "/*", "#define", "#include"});
  if (slashes || line.starts_with('!')) return {slashes, !slashes, false, false};
  line = line.substr(0, line.find('#'));
  const std::string lower = lower_case(line);
  const bool fortran =
      begins_with_any(
          lower, {"real(", "real*", "real (", "real,", "real ::", "double precision", "complex(",
                  "complex*", "data ", "parameter", "integer", "subroutine ", "implicit ",
                  "end select", "end do", "end if", "enddo", "endif", "call "}) ||
      has_part(lower, {"(/", "_dp", "_wp", "._", "0_r", " :: "}) || line.ends_with('&') ||
      has_between_digits(lower, "d") || has_between_digits(lower, "d-") ||
      has_between_digits(lower, "d+");
  const bool declares =
      begins_with_any(line, {"static ", "double ", "float ", "long ", "constexpr ", "template",
                             "inline ", "int ", "auto ", "let "});
  const bool c = (declares && !fortran) || has_part(line, {"};", "std::", "static_cast", "; //"}) ||
                 ((line.starts_with("const ") || has_part(line, {"[0]"})) && line.ends_with(';'));
  const bool python =
      begins_with_any(line, {"def ", "import ", "from ", "elif "}) ||
      has_part(line, {"np.", "numpy.", "self.", "math.", "torch.", "::-1]", "None"});
  const bool julia = begins_with_any(line, {"function ", "using "}) || line == "end" ||
                     has_part(line, {"convert(", "big\"", "Float64", "BigFloat", "[end", "end]",
                                     "vcat(", ".*", "= reverse("}) ||
                     has_between_digits(line, "//");
  return {c, fortran, python, julia};
}

bool is_assignment(std::string_view line) {
  const size_t next = line.find_first_not_of(' ', line.find_first_of(" =("));
  return line.size() > 1 &&
         (is_letter(line[1]) ? has_part(line, {"=", "::"})
                             : next < line.size() && is_one_of(line[next], "=("));
}

}  // namespace

void free_the_form(Source& source, Span span) {
  std::vector<Span> comments;
  std::vector<size_t> marks;
  for (size_t begin = span.begin; begin < span.end;) {
    const Span whole{begin, std::min(source.text().find('\n', begin), span.end)};
    const std::string_view line = source.view(whole);
    const size_t first = line.find_first_not_of(' ');
    if (first == 0 && is_one_of(line[0], "cC*") && !is_assignment(line)) {
      comments.push_back(whole);
    } else if (first == 5 && begin > span.begin && !is_letter(line[5]) && line[5] != '!') {
      marks.push_back(begin + first);
    } else if (line.find_first_not_of("0123456789 ") < 6 && !is_one_of(line[first], "!#\t")) {
      return;
    }
    begin = whole.end + 1;
  }
  // In the free form the line before ends in &, and these characters are data.
  const auto follows_ampersand = [&](size_t mark) {
    const Span earlier = source.trimmed({span.begin, mark});
    return source.view(earlier).ends_with('&');
  };
  if (std::ranges::any_of(marks, follows_ampersand)) return;
  for (const Span comment : comments) source.blank(comment);
  for (const size_t mark : marks) source.replace(mark, '&');
}

Dialect dialect_of(const Source& source) {
  const size_t dot = source.origin().rfind('.');
  const std::string ending =
      dot == std::string::npos ? "" : lower_case(source.origin().substr(dot + 1));
  if (is_one_of(ending, {"c", "h", "cc", "cpp", "cxx", "hh", "hpp", "cu", "rs", "java"})) {
    return Dialect::c;
  }
  if (is_one_of(ending, {"f", "for", "f77", "f90", "f95", "f03", "f08"})) return Dialect::fortran;
  if (is_one_of(ending, {"py", "pyx"})) return Dialect::python;
  if (ending == "jl" || ending == "m") return ending == "jl" ? Dialect::julia : Dialect::unknown;
  std::array<size_t, 5> votes{};
  for (const Span line : source.lines()) {
    const std::array<bool, 4> own = votes_of(source.view(source.trimmed(line)));
    for (size_t i = 0; i < own.size(); ++i) votes[i + 1] += own[i] ? 1 : 0;
  }
  return static_cast<Dialect>(std::ranges::max_element(votes) - votes.begin());
}

}  // namespace liestep::detail
