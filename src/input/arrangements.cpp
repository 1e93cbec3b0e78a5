#include "input/arrangements.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "base/wording.hpp"
#include "input/cells.hpp"
#include "input/operator_columns.hpp"
#include "input/variables.hpp"

namespace liestep::detail {
namespace {

using Lists = std::vector<const List*>;
using Uses = std::vector<std::pair<Column, const List*>>;

std::string word_for(Column column) {
  constexpr std::array words{"drift", "kick", "gradient", "S", "M", "", "skip", "skip"};
  return words.at(static_cast<size_t>(column));
}

Lists lists_in(const Layout& layout, bool helpers_too) {
  Lists lists;
  for (const List& list : layout) {
    if (helpers_too || !list.helper) lists.push_back(&list);
  }
  return lists.empty() && !helpers_too ? lists_in(layout, true) : lists;
}

class Arranger {
 public:
  explicit Arranger(const Sheet& sheet) : sheet_(sheet) {}

  std::vector<Arrangement> arrange(const std::string& option) {
    if (!sheet_.columns.empty()) {
      Uses uses;
      for (size_t k = 0; k < sheet_.columns.size(); ++k) {
        uses.emplace_back(sheet_.columns[k], &sheet_.layouts[0][k]);
      }
      return {{sheet_.in_rows ? uses : in_acting_order(uses, true), "", {}}};
    }
    size_t fewest = std::string::npos;
    for (const Layout& layout : sheet_.layouts) fewest = std::min(fewest, layout.size());
    for (const Layout& layout : sheet_.layouts) {
      layout_ = &layout;
      if (!option.empty()) as_told(option);
      if (option.empty() && layout.size() == fewest) guess();
    }
    if (found_.empty()) refuse(option);
    return found_;
  }

 private:
  [[noreturn]] void refuse(const std::string& option) const {
    constexpr size_t most = 12;
    const Layout& layout = sheet_.layouts.back();
    std::vector<std::string> names;
    for (const List& list : layout) {
      const Cell& last = sheet_.cells[list.cells.empty() ? Sheet::zero : list.cells.back()];
      if (last.kind == Cell::Kind::unusable && !list.helper) {
        sheet_.source.fail(last.span.begin, last.text);
      }
      if (names.size() == most) break;
      names.push_back(fmt::format(
          "{} ({} on line {})", list.name,
          list.cells.size() == 1 ? "1 entry" : fmt::format("{} entries", list.cells.size()),
          sheet_.source.line_number(list.offset)));
    }
    const std::string cause = !fault_.empty() ? fault_
                              : option.empty()
                                  ? "these lists are no one scheme"
                                  : worded("--columns {} does not fit the lists", option);
    sheet_.source.fail(
        layout[0].offset,
        worded("{}. The text has {}{}. Choose by name, in the order in which they act: "
               "--columns drift=NAME,kick=NAME or --columns S=NAME",
               cause, fmt::join(names, ", "), layout.size() > most ? " and more" : ""));
  }

  static size_t length_of(const List& list) {
    const auto last = std::find_if(list.cells.rbegin(), list.cells.rend(),
                                   [](size_t cell) { return cell != Sheet::zero; });
    return static_cast<size_t>(list.cells.rend() - last);
  }

  // Whether `first` can act first. Zeros that pad a list show it as well as a shorter list does.
  static bool may_lead(const List& first, const List& second, bool padding) {
    if (padding) {
      const bool starts_late =
          !second.cells.empty() && second.cells[0] == Sheet::zero && first.cells[0] != Sheet::zero;
      return !starts_late && length_of(first) >= length_of(second);
    }
    return first.cells.size() >= second.cells.size();
  }

  static std::pair<size_t, size_t> pair_in(const Uses& uses) {
    const auto place = [&](Column column) {
      return static_cast<size_t>(std::ranges::find(uses, column, &Uses::value_type::first) -
                                 uses.begin());
    };
    return std::minmax({place(Column::drift), place(Column::kick)});
  }

  static Uses in_acting_order(Uses uses, bool padding) {
    const auto [first, second] = pair_in(uses);
    if (second == uses.size() || uses[first].second->cells.empty() ||
        uses[second].second->cells.empty()) {
      return uses;
    }
    const List& a = *uses[first].second;
    const List& b = *uses[second].second;
    if (!may_lead(a, b, padding) && may_lead(b, a, padding)) std::swap(uses[first], uses[second]);
    return uses;
  }

  bool lengths_fit(const Uses& uses) {
    const auto [first, second] = pair_in(uses);
    if (second == uses.size()) return true;
    const List& a = *uses[first].second;
    const List& b = *uses[second].second;
    const auto near = [](size_t x, size_t y) { return x <= y + 1 && y <= x + 1; };
    if (!near(a.cells.size(), b.cells.size()) && !near(length_of(a), length_of(b))) {
      fault_ = fmt::format("{} and {} differ in length by more than one, so they cannot take turns",
                           a.name, b.name);
      return false;
    }
    const List& kicks = uses[first].first == Column::kick ? a : b;
    const auto gradients = std::ranges::find(uses, Column::gradient, &Uses::value_type::first);
    if (gradients == uses.end() || sheet_.in_rows || &a == &b ||
        (length_of(*gradients->second) <= kicks.cells.size() &&
         gradients->second->cells.size() >= length_of(kicks))) {
      return true;
    }
    fault_ = fmt::format("{} needs an entry for each of {}", gradients->second->name, kicks.name);
    return false;
  }

  void add(Uses uses) {
    if (!lengths_fit(uses)) return;
    std::erase_if(uses, [](const auto& use) { return !is_meaningful(use.first); });
    Arrangement arrangement{uses, "", {}};
    Lists order;
    for (const auto& use : uses) {
      if (std::ranges::count(order, use.second) == 0) order.push_back(use.second);
    }
    for (const List* list : lists_in(*layout_, false)) {
      if (std::ranges::count(order, list) == 0) arrangement.unused.push_back(list);
    }
    const bool as_listed = sheet_.layouts.size() == 1 && order == lists_in(*layout_, true) &&
                           (sheet_.in_rows || in_acting_order(uses, true) == uses);
    std::vector<std::string> words;
    for (const auto& [column, list] : uses) {
      words.push_back(word_for(column) + (as_listed ? "" : "=" + list->name));
    }
    arrangement.columns = fmt::format("{}", fmt::join(words, ","));
    found_.push_back(std::move(arrangement));
  }

  const List* list_named(std::string_view name) const {
    const auto found =
        std::ranges::find_if(*layout_, [&](const List& list) { return list.name == name; });
    if (found != layout_->end()) return &*found;
    const auto folded =
        std::ranges::find(*layout_, lower_case(name), &List::name);  // as in Fortran
    return folded == layout_->end() ? nullptr : &*folded;
  }

  void as_told(const std::string& option) {
    Uses uses;
    Columns columns;
    Lists bare;  // --columns b,a gives only the order
    for (const Span span : split_cells(option, find_separator(option), option.size())) {
      const std::string word = option.substr(span.begin, span.end - span.begin);
      const size_t equals = word.find('=');
      std::string role = word.substr(0, equals);
      std::string name = equals == std::string::npos ? "" : word.substr(equals + 1);
      if (!name.empty() && list_named(name) == nullptr) std::swap(role, name);
      if (!name.empty() && list_named(name) == nullptr) return;
      columns.push_back(column_named(role));
      uses.emplace_back(columns.back(), name.empty() ? nullptr : list_named(name));
      if (list_named(word) != nullptr) bare.push_back(list_named(word));
    }
    if (!fault_in(columns).empty()) {
      if (bare.size() == uses.size() && bare.size() <= 3) return guess_roles(bare, true);
      fault_ = worded("--columns {}: {}", option, fault_in(columns));
      return;
    }
    const auto has_list = [](const auto& use) { return use.second != nullptr; };
    if (std::ranges::all_of(uses, has_list)) {
      return add(sheet_.in_rows ? uses : in_acting_order(uses, false));
    }
    if (std::ranges::any_of(uses, has_list)) return;
    for (const bool helpers_too : {false, true}) {
      const Lists lists = lists_in(*layout_, helpers_too);
      const size_t known = found_.size();
      if (lists.size() == uses.size() || (lists.size() == 1 && sheet_.layouts.size() == 1 &&
                                          !helpers_too && !has_partner(lists[0]))) {
        add(as_listed(uses, lists));
      }
      if (found_.size() > known) return;
    }
    // The roles are given, but not which of the lists have them.
    if (layout_->size() > 3 || sheet_.in_rows || sheet_.layouts.size() > 1) return;
    for (const Lists& lists : pools()) {
      if (lists.size() == uses.size()) add(as_listed(uses, lists));
    }
  }

  // Whether a list is one of a pair, though it is made from the other.
  bool has_partner(const List* list) const {
    return std::ranges::any_of(*layout_, [&](const List& other) {
      return &other != list && other.loose == list->loose &&
             other.cells.size() + 1 >= list->cells.size() &&
             other.cells.size() <= list->cells.size() + 1;
    });
  }

  // A list whose name says what it is keeps that role, and the option then gives the order.
  Uses as_listed(Uses uses, const Lists& lists) const {
    const auto has_role = [&](Column column) {
      return std::ranges::find(lists, column,
                               [](const List* list) { return role_of_list(list->name); });
    };
    const bool by_name = std::ranges::all_of(
        uses, [&](const auto& use) { return has_role(use.first) != lists.end(); });
    for (size_t k = 0; k < uses.size(); ++k) {
      uses[k].second = by_name ? *has_role(uses[k].first) : lists[k % lists.size()];
    }
    return sheet_.in_rows ? uses : in_acting_order(uses, true);
  }

  // The sets of lists that may be the scheme.
  std::vector<Lists> pools() const {
    const Lists main = lists_in(*layout_, false);
    Lists named;
    for (const List& list : *layout_) {
      if (role_of_list(list.name) != Column::unknown && (!list.loose || main[0]->loose)) {
        named.push_back(&list);
      }
    }
    Columns roles;
    for (const List* list : named) roles.push_back(role_of_list(list->name));
    if (fault_in(roles).empty() && (main.size() != 3 || named.size() == 3)) return {named};
    std::vector<Lists> all{main};
    for (const List& list : *layout_) {
      if (main.size() != 1 || &list == main[0] || list.loose != main[0]->loose || all.size() > 4) {
        continue;
      }
      all.push_back(&list < main[0] ? Lists{&list, main[0]} : Lists{main[0], &list});
    }
    return all;
  }

  void guess() {
    for (const Lists& lists : pools()) guess_roles(lists, false);
  }

  void guess_roles(const Lists& lists, bool ordered) {
    const auto allows = [](const List* list, Column column) {
      const Column own = role_of_list(list->name);
      return own == Column::unknown || own == column ||
             (list->name.size() == 1 && column == Column::ignored);
    };
    if (lists.size() == 1 && allows(lists[0], Column::weight)) {
      add({{Column::weight, lists[0]}});
      add({{Column::adjoint, lists[0]}});
      add({{Column::drift, lists[0]}, {Column::kick, lists[0]}});
      add({{Column::kick, lists[0]}, {Column::drift, lists[0]}});
    } else if (lists.size() == 1) {
      fault_ = "drifts and kicks are both needed";
    }
    if (lists.size() != 2 && lists.size() != 3) return;
    for (const Column third : {Column::gradient, Column::ignored}) {
      Columns roles{Column::drift, Column::kick};
      if (lists.size() == 3) roles.push_back(third);
      do {
        Uses uses;
        for (size_t k = 0; k < lists.size(); ++k) uses.emplace_back(roles[k], lists[k]);
        if (!std::ranges::all_of(uses,
                                 [&](const auto& use) { return allows(use.second, use.first); })) {
          continue;
        }
        const Uses settled = in_acting_order(uses, true);
        add(ordered ? in_acting_order(uses, false) : settled);
        const auto [first, second] = pair_in(uses);
        std::swap(uses[first], uses[second]);
        if (!ordered && in_acting_order(uses, true) != settled) add(uses);
      } while (std::ranges::next_permutation(roles).found);
      if (lists.size() == 2) return;
    }
  }

  const Sheet& sheet_;
  const Layout* layout_ = nullptr;
  std::vector<Arrangement> found_;
  std::string fault_;
};

}  // namespace

std::vector<Arrangement> arrangements_of(const Sheet& sheet, const std::string& option,
                                         const std::vector<std::string>& operators) {
  if (auto flows = arrange_flows(sheet, option, operators)) return {std::move(*flows)};
  return Arranger(sheet).arrange(option);
}

std::vector<Step> stages_of(const Arrangement& arrangement, Operators& operators,
                            SchemeBuilder& builder) {
  if (!arrangement.flows.empty()) return flows_of(arrangement, operators, builder);
  const Uses& uses = arrangement.lists;
  const bool in_turn = uses.size() > 1 && uses[0].second == uses[1].second;
  const auto entry = [&](size_t use, size_t row) {
    const size_t place = in_turn ? row * uses.size() + use : row;
    const std::vector<size_t>& cells = uses[use].second->cells;
    return place < cells.size() ? builder.cell(cells[place]) : ex(0);
  };
  size_t rows = 0;
  for (const auto& use : uses) rows = std::max(rows, use.second->cells.size());
  std::vector<Step> stages;
  for (size_t row = 0; row < rows; ++row) {
    std::map<Column, ex> values;
    for (size_t use = 0; use < uses.size(); ++use) values[uses[use].first] = entry(use, row);
    for (const auto& [column, list] : uses) {
      const ex& value = values[column];
      Factor stage;
      if (column == Column::drift) stage = {{"T", value}};
      if (column == Column::kick) stage = {{"V", value}, {"VTV", values[Column::gradient]}};
      std::erase_if(stage, [](const auto& term) { return term.second.is_zero(); });
      if (!stage.empty()) stages.push_back(Step::of(stage));
      if (column == Column::weight && !value.is_zero()) {
        stages.push_back(Step::of(Step::Kind::symmetric, value));
      }
      // A zero keeps its turn.
      if (column == Column::adjoint) stages.push_back(Step::of(Step::Kind::method, value));
    }
  }
  while (!stages.empty() && stages.back().size.is_zero()) stages.pop_back();
  return stages;
}

}  // namespace liestep::detail
