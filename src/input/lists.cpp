// The ValueReader's lists as they are written out: their entries, rows and tagged stages.
#include <utility>

#include "input/values.hpp"

namespace liestep::detail {
namespace {

bool ends_value(const Token& token) {
  return token.kind != Token::Kind::mark && token.kind != Token::Kind::open;
}

}  // namespace

// [1 -2 3] has three entries, and [1 - 2 3] has two.
std::vector<Run> ValueReader::split_at_spaces(Run run) const {
  std::vector<Run> parts{{run.begin, run.end}};
  for (size_t i = next(run.begin); i < run.end; i = next(i)) {
    const Token& token = tokens_[i];
    const bool sign =
        (token.is("-") || token.is("+")) && i + 1 < run.end && !tokens_[i + 1].follows_space;
    if (token.follows_space && ends_value(tokens_[i - 1]) &&
        (sign || token.kind != Token::Kind::mark)) {
      parts.back().end = i;
      parts.push_back({i, run.end});
    }
  }
  return parts;
}

Value ValueReader::items(const std::vector<Run>& runs, bool flat) {
  std::vector<std::pair<Value, bool>> found;  // each, and whether it was written in brackets
  for (Run run : runs) {
    if (run.size() == 0) refuse(run.begin, "an entry is missing here");
    const bool star = tokens_[run.begin].is("*");
    const bool dots = tokens_[run.end - 1].is("...");
    if (run.size() > 1) run = {run.begin + (star ? 1 : 0), run.end - (dots ? 1 : 0)};
    flat = flat || star || dots;
    if (repeats && run.size() > 2 && tokens_[run.begin + 1].is("*")) {  // Fortran's DATA a /3*0.5/
      const auto times = static_cast<size_t>(std::abs(integer({run.begin, run.begin + 1})));
      sheet_.spend(times * run.size(), span_of(run).begin);
      found.insert(found.end(), times,
                   {made(Cell::Kind::sum, run, {value({run.begin + 2, run.end})}), false});
      continue;
    }
    if (tokens_[run.begin].kind == Token::Kind::string) {
      refuse(run.begin, "a list of numbers holds no text");
    }
    try {
      found.emplace_back(value(run), tokens_[run.begin].kind == Token::Kind::open);
    } catch (const Unusable& fault) {
      found.emplace_back(Value::of(sheet_.add_unusable(fault)), false);
    }
  }
  // Lists among numbers are spliced in, as Fortran and MATLAB do; a record has them in brackets.
  const bool mixed =
      !std::ranges::all_of(found, [](const auto& item) { return item.first.is_list; });
  Value result = Value::of(std::vector<Value>());
  for (auto& [item, bracketed] : found) {
    if (item.is_list && mixed && !flat && bracketed) {
      refuse(runs[0].begin, "this list holds both numbers and lists");
    }
    if (item.is_list && (mixed || flat)) {
      result.items.insert(result.items.end(), item.items.begin(), item.items.end());
    } else {
      result.items.push_back(std::move(item));
    }
  }
  return result;
}

// Entries such as ("kick", x), {DRIFT, x} and Kick(x).
bool ValueReader::take_stages(const std::vector<Run>& entries) {
  std::vector<std::pair<Column, std::vector<Run>>> found;
  for (const Run entry : entries) {
    if (entry.size() < 4 || tokens_[entry.end - 1].kind != Token::Kind::close) return false;
    const size_t open = tokens_[entry.end - 1].partner;
    std::vector<Run> parts = split(inside(open), ",");
    const bool called = open == entry.begin + 1 && tokens_[open].is("(");
    if (!called && (open != entry.begin || parts[0].size() == 0 || parts[0].size() > 2)) {
      return false;
    }
    const Token& tag = tokens_[called ? entry.begin : parts[0].end - 1];
    if (!called) parts.erase(parts.begin());
    const Column role = role_of_list(tag.text);
    const bool held = tag.kind == Token::Kind::name && variables_.find(tag.text) != nullptr &&
                      (called || !counts.contains(tag.text));
    if (role > Column::kick || held || parts.empty() ||
        parts.size() > (role == Column::kick ? 2U : 1U)) {
      return false;
    }
    found.emplace_back(role, parts);
  }
  // T(x) alone is a cast.
  if (std::ranges::all_of(found, [&](const auto& each) { return each.first == found[0].first; })) {
    return false;
  }
  const size_t offset = tokens_[entries[0].begin].span.begin;
  if (!stages.empty() && stages[0].offset != offset) {
    sheet_.source.fail(offset, "this is a second list of stages; paste one scheme at a time");
  }
  const bool kick_first = found[0].first == Column::kick;
  Layout lists{{kick_first ? "kick" : "drift", offset, {}},
               {kick_first ? "drift" : "kick", offset, {}},
               {"gradient", offset, {}}};
  size_t column = 1;
  for (const auto& [role, parts] : found) {
    const size_t own = role == found[0].first ? 0 : 1;
    if (own <= column) {
      for (List& list : lists) list.cells.push_back(Sheet::zero);
    }
    column = own;
    for (size_t k = 0; k < parts.size(); ++k) {
      lists[k == 0 ? own : 2].cells.back() =
          made(Cell::Kind::sum, parts[k], {value(parts[k])}).cell;
    }
  }
  stages = lists;
  return true;
}

Value ValueReader::list(size_t open) {
  Run run = inside(open);
  const size_t type = find(run, {"::"});  // [real(dp) :: 1, 2]
  if (type != run.end && dialect_ == Dialect::fortran) run.begin = type + 1;
  if (const size_t loop = find(run, {"for", "=", ":", "=>"}); loop != run.end) {
    refuse(loop, "this list is not written out, and liestep runs no code");
  }
  if (tokens_[open].is("{") && find(run, {";"}) != run.end) {
    refuse(open, "this is a block, and no list");
  }
  const bool commas = find(run, {","}) != run.end;
  std::vector<Run> rows = split(run, ";");
  const bool spaced = !commas && tokens_[open].is("[") &&
                      (dialect_ == Dialect::julia || dialect_ == Dialect::unknown);
  if (spaced) {  // here a line's end parts the rows too
    rows = {{run.begin, run.begin}};
    for (size_t i = run.begin; i < run.end; i = next(i)) {
      const bool cut = tokens_[i].is(";");
      if (cut || (tokens_[i].starts_line && i > run.begin && ends_value(tokens_[i - 1]))) {
        rows.push_back({cut ? i + 1 : i, i});
      }
      rows.back().end = next(i);
    }
  }
  std::erase_if(rows, [](Run row) { return row.size() == 0; });
  std::vector<std::vector<Run>> table;
  for (const Run row : rows) {
    table.push_back(commas ? split(row, ",") : spaced ? split_at_spaces(row) : std::vector{row});
    if (table.back().back().size() == 0) table.back().pop_back();
  }
  const bool stacked = table.size() > 1 && find(run, {";"}) != run.end;
  if (table.size() > 1 &&
      std::ranges::any_of(table, [](const auto& row) { return row.size() > 1; }) &&
      (stacked || table.back().size() == table[0].size())) {  // else it is one list, wrapped
    std::vector<Value> matrix;
    for (const auto& row : table) matrix.push_back(items(row, true));
    return Value::of(std::move(matrix));
  }
  std::vector<Run> all;
  for (const auto& row : table) all.insert(all.end(), row.begin(), row.end());
  if (take_stages(all)) return Value::of(std::vector<Value>());
  Value result =
      items(all, dialect_ == Dialect::fortran || (stacked && dialect_ == Dialect::julia));
  const bool pair =
      result.items.size() == 2 && !result.items[0].is_list && !result.items[1].is_list;
  const bool entry = (open > 0 && tokens_[open - 1].is(",")) ||
                     (next(open) < tokens_.size() && tokens_[next(open)].is(",") && open > 0 &&
                      !tokens_[open - 1].is("="));
  const bool declared =
      complex_pairs == ComplexPairs::all || (complex_pairs == ComplexPairs::entries && entry);
  if (pair && (declared || (tokens_[open].is("(") && dialect_ == Dialect::fortran))) {
    return made(Cell::Kind::complex, {open, next(open)}, result.items);
  }
  result.bare = true;
  return result.items.size() == 1 && result.items[0].is_list ? result.items[0] : result;
}

}  // namespace liestep::detail
