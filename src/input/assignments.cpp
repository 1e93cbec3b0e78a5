#include "input/assignments.hpp"

#include <fmt/format.h>

#include <utility>

namespace liestep::detail {

std::vector<Target> Assigner::targets(Run run, bool declares) {
  const size_t colons = values_.find(run, {"::"});
  const Run attributes{run.begin, colons};
  if (colons != run.end) run = dialect_ == Dialect::fortran ? Run{colons + 1, run.end} : attributes;
  run.end = values_.find(run, {":"});
  std::vector<Target> found;
  for (const Run part : values_.split(run, ",")) {
    Target target;
    for (size_t i = part.begin; i < part.end;) {
      if (tokens_[i].is("if") && i + 1 < part.end && is_open(i + 1)) i = values_.next(i + 1);
      if (i == part.end) break;
      const auto [name, after] = values_.variable_at(i, part.end);
      const bool member = i > part.begin && is_one_of(tokens_[i - 1].text, {".", "->", "%"});
      if (!name.empty() || tokens_[i].kind == Token::Kind::string) {
        declares = declares || (!target.name.empty() && !member && target.name != "else");
        target = {name.empty() ? tokens_[i].text : name, tokens_[i].span.begin, {}};
      } else if (is_open(i) && !target.name.empty()) {
        std::ranges::copy(values_.split(values_.inside(i), ","),
                          std::back_inserter(target.indices));
      } else if (is_open(i) && part.size() == values_.next(i) - i) {
        return targets(values_.inside(i), declares);  // (a, b) = ...
      } else if (tokens_[i].kind == Token::Kind::number && part.size() == 1) {
        target = {
            "list" + std::string(sheet_.source.view(tokens_[i].span)), tokens_[i].span.begin, {}};
      }
      i = name.empty() ? values_.next(i) : after;
    }
    if (!target.name.empty()) found.push_back(target);
  }
  declared = declares || colons < run.begin;
  if (!declared) return found;
  const size_t dimension = values_.find(attributes, {"dimension"});
  for (Target& target : found) {
    if (target.indices.empty() && dimension + 1 < attributes.end && is_open(dimension + 1)) {
      target.indices = {values_.inside(dimension + 1)};
    }
    declare(target);
  }
  if (found.size() > 1) found.erase(found.begin(), found.end() - 1);
  return found;
}

// Brackets in a declaration give a size, or in Fortran's a(0:3) the first index.
void Assigner::declare(Target& target) {
  const std::vector<Run> sizes = std::exchange(target.indices, {});
  if (sizes.size() != 1 || dialect_ != Dialect::fortran) return;
  const std::vector<Run> bounds = values_.split(sizes[0], ":");
  try {
    if (bounds.size() == 2 && bounds[0].size() > 0) {
      variables_.get(target.name, target.offset).base = values_.integer(bounds[0]);
    }
  } catch (const Unusable& fault) {
    variables_.spoil(target.name, fault);
  }
}

void Assigner::assign(const std::vector<std::vector<Target>>& all, Run right) {
  if (right.size() > 1 && tokens_[right.end - 1].is(".")) --right.end;  // a sentence's end
  values_.used.clear();
  const Value value = values_.right_side(right);
  const std::set<std::string> used = values_.used;
  if (bundles(right, value)) return;
  for (const std::vector<Target>& tuple : all) {
    if (tuple.size() > 1 && tuple.size() != value.items.size()) {
      throw Unusable{tuple[0].offset, "the two sides have different lengths"};
    }
    for (size_t k = 0; k < tuple.size(); ++k) {
      store(tuple[k], tuple.size() > 1 ? value.items[k] : value, used);
    }
  }
  if (!value.is_list) count(all[0][0].name, right);
}

void Assigner::append(const Target& target, Run right) {
  values_.used.clear();
  const Value value = values_.right_side(right);
  Variable& list = variables_.get(target.name, target.offset);
  list.uses.insert(values_.used.begin(), values_.used.end());
  const long index = list.elements.empty() ? values_.base() : list.elements.rbegin()->first + 1;
  variables_.assign_element(target.name, target.offset, index, value, false);
}

bool Assigner::bundles(Run run, const Value& value) const {
  return value.items.size() > 1 && std::ranges::all_of(value.items, &Value::is_list) &&
         run.size() <= 2 * value.items.size() + 2 &&
         !values_.holds(run, [](const Token& t) { return t.kind == Token::Kind::number; });
}

void Assigner::count(const std::string& name, Run right) {
  values_.counts.erase(name);
  if (values_.holds(right, [](const Token& t) { return t.decimal || t.is("/") || t.is("["); })) {
    return;
  }
  try {
    values_.counts[name] = values_.integer(right);
  } catch (const Unusable&) {  // it is no count
  }
}

void Assigner::store(Target target, const Value& value, const std::set<std::string>& used) {
  const bool again = used.contains(constant_key(target.name));
  if (target.indices.size() > 2) throw Unusable{target.offset, "a table has two indices at most"};
  if (target.indices.size() == 2) {
    const bool across = values_.find(target.indices[0], {":"}) != target.indices[0].end;
    const std::string row =
        fmt::format("{}[{}]", target.name, values_.integer(target.indices[across ? 1 : 0]));
    variables_.get(target.name + "[]", target.offset);
    variables_.get(row, target.offset).parent = target.name;
    target = {row, target.offset, {target.indices[across ? 0 : 1]}};
  }
  Variable& variable = variables_.get(target.name, target.offset);
  variable.uses.insert(used.begin(), used.end());
  sheet_.spend(used.size() + value.items.size(), target.offset);
  const bool everything = target.indices.empty() || (target.indices[0].size() == 1 &&
                                                     tokens_[target.indices[0].begin].is(":"));
  if (everything) {
    return variables_.assign(target.name, target.offset, value, values_.base(), again && !looped);
  }
  const long last =
      variable.elements.empty() ? values_.base() - 1 : variable.elements.rbegin()->first;
  const auto [picked, slice] =
      values_.indices(target.indices[0], variable.base.value_or(values_.base()), last);
  if (slice && value.is_list && picked.size() != value.items.size()) {
    throw Unusable{target.offset, "the two sides have different lengths"};
  }
  for (size_t k = 0; k < picked.size(); ++k) {
    variables_.assign_element(target.name, target.offset, picked[k],
                              slice && value.is_list ? value.items[k] : value,
                              again && !looped && builds_on(variable, picked[k], value));
  }
}

// a[1] = 2*a[1] changes an entry. Any other second value may be another scheme's.
bool Assigner::builds_on(const Variable& variable, long index, const Value& value) const {
  const auto old = variable.elements.find(index);
  return old != variable.elements.end() && !value.is_list &&
         std::ranges::count(sheet_.cells[value.cell].parts, old->second.cell) != 0;
}

void Assigner::spoil(const std::vector<Target>& found, size_t mark) {
  for (const Target& target : found) {
    variables_.spoil(target.name,
                     {tokens_[mark].span.begin,
                      fmt::format("this changes {}, and liestep runs no code; write its values out",
                                  target.name)});
  }
}

}  // namespace liestep::detail
