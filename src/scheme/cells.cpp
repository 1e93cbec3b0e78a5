#include "scheme/cells.hpp"

#include <algorithm>

namespace liestep {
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
    if (!quoted && depth == 0 && characters.find(line[i]) != std::string_view::npos) {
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

// The digits of `next` if it goes on the grouped digits of `number`; else 0.
size_t group_length(std::string_view number, std::string_view next) {
  const size_t point = number.find_last_not_of("0123456789 ");
  if (point == std::string_view::npos || (number[point] != '.' && number[point] != ',')) return 0;
  const std::string_view fraction = number.substr(point + 1);
  const size_t group = std::min(fraction.find(' '), fraction.size());
  const size_t length = std::min(next.find_first_not_of("0123456789"), next.size());
  const bool whole = length == next.size() ||
                     std::string_view("eEdD*").find(next[length]) != std::string_view::npos;
  const bool full = (fraction.size() + 1) % (group + 1) == 0;
  return group >= 3 && group <= 10 && full && whole && length <= group ? length : 0;
}

std::vector<Span> joined_groups(std::string_view line, const std::vector<Span>& words,
                                size_t least) {
  const auto text = [&](Span span) { return line.substr(span.begin, span.end - span.begin); };
  std::vector<Span> cells;
  for (const Span word : words) {
    const bool near = !cells.empty() && cells.back().end + 1 == word.begin;
    if (near && group_length(text(cells.back()), text(word)) >= least) {
      cells.back().end = word.end;
    } else {
      cells.push_back(word);
    }
  }
  return cells;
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
  if (separator != ' ') return cells;
  const std::vector<Span> cautious = joined_groups(line, cells, 2);
  return cautious.size() > expected ? joined_groups(line, cells, 1) : cautious;
}

}  // namespace liestep
