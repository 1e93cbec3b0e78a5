#include "input/variables.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"

namespace liestep::detail {
namespace {

constexpr size_t widest_row = 3;  // a drift, a kick and a gradient
constexpr size_t most_traced = 50;

Unusable second_value(const std::string& name, size_t offset) {
  return {offset, name + " is given a second value here; paste one scheme at a time"};
}

// Papers and programs name a pair of lists a and b, coef_c and coef_d, or a and ahat.
bool are_siblings(const std::string& a, const std::string& b) {
  const auto [x, y] = std::ranges::mismatch(a, b);
  if (y == b.end() && is_one_of(std::string(x, a.end()), {"hat", "bar", "_hat", "_bar"})) {
    return true;
  }
  if (x == a.end() && is_one_of(std::string(y, b.end()), {"hat", "bar", "_hat", "_bar"})) {
    return true;
  }
  return a.size() == b.size() && x != a.end() && std::abs(*x - *y) == 1 && is_letter(*x) &&
         std::equal(x + 1, a.end(), y + 1);
}

size_t cell_of(Sheet& sheet, const Value& value, size_t offset) {
  if (!value.is_list) return value.cell;
  if (value.items.size() == 1) return cell_of(sheet, value.items[0], offset);
  return sheet.add_unusable({offset, "these lists nest more deeply than a table's"});
}

// A matrix holds a list in each row, or a stage in each row.
std::vector<Layout> cuts_of(Sheet& sheet, const List& matrix, const Value& value) {
  Layout rows;
  Layout columns;
  bool ragged = false;
  for (const Value& row : value.items) {
    const std::vector<Value>& items = row.is_list ? row.items : std::vector{row};
    ragged = ragged || (!rows.empty() && rows.back().cells.size() != columns.size()) ||
             (!rows.empty() && items.size() > columns.size());
    rows.push_back({fmt::format("row{}", rows.size() + 1), matrix.offset, {}});
    for (size_t c = 0; c < items.size(); ++c) {
      rows.back().cells.push_back(cell_of(sheet, items[c], matrix.offset));
      if (c == columns.size()) {
        columns.push_back({fmt::format("column{}", c + 1), matrix.offset, {}});
      }
      columns[c].cells.push_back(rows.back().cells.back());
    }
  }
  if (ragged || (columns.size() > widest_row + 1 && rows.size() < columns.size())) return {rows};
  if (rows.size() > widest_row + 1 && columns.size() < rows.size()) return {columns};
  return {columns, rows};
}

}  // namespace

Column role_of_list(const std::string& name) {
  const std::string lower = lower_case(name);
  if (has_part(lower, {"grad"})) return Column::gradient;
  const bool drift = has_part(lower, {"drift", "kinetic"}) || lower == "t";
  const bool kick = has_part(lower, {"kick", "potential"}) || lower == "v";
  if (drift != kick) return drift ? Column::drift : Column::kick;
  return lower == "u" ? Column::gradient : Column::unknown;
}

Variable* Variables::find(const std::string& name) {
  const auto found = all_.find(constant_key(name));
  return found == all_.end() ? nullptr : &found->second;
}

Variable& Variables::get(const std::string& name, size_t offset) {
  const auto [entry, added] = all_.try_emplace(constant_key(name));
  if (added) sheet_.spend(1, offset);
  if (!entry->second.scalar && entry->second.elements.empty()) entry->second.offset = offset;
  return entry->second;
}

bool Variables::is_blank(const Value& value) const {
  return value.cell == Sheet::zero &&
         std::ranges::all_of(value.items, [&](const Value& item) { return is_blank(item); });
}

bool Variables::is_whole(const Value& value) const {
  return (value.cell == Sheet::zero || sheet_.cells[value.cell].whole) &&
         std::ranges::all_of(value.items, [&](const Value& item) { return is_whole(item); });
}

void Variables::assign(const std::string& name, size_t offset, Value value, long base,
                       bool replaces) {
  Variable& variable = get(name, offset);
  if (!is_whole(value) && sheet_.cells[value.cell].kind != Cell::Kind::name) ++assignments_;
  const bool blank =
      (!variable.scalar || sheet_.cells[*variable.scalar].parts[0] == Sheet::zero) &&
      std::ranges::all_of(variable.elements, [&](const auto& e) { return is_blank(e.second); });
  if (!blank && !replaces) spoil(name, second_value(name, offset));
  if (variable.fault && value.is_list && !is_whole(value)) variable.wanted = true;
  if (variable.fault) return;
  if (value.items.size() > limits::stages) {
    sheet_.source.refuse(offset, fmt::format("a list may have {} entries at most", limits::stages));
  }
  variable.scalar.reset();
  variable.elements.clear();
  variable.bare = value.bare;
  long index = variable.base.value_or(base);
  for (Value& item : value.items) variable.elements.emplace(index++, std::move(item));
  if (value.is_list) return;
  Cell named;  // its own cell, so that --set reaches this name and no other
  named.span = {offset, offset};
  named.parts = {value.cell};
  named.text = constant_key(name);
  named.whole = is_whole(value);
  variable.scalar = sheet_.add(std::move(named));
}

void Variables::assign_element(const std::string& name, size_t offset, long index, Value value,
                               bool replaces) {
  Variable& variable = get(name, offset);
  ++assignments_;
  variable.scalar.reset();  // Fortran's a = 0 clears an array
  const auto [entry, added] = variable.elements.try_emplace(index, Value::of(Sheet::zero));
  if (!is_blank(entry->second) && !replaces) {
    spoil(name, second_value(fmt::format("entry {} of {}", index, name), offset));
  }
  entry->second = std::move(value);
  if (variable.elements.size() > limits::stages) {
    sheet_.source.refuse(offset, fmt::format("a list may have {} entries at most", limits::stages));
  }
}

void Variables::add_nameless(size_t offset, Value list) {
  if (!is_whole(list)) ++assignments_;
  nameless_.emplace_back(offset, std::move(list));
}

void Variables::spoil(const std::string& name, const Unusable& fault) {
  Variable& variable = get(name, fault.offset);
  if (!variable.fault) variable.fault = fault;
}

Value Variables::value_of(const std::string& name, const Variable& variable) {
  if (variable.fault) throw Unusable(*variable.fault);
  if (variable.scalar) return Value::of(*variable.scalar);
  Value list = Value::of(std::vector<Value>());
  list.bare = variable.bare;
  for (const auto& [index, element] : variable.elements) {
    const long expected = variable.elements.begin()->first + std::ssize(list.items);
    if (index != expected) {
      throw Unusable{
          variable.offset,
          fmt::format("entry {} of {} is missing; write 0 if that is meant", expected, name)};
    }
    list.items.push_back(element);
  }
  return list;
}

std::vector<std::pair<List, Value>> Variables::gather_arrays() {
  std::vector<std::pair<List, Value>> arrays;
  std::map<std::string, std::map<long, std::pair<size_t, Value>>> matrices;
  std::vector<std::string> sound;
  for (const auto& [name, variable] : all_) {
    if (variable.elements.size() > 1 && sound.size() < most_traced) sound.push_back(name);
  }
  for (const auto& [name, variable] : all_) {
    const auto is_sibling = [&, &own = name](const std::string& s) { return are_siblings(own, s); };
    const bool has_data = std::ranges::any_of(
        variable.elements, [&](const auto& entry) { return !is_whole(entry.second); });
    const bool paired = std::ranges::any_of(sound, is_sibling);
    const bool named = name.size() > 1 && role_of_list(name) != Column::unknown;
    const bool lost =
        variable.fault && !variable.scalar && (named || (paired && sound.size() == 1));
    if (variable.elements.empty() && !variable.wanted && !lost) continue;
    Value value = Value::of(Sheet::zero);
    try {
      value = value_of(name, variable);
    } catch (const Unusable& fault) {
      if (!has_data && !variable.wanted && !lost) continue;
      value = Value::of(std::vector{Value::of(sheet_.add_unusable(fault))});
    }
    if (variable.parent.empty()) {
      arrays.emplace_back(List{name, variable.offset, {}}, std::move(value));
      owners_[name] = name;
    } else {
      const long row = std::stol(name.substr(name.find('[') + 1));
      matrices[variable.parent].emplace(row, std::pair(variable.offset, std::move(value)));
    }
  }
  const auto add_matrix = [&](const std::string& name, auto&& rows) {
    std::vector<Value> items;
    for (const auto& row : rows) items.push_back(row.second);
    if (items.empty()) return;
    arrays.emplace_back(List{name, rows.front().first, {}},
                        items.size() == 1 ? items[0] : Value::of(items));
  };
  for (const auto& [name, rows] : matrices) {
    std::vector<std::pair<size_t, Value>> in_order;
    for (const auto& row : rows) in_order.push_back(row.second);
    add_matrix(name, in_order);
  }
  std::erase_if(nameless_, [&](const auto& entry) { return is_blank(entry.second); });
  const auto is_data = [&](const auto& entry) { return !is_whole(entry.second); };
  if (std::ranges::any_of(nameless_, is_data)) add_matrix("list", nameless_);
  // Whole numbers are sizes or a start, unless they are the other half of a pair.
  std::vector<std::string> data;
  for (const auto& entry : arrays) {
    if (is_data(entry) && data.size() < most_traced) data.push_back(entry.first.name);
  }
  // Beside two others they may be a third operator's, which an option can choose.
  for (auto& entry : arrays) {
    entry.first.helper = data.size() > 1 && !is_data(entry) && !is_blank(entry.second) &&
                         std::ranges::any_of(data,
                                             [&](const std::string& other) {
                                               return are_siblings(other, entry.first.name);
                                             }) &&
                         role_of_list(entry.first.name) == Column::unknown;
  }
  std::erase_if(arrays, [&](const auto& entry) {
    if (entry.first.helper) return false;
    const std::string& name = entry.first.name;
    const bool paired =
        (data.size() == 1 &&
         ((arrays.size() == 2 && entry.second.items.size() <= 2) || are_siblings(data[0], name))) ||
        (name.size() > 1 && role_of_list(name) != Column::unknown);
    return !is_data(entry) && (!paired || (is_blank(entry.second) && data.size() > 1));
  });
  return arrays;
}

Layout Variables::gather_numbered() {
  std::map<std::string, std::map<long, std::string>> families;
  for (const auto& [name, variable] : all_) {
    const auto numbered = stem_and_number(name);
    if (numbered && sheet_.constants.contains(name)) {
      families[numbered->first][numbered->second] = name;
    }
  }
  // c14 = c1 = c4 is a name for two members, and is no member.
  for (auto& [stem, members] : families) {
    std::set<std::string> used;
    for (const auto& member : members) {
      used.insert(all_.at(member.second).uses.begin(), all_.at(member.second).uses.end());
    }
    std::erase_if(members, [&, count = std::ssize(members)](const auto& member) {
      return member.first > std::max(count, 10L) && used.contains(member.second);
    });
  }
  std::erase_if(families, [](const auto& family) { return family.second.empty(); });
  const auto has_data = [&](const auto& family) {
    return std::ranges::any_of(family.second, [&](const auto& member) {
      const Cell& cell = sheet_.cells[sheet_.constants.at(member.second)];
      return !cell.whole && cell.kind != Cell::Kind::unusable;
    });
  };
  const auto full = std::ranges::count_if(
      families, [&](const auto& family) { return family.second.size() > 1 && has_data(family); });
  Layout lists;
  for (const auto& family : families) {
    const auto& [stem, members] = family;
    // Gradients are named only for the kicks that have one.
    if (stem == "u" && families.contains("v") && families.at("v").size() > 1 && has_data(family)) {
      List list{stem, all_.at(members.begin()->second).offset, {}, false, true};
      size_t found = 0;
      for (const auto& kick : families.at("v")) {
        const auto member = members.find(kick.first);
        const bool given = member != members.end();
        list.cells.push_back(given ? sheet_.constants.at(member->second) : Sheet::zero);
        found += given ? 1 : 0;
      }
      if (found == members.size() && families.at("v").begin()->first < 2) {
        lists.push_back(std::move(list));
        continue;
      }
      if (members.size() == 1) {
        sheet_.note_lines({list.offset}, "a u whose number no v has; it is not used");
      }
    }
    // A name such as sqrt3 or x0 is no list, and b1 is one only beside a short a1, a2.
    const bool lone = members.size() == 1 && (members.begin()->first != 1 || full > 1);
    if (lone || (!has_data(family) && full != 1)) continue;
    List list{stem, std::string::npos, {}, false, true};
    for (const auto& [number, name] : members) {
      const size_t offset = all_.at(name).offset;
      const long expected = members.begin()->first + std::ssize(list.cells);
      list.offset = std::min(list.offset, offset);
      owners_[name] = stem + "#";
      if (number == expected && (number <= 2 || !list.cells.empty())) {
        list.cells.push_back(sheet_.constants.at(name));
        continue;
      }
      const long missing = number == expected ? 1 : expected;
      list.cells.push_back(sheet_.add_unusable(
          {offset, fmt::format("{}{} is missing; write 0 if that is meant", stem, missing)}));
      break;
    }
    // As in b2, b3, b4 for a scheme whose b1 is zero.
    if (members.begin()->first == 2) list.cells.insert(list.cells.begin(), Sheet::zero);
    lists.push_back(std::move(list));
  }
  return lists;
}

// A list is a helper if another one reaches it, directly or through plain constants.
void Variables::mark_helpers(Layout& lists) const {
  if (lists.size() > most_traced) return;
  std::set<std::string> helpers;
  std::map<std::string, std::vector<std::string>> members;
  for (const auto& [name, owner] : owners_) members[owner].push_back(name);
  for (const List& list : lists) {
    const std::string own = list.loose ? list.name + "#" : list.name;
    std::vector<std::string> open = members[own];
    std::set<std::string> seen(open.begin(), open.end());
    while (!open.empty()) {
      const Variable& variable = all_.at(open.back());
      open.pop_back();
      for (const std::string& used : variable.uses) {
        if (!seen.insert(used).second) continue;
        if (owners_.contains(used)) helpers.insert(owners_.at(used));
        if (!owners_.contains(used) && all_.contains(used)) open.push_back(used);
      }
    }
  }
  const bool has_array = !std::ranges::all_of(lists, &List::loose);
  for (List& list : lists) {
    list.helper = list.loose ? has_array || helpers.contains(list.name + "#")
                             : list.helper || helpers.contains(list.name);
  }
}

void Variables::finish() {
  for (const auto& [name, variable] : all_) {
    if (variable.fault && variable.elements.empty()) {
      sheet_.constants[name] = sheet_.add_unusable(*variable.fault);
    } else if (variable.scalar) {
      sheet_.constants[name] = *variable.scalar;
    }
    for (const auto& [index, element] : variable.elements) {
      sheet_.elements[name][index] = variable.fault ? sheet_.add_unusable(*variable.fault)
                                                    : cell_of(sheet_, element, variable.offset);
    }
  }
  Layout lists = gather_numbered();
  // (a1, a2, a3) only gathers what has a name already.
  std::erase_if(nameless_, [&](const auto& entry) {
    return lists.size() <= most_traced && std::ranges::any_of(lists, [&](const List& list) {
             return std::ranges::equal(list.cells, entry.second.items, {}, {}, &Value::cell);
           });
  });
  std::vector<std::vector<Layout>> matrices;
  std::set<std::string> cut_up;
  for (auto& [list, value] : gather_arrays()) {
    if (std::ranges::any_of(value.items, [](const Value& row) { return row.items.size() > 1; })) {
      matrices.push_back(cuts_of(sheet_, list, value));
      cut_up.insert(list.name);
      for (Layout& cut : matrices.back()) {
        for (List& part : cut) {
          if (matrices.size() > 1) part.name = list.name + "." + part.name;
        }
      }
    }
    for (const Value& item : value.items) list.cells.push_back(cell_of(sheet_, item, list.offset));
    lists.push_back(list);
  }
  mark_helpers(lists);
  std::erase_if(lists, [&](const List& list) { return !list.loose && cut_up.contains(list.name); });
  if (lists.empty() && matrices.empty()) return;
  for (size_t way = 0; way < (matrices.size() == 1 ? matrices[0].size() : 1); ++way) {
    Layout layout = lists;
    for (const auto& cuts : matrices) {
      layout.insert(layout.end(), cuts[way].begin(), cuts[way].end());
    }
    std::ranges::stable_sort(layout, {}, &List::offset);
    sheet_.layouts.push_back(std::move(layout));
  }
}

}  // namespace liestep::detail
