#include "input/cells.hpp"

#include <algorithm>

#include "formula/aliases.hpp"
#include "formula/functions.hpp"
#include "formula/greek.hpp"
#include "formula/scanner.hpp"

namespace liestep::detail {
namespace {

// The places of the characters that stand outside quotes and brackets.
std::vector<size_t> exposed(std::string_view line, std::string_view characters) {
  std::vector<size_t> places;
  bool quoted = false;
  int depth = 0;
  for (size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '"') quoted = !quoted;
    if (line[i] == '(') ++depth;
    if (line[i] == ')' && depth > 0) --depth;
    const bool spacing = i > 0 && line[i - 1] == '\\';  // LaTeX's \, and \;
    if (!quoted && !spacing && depth == 0 && characters.find(line[i]) != std::string_view::npos) {
      places.push_back(i);
    }
  }
  return places;
}

Span unquoted(std::string_view line, Span cell) {
  const auto trim = [&] {
    while (!cell.empty() && is_space(line[cell.begin])) ++cell.begin;
    while (!cell.empty() && is_space(line[cell.end - 1])) --cell.end;
  };
  trim();
  if (cell.end - cell.begin >= 2 && line[cell.begin] == '"' && line[cell.end - 1] == '"') {
    cell = {cell.begin + 1, cell.end - 1};
    trim();
  }
  return cell;
}

// A word joins those before it if their number's digits go on into it.
std::vector<Span> joined_groups(std::string_view line, const std::vector<Span>& words,
                                size_t shortest) {
  std::vector<Span> cells;
  size_t reach = 0;
  for (const Span word : words) {
    const size_t after = std::min(reach, word.end);
    if (word.begin < reach &&
        (after == word.end || is_one_of(line[after], "eEdD*.…") || reach > word.end)) {
      cells.back().end = word.end;
      continue;
    }
    cells.push_back(word);
    const size_t point =
        line.substr(word.begin, word.end - word.begin).find_last_not_of("0123456789");
    const size_t digits = word.begin + point + 1;
    const bool decimal = point != std::string_view::npos && is_one_of(line[digits - 1], ".,");
    reach = decimal ? digits + grouped_length(line.substr(digits), shortest) : 0;
  }
  return cells;
}

// The names in a cell that no formula of numbers has, and how many of their letters there are.
size_t foreign_letters(const Sheet& sheet, std::string_view cell) {
  size_t letters = 0;
  for (size_t i = 0; i < cell.size();) {
    const size_t begin = i;
    const bool number = is_digit(cell[i]) || cell[i] == '.';
    while (i < cell.size() &&
           (number ? is_digit(cell[i]) || cell[i] == '.' : is_name_character(cell[i]))) {
      ++i;
    }
    if (number && i < cell.size() && is_one_of(cell[i], "eEdDfLj_")) {  // its exponent or suffix
      while (i < cell.size() && is_name_character(cell[i])) ++i;
    }
    if (i == begin) ++i;
    // Other scripts' letters, but not Greek ones or the signs of mathematics.
    const auto lead = static_cast<unsigned char>(cell[begin]);
    if (lead >= 0xC4 && lead != 0xCE && lead != 0xCF && lead != 0xE2) letters += 2;
    if (!is_letter(cell[begin])) continue;
    std::string name(cell.substr(begin, i - begin));
    if (name.ends_with('_') && cell.substr(i).starts_with('{')) {
      const size_t close = std::min(cell.find('}', i), cell.size() - 1);
      name += cell.substr(i + 1, close - i - 1);
      i = close + 1;
    }
    const bool command =
        begin > 0 && cell[begin - 1] == '\\' && !is_greek(name.substr(0, name.find('_')));
    const bool unit =
        is_one_of(name, {"i", "im", "I", "pi", "Pi"}) && (name.size() < cell.size() || name != "i");
    if (!command && !unit && !is_builtin_function(name) && !is_function_alias(name) &&
        !is_library_name(name) && !sheet.constants.contains(constant_key(name)) &&
        !sheet.elements.contains(name)) {
      letters += name.size();
    }
  }
  return letters;
}

}  // namespace

char find_separator(std::string_view line) {
  for (const char* separator : {";", "|"}) {
    if (!exposed(line, separator).empty()) return *separator;
  }
  // Tabs may only pad a line that commas cut; a decimal comma has a digit on both sides.
  const std::vector<size_t> commas = exposed(line, ",");
  const auto is_decimal = [&](size_t i) {
    return i > 0 && i + 1 < line.size() && is_digit(line[i - 1]) && is_digit(line[i + 1]);
  };
  if (!exposed(line, "\t").empty() && std::ranges::all_of(commas, is_decimal)) return '\t';
  return commas.empty() ? ' ' : ',';
}

std::vector<Span> split_cells(std::string_view line, char separator, size_t expected) {
  std::vector<size_t> cuts = exposed(line, separator == ' ' ? " \t" : std::string(1, separator));
  cuts.push_back(line.size());
  std::vector<Span> cells;
  size_t begin = 0;
  for (const size_t cut : cuts) {
    if (separator != ' ' || cut > begin) cells.push_back(unquoted(line, {begin, cut}));
    begin = cut + 1;
  }
  if (separator != ' ') {
    for (Span& cell : cells) {  // papers put a dash in an empty cell
      if (is_one_of(line.substr(cell.begin, cell.end - cell.begin), {"-", "--", "---", "—"})) {
        cell.end = cell.begin;
      }
    }
    return cells;
  }
  const std::vector<Span> cautious = joined_groups(line, cells, 2);
  return cautious.size() > expected ? joined_groups(line, cells, 1) : cautious;
}

bool has_digit_run(std::string_view text, int length) {
  return std::search_n(text.begin(), text.end(), length, true,
                       [](char c, bool) { return is_digit(c); }) != text.end();
}

bool is_remark(const Sheet& sheet, std::string_view cell) {
  const bool lost = is_one_of(lower_case(cell), {"nan", "inf", "null", "none"});
  const bool begins_as_word = !cell.empty() && !is_digit(cell[0]) && !is_one_of(cell[0], "+-.");
  return !lost && begins_as_word && foreign_letters(sheet, cell) >= 2 &&
         !stem_and_number(std::string(cell.substr(0, 8)));
}

bool is_numeric(const Sheet& sheet, std::string_view cell) {
  const auto is_content = [](char c) { return is_digit(c) || is_letter(c); };
  const bool greek = cell.starts_with('\xCE') || cell.starts_with('\xCF');
  if (greek) {
    try {
      const Source text(cell, "");
      return sheet.constants.contains(constant_key(Scanner(text, text.all()).whole_name()));
    } catch (const input_error&) {
      return false;
    }
  }
  return std::ranges::any_of(cell, is_content) && foreign_letters(sheet, cell) == 0;
}

void settle_decimal_mark(Source& source, const std::vector<Span>& cells) {
  bool has_point = false;
  std::vector<size_t> commas;
  for (const Span cell : cells) {
    const bool call = has_part(source.view(cell), {"pow", "Root", "omplex", "Rational"});
    // 1,5/2 may be a fraction of a decimal, but 1/2,1/2 and 1,2,3 are several cells.
    const std::string_view text = source.view(cell);
    const std::vector<Span> parts = split_cells(text, ',', 2);
    const auto is_fraction = [&](Span part) {
      return has_part(text.substr(part.begin, part.end - part.begin), {"/"});
    };
    if (!call &&
        (parts.size() > 2 ? !has_part(text, {"/", "*", "+", "("})
                          : parts.size() == 2 && is_fraction(parts[0]) && is_fraction(parts[1]))) {
      source.fail(cell.begin + parts[0].end,
                  "this comma is no decimal mark; cut a row with one kind of separator");
    }
    for (size_t i = cell.begin; i < cell.end; ++i) {
      has_point = has_point || source.text()[i] == '.';
      if (source.text()[i] == ',' && !call && (i == 0 || source.text()[i - 1] != '\\')) {
        commas.push_back(i);
      }
    }
  }
  if (has_point && !commas.empty()) {
    source.fail(commas[0], "the table has decimal points, so this comma has no clear meaning");
  }
  for (const size_t comma : commas) source.replace(comma, '.');
}

std::optional<Unusable> unclear_number(const Source& source, Span span) {
  const std::string_view text = source.view(span);
  const size_t end = text.find_first_not_of("0123456789.", text.find_first_not_of("+-"));
  if (end == std::string_view::npos || text.find('.') >= end || end + 1 == text.size()) return {};
  const bool power = text[end] == '(' && is_one_of(text[end + 1], "+-") && end > 5;
  const size_t after = text.find_first_not_of("0123456789", end + (power ? 2 : 1));
  const bool bracketed = text[end] == '(' && after != std::string_view::npos && text[after] == ')';
  if (bracketed && !power) return {{span.begin + end, "leave out the uncertainty in brackets"}};
  if (bracketed || (is_one_of(text[end], "+-") && after == std::string_view::npos)) {
    return {{span.begin + end, "is this an exponent? Write it with an e, or a sum with spaces"}};
  }
  return {};
}

size_t add_cell(Sheet& sheet, Span cell) {
  const std::string_view text = sheet.source.view(cell);
  if (text.empty() || text == "0") return Sheet::zero;
  if (const auto fault = unclear_number(sheet.source, cell)) {
    sheet.source.fail(fault->offset, fault->why);
  }
  return sheet.add_formula(cell);
}

}  // namespace liestep::detail
