#include "input/sheet.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/limits.hpp"

namespace liestep::detail {

void Sheet::spend(size_t entries, size_t offset) {
  constexpr size_t most = 100 * limits::stages;
  spent_ += entries;
  if (spent_ > most) {
    source.refuse(offset, fmt::format("pasted text may make {} entries at most", most));
  }
}

size_t Sheet::add(Cell cell) {
  spend(1 + cell.parts.size(), cell.span.begin);
  cells.push_back(std::move(cell));
  return cells.size() - 1;
}

size_t Sheet::add_formula(Span span) {
  Cell cell;
  cell.kind = Cell::Kind::formula;
  cell.span = span;
  return add(std::move(cell));
}

size_t Sheet::add_unusable(const Unusable& fault) {
  Cell cell;
  cell.kind = Cell::Kind::unusable;
  cell.span = {fault.offset, fault.offset};
  cell.text = fault.why;
  return add(std::move(cell));
}

void Sheet::note_lines(std::vector<size_t> offsets, const std::string& what) {
  constexpr size_t most = 6;
  std::ranges::sort(offsets);
  std::vector<size_t> lines;
  size_t line_end = 0;
  for (const size_t offset : offsets) {
    if (lines.size() > most || (!lines.empty() && offset < line_end)) continue;
    lines.push_back(source.line_number(offset));
    line_end = source.text().find('\n', offset);
  }
  if (lines.empty()) return;
  const bool more = lines.size() > most;
  if (more) lines.pop_back();
  notes.push_back(fmt::format("Line{} {}{} {} {}.", lines.size() > 1 ? "s" : "",
                              fmt::join(lines, ", "), more ? " and others" : "",
                              lines.size() > 1 ? "have" : "has", what));
}

std::string constant_key(std::string name) {
  const size_t mark = name.find_last_not_of("0123456789");
  if (mark != std::string::npos && mark > 0 && mark + 1 < name.size() && name[mark] == '_' &&
      !is_digit(name[mark - 1])) {
    name.erase(mark, 1);
  }
  return name;
}

std::optional<std::pair<std::string, long>> stem_and_number(const std::string& name) {
  const size_t digits = name.find_last_not_of("0123456789") + 1;
  if (digits == 0 || digits == name.size() || name.size() - digits > 6) return {};
  const size_t stem = digits > 1 && name[digits - 1] == '_' ? digits - 1 : digits;
  return std::pair(name.substr(0, stem), std::stol(name.substr(digits)));
}

// "Drift", "t_i" and "T (drift)" all name the drift. The letters a, b, c and d name nothing,
// since papers use them both ways.
Column column_named(std::string_view cell) {
  static const std::map<std::string, Column, std::less<>> names{
      {"t", Column::drift},           {"drift", Column::drift},
      {"drifts", Column::drift},      {"v", Column::kick},
      {"kick", Column::kick},         {"kicks", Column::kick},
      {"u", Column::gradient},        {"grad", Column::gradient},
      {"gradient", Column::gradient}, {"gradients", Column::gradient},
      {"s", Column::weight},          {"w", Column::weight},
      {"weight", Column::weight},     {"weights", Column::weight},
      {"m", Column::adjoint},         {"i", Column::ignored},
      {"n", Column::ignored},         {"k", Column::ignored},
      {"stage", Column::ignored},     {"index", Column::ignored},
      {"skip", Column::ignored},      {"", Column::ignored}};
  std::string name = lower_case(cell);
  for (const std::string_view index : {"_i", "_{i}", "_j", "_{j}", "_k", "_{k}"}) {
    if (name.ends_with(index)) name.resize(name.size() - index.size());
  }
  const size_t open = name.find(" (");
  if (open != std::string::npos && name.ends_with(')')) {
    const Column outer = column_named(name.substr(0, open));
    const std::string inner = name.substr(open + 2, name.size() - open - 3);
    return inner.size() > 1 && outer == column_named(inner) ? outer : Column::unknown;
  }
  if (is_one_of(name, {"remark", "remarks", "comment", "comments", "note", "notes"})) {
    return Column::ignored;
  }
  const auto found = names.find(name);
  return found == names.end() ? Column::unknown : found->second;
}

std::string fault_in(const Columns& columns) {
  const auto count = [&](Column column) { return std::ranges::count(columns, column); };
  if (count(Column::unknown) != 0) {
    return "a column is named T or drift, V or kick, gradient, S or weight, M, or skip";
  }
  const auto weights = count(Column::weight) + count(Column::adjoint);
  const bool splitting = count(Column::drift) == 1 && count(Column::kick) == 1 &&
                         count(Column::gradient) <= 1 && weights == 0;
  if (splitting || (weights == 1 && std::ranges::count_if(columns, is_meaningful) == 1)) return "";
  return "a table has one drift and one kick column and perhaps a gradient, or one of weights";
}

}  // namespace liestep::detail
