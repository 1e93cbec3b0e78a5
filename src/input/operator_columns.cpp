#include "input/operator_columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/wording.hpp"
#include "input/cells.hpp"
#include "scheme/factors.hpp"

namespace liestep::detail {
namespace {

using Words = std::vector<std::string>;

Words words_of(std::string_view line) {
  Words words;
  if (line.empty() || line.size() > 1000) return words;
  for (const Span cell : split_cells(line, find_separator(line), line.size())) {
    words.emplace_back(line.substr(cell.begin, cell.end - cell.begin));
  }
  return words;
}

Columns as_operator_columns(const Words& words, const Words& operators) {
  Columns usual;
  Columns columns;
  for (const std::string& word : words) {
    usual.push_back(column_named(word));
    // A_i is more often an entry of a list than an operator.
    const bool flow = operators.empty()
                          ? looks_like_operator(word) && !has_part(constant_key(word), {"_"})
                          : Operators(operators).has(word);
    const bool follows_flow = !columns.empty() && columns.back() == Column::flow;
    if (!flow && usual.back() != Column::ignored &&
        !(usual.back() == Column::gradient && follows_flow)) {
      return {};
    }
    columns.push_back(flow ? Column::flow : usual.back());
  }
  const auto flows = std::ranges::count(columns, Column::flow);
  const bool told = flows > 2 && !operators.empty();
  return flows > 1 && (told || !fault_in(usual).empty()) ? columns : Columns();
}

const List* list_called(const Layout& layout, const std::string& name) {
  for (const std::string& spelling : {name, lower_case(name)}) {
    const auto found = std::ranges::find(layout, spelling, &List::name);
    if (found != layout.end()) return &*found;
  }
  return nullptr;
}

// The words are NAME or NAME=LIST. Lists are taken by name if all can be, and else as listed.
std::optional<Arrangement> arrange_as(const Layout& layout, const Words& words,
                                      const Words& operators) {
  Words roles;
  std::vector<const List*> lists;
  for (const std::string& word : words) {
    roles.push_back(word.substr(0, word.find('=')));
    lists.push_back(list_called(layout, word.substr(word.find('=') + 1)));
  }
  const Columns columns = as_operator_columns(roles, operators);
  if (columns.empty()) return {};
  std::vector<const List*> listed;
  for (const List& list : layout) {
    if (!list.helper) listed.push_back(&list);
  }
  if (listed.size() < words.size()) {  // a list of ones and zeros looks like a helper
    listed.clear();
    for (const List& list : layout) listed.push_back(&list);
  }
  Words names;
  for (const List* list : listed) names.push_back(list->name);
  if (names == words || (std::ranges::count(lists, nullptr) != 0 && roles == words)) lists = listed;
  if (lists.size() != words.size() || std::ranges::count(lists, nullptr) != 0) return {};

  Arrangement arrangement;
  for (size_t k = 0; k < words.size(); ++k) {
    if (is_meaningful(columns[k])) arrangement.lists.emplace_back(columns[k], lists[k]);
    if (columns[k] == Column::flow) arrangement.flows.push_back(constant_key(roles[k]));
  }
  for (const List* list : listed) {
    if (std::ranges::count(lists, list) == 0) arrangement.unused.push_back(list);
  }
  return arrangement;
}

}  // namespace

Columns operator_columns(std::string_view line, const Words& operators) {
  Words roles = words_of(line);
  for (std::string& word : roles) word.resize(std::min(word.find('='), word.size()));
  return as_operator_columns(roles, operators);
}

std::optional<Arrangement> arrange_flows(const Sheet& sheet, const std::string& option,
                                         const Words& operators) {
  const bool headed = std::ranges::count(sheet.columns, Column::flow) != 0;
  if (!headed && !sheet.columns.empty()) return {};
  const bool told = !headed && !operator_columns(option, operators).empty();
  if (!headed && !told && !option.empty()) return {};
  for (const Layout& layout : sheet.layouts) {
    Words words = told ? words_of(option) : Words();
    for (const List& list : layout) {
      if (!told && !list.helper) words.push_back(list.name);
    }
    // Two pasted lists A and B are drifts and kicks, in a way that is left open.
    const auto is_list = [&](const std::string& word) { return list_called(layout, word); };
    if (!headed && operators.empty() && words.size() == 2 && std::ranges::all_of(words, is_list)) {
      return {};
    }
    if (auto found = arrange_as(layout, words, operators)) return found;
    if (told || operators.size() < 3) continue;
    // They take the operators' names by their places, unless some have those names already.
    const auto is_named = [&](const std::string& word) { return Operators(operators).has(word); };
    if (std::ranges::any_of(words, is_named)) {
      throw input_error(fmt::format("the lists are {}, and the operators are {}",
                                    fmt::join(words, ", "), fmt::join(operators, ", ")));
    }
    if (words.size() > operators.size()) continue;
    if (auto found = arrange_as(layout, operators, operators)) return found;
  }
  if (!told) return {};
  Words names;
  for (const List& list : sheet.layouts.back()) names.push_back(list.name);
  throw input_error(
      worded("--columns {} does not fit the lists, which are {}", option, fmt::join(names, ", ")));
}

std::vector<Step> flows_of(const Arrangement& arrangement, Operators& operators,
                           SchemeBuilder& builder) {
  size_t rows = 0;
  for (const auto& use : arrangement.lists) rows = std::max(rows, use.second->cells.size());
  std::vector<Step> stages;
  for (size_t row = 0; row < rows; ++row) {
    auto name = arrangement.flows.begin();
    char letter = 'T';
    for (const auto& [column, list] : arrangement.lists) {
      if (list->cells.size() + 1 < rows) {
        throw input_error(
            fmt::format("{} has {} entries and another list has {}; write 0 where "
                        "an operator is left out",
                        list->name, list->cells.size(), rows));
      }
      if (column == Column::flow) {
        letter = operators.letter(*name++).value();
        stages.emplace_back();
      } else if (letter == 'T') {
        throw input_error(fmt::format("{} is the first operator, and has no gradient", name[-1]));
      }
      const ex value = row < list->cells.size() ? builder.cell(list->cells[row]) : ex(0);
      if (value.is_zero()) continue;
      stages.back()
          .exponent[column == Column::flow ? std::string{letter} : gradient_letters(letter)] =
          value;
    }
  }
  std::erase_if(stages, [](const Step& stage) { return stage.exponent.empty(); });
  return stages;
}

}  // namespace liestep::detail
