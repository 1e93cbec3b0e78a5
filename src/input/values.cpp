#include "input/values.hpp"

#include <fmt/format.h>

#include <utility>

#include "formula/aliases.hpp"

namespace liestep::detail {
namespace {

bool is_arithmetic(const Token& token) {
  return token.kind == Token::Kind::mark &&
         is_one_of(token.text,
                   {"+", "-", "*", "/", "^", "**", "//", "!", "√", "∛", "·", "×", "²", "³"});
}

size_t entries_in(const Value& value) {
  size_t count = 1;
  for (const Value& item : value.items) count += entries_in(item);
  return count;
}

size_t depth_of(const Value& value) {
  size_t depth = 0;
  for (const Value& item : value.items) depth = std::max(depth, depth_of(item));
  return depth + 1;
}

}  // namespace

ValueReader::ValueReader(Sheet& sheet, Variables& variables, const std::vector<Token>& tokens,
                         Dialect dialect)
    : sheet_(sheet), variables_(variables), tokens_(tokens), dialect_(dialect) {
  const bool from_zero = has_part(sheet.source.text(), {"[0]", "[0:", "[:", "[-1]", "::-1"});
  const bool from_one = dialect == Dialect::fortran || dialect == Dialect::julia;
  base_ = from_one || (dialect == Dialect::unknown && !from_zero) ? 1 : 0;
  has_complex_ = std::ranges::any_of(tokens, &Token::complex);
}

void ValueReader::refuse(size_t token, const std::string& why) const {
  throw Unusable{tokens_[std::min(token, tokens_.size() - 1)].span.begin, why};
}

size_t ValueReader::find(Run run, std::initializer_list<std::string_view> marks) const {
  size_t i = run.begin;
  while (i < run.end &&
         (tokens_[i].kind == Token::Kind::string || !is_one_of(tokens_[i].text, marks))) {
    i = next(i);
  }
  return std::min(i, run.end);
}

std::vector<Run> ValueReader::split(Run run, std::string_view mark) const {
  std::vector<Run> parts;
  for (size_t begin = run.begin; begin <= run.end; begin = parts.back().end + 1) {
    parts.push_back({begin, find({begin, run.end}, {mark})});
  }
  return parts;
}

Value ValueReader::right_side(Run run) {
  if (run.size() == 0) refuse(run.begin - 1, "a value is missing after this");
  std::vector<Run> parts = split(run, ",");
  if (parts.back().size() == 0) parts.pop_back();
  if (parts.size() == 1 && dialect_ == Dialect::unknown) {  // a = 0.1 0.2 0.3
    const std::vector<Run> words = split_at_spaces(parts[0]);
    const auto is_number = [&](Run word) {
      return tokens_[word.end - 1].kind == Token::Kind::number;
    };
    const auto is_unsigned = [&](Run word) {
      return tokens_[word.begin].kind == Token::Kind::number;
    };
    if (std::ranges::all_of(words, is_number) &&
        std::any_of(words.begin() + 1, words.end(), is_unsigned)) {
      parts = words;
    }
  }
  const bool repeated = repeats && find(run, {"*"}) != run.end;
  return parts.size() == 1 && !repeated ? value(parts[0]) : items(parts, false);
}

Value ValueReader::value(Run run) {
  if (run.size() == 0) refuse(run.begin, "a value is missing here");
  std::vector<Operand> operands;
  for (size_t i = run.begin; i < run.end;) {
    const bool cast =
        tokens_[i].is("(") && next(i) < run.end && is_type(inside(i)) && dialect_ == Dialect::c;
    // Rust's &[...] and Java's new double[] {...}
    const bool fresh =
        tokens_[i].is("new") && i + 4 < run.end && tokens_[i + 2].is("[") && next(i + 2) < run.end;
    if (fresh) run.begin = i = next(i + 2);
    const bool address = i == run.begin && tokens_[i].is("&");
    if (cast || address) {
      sheet_.source.blank(span_of({i, next(i)}));
      if (i == run.begin) run.begin = next(i);
      i = next(i);
    } else if (auto found = operand(i, run.end)) {
      operands.push_back(std::move(*found));
    }
  }
  if (run.size() == 0) refuse(run.begin, "a value is missing here");
  if (operands.size() == 1 && operands[0].run.size() == run.size()) return operands[0].value;
  return combined(run, std::move(operands));
}

// Moves past one token that is the Parser's, or past one operand that is not.
std::optional<ValueReader::Operand> ValueReader::operand(size_t& i, size_t end) {
  const size_t begin = i;
  const Token& token = tokens_[i];
  if (token.is("unclosed")) refuse(i, "this bracket is never closed");
  if (token.is("//") && dialect_ == Dialect::python) {
    refuse(i, "in Python this division rounds down");
  }
  if (token.kind == Token::Kind::number || is_arithmetic(token)) {
    const auto is_integer = [&](size_t k) { return tokens_[k].whole && !tokens_[k].decimal; };
    if (token.is("/") && i > 0 && i + 1 < end && is_integer(i - 1) && is_integer(i + 1) &&
        (i < 2 || !is_one_of(tokens_[i - 2].text, {"*", "/", ")"}))) {
      whole_divisions.push_back(token.span.begin);
    }
    ++i;
    return {};
  }
  Value found = Value::of(Sheet::zero);
  if (const auto [name, after] = variable_at(i, end); !name.empty()) {
    i = after;
    found = named(name, i, end);
  } else if (token.kind == Token::Kind::open) {
    const bool tuple = find(inside(i), {","}) != inside(i).end || inside(i).size() == 0;
    found = token.is("(") && !tuple ? value(inside(i)) : list(i);
    i = next(i);
  } else {
    refuse(i, "this is neither a number, a formula nor a list, and liestep runs no code");
  }
  for (; found.is_list && i < end && tokens_[i].is("["); i = next(i)) found = subscripted(found, i);
  if (found.is_list && i + 3 < end && tokens_[i].is(".") && tokens_[i + 1].is("sum") &&
      next(i + 2) == i + 4) {
    i += 4;
    found = made(Cell::Kind::sum, {begin, i}, found.items);
  }
  if (found.is_list && i < end && tokens_[i].is("'")) ++i;  // a transpose is the same list
  return Operand{{begin, i}, std::move(found)};
}

// In Python [a] + [b] joins lists and 2*[a] repeats one.
std::optional<Value> ValueReader::joined_lists(Run run) {
  const std::vector<Run> terms = split(run, "+");
  Value whole = Value::of(std::vector<Value>());
  whole.bare = true;
  for (const Run term : terms) {
    const std::vector<Run> factors = split(term, "*");
    if (term.size() == 0 || (terms.size() == 1 && factors.size() != 2)) return {};
    Value part = value(factors.size() == 2 ? factors[0] : term);
    long times = 1;
    if (factors.size() == 2) {
      const bool list_first = part.is_list;
      if (!list_first) part = value(factors[1]);
      const Run count = factors[list_first ? 1 : 0];
      if (count.size() != 1 || tokens_[count.begin].decimal) return {};
      times = integer(count);
    }
    if (!part.bare) return {};
    sheet_.spend(entries_in(part) * static_cast<size_t>(std::max(times, 0L)), span_of(term).begin);
    for (long k = 0; k < times; ++k) {
      whole.items.insert(whole.items.end(), part.items.begin(), part.items.end());
    }
  }
  return whole;
}

// Arithmetic on lists is done entry by entry.
Value ValueReader::combined(Run run, std::vector<Operand> operands) {
  const auto first =
      std::ranges::find_if(operands, [](const Operand& o) { return o.value.is_list; });
  if (first == operands.end()) {
    const size_t digits = run.end - 1;
    const bool number =
        tokens_[digits].kind == Token::Kind::number &&
        (run.size() == 1 || (run.size() == 2 && is_one_of(tokens_[run.begin].text, {"+", "-"})));
    if (number && tokens_[digits].zero) return Value::of(Sheet::zero);
    Cell cell;
    cell.kind = Cell::Kind::formula;
    cell.span = span_of(run);
    cell.latex = false;
    cell.whole = number && tokens_[digits].whole;
    for (const Operand& each : operands) {
      cell.holes.push_back(span_of(each.run));
      cell.parts.push_back(each.value.cell);
    }
    return Value::of(sheet_.add(std::move(cell)));
  }
  const bool python = dialect_ == Dialect::python || (dialect_ == Dialect::unknown && base_ == 0);
  if (first->value.bare && (python || dialect_ == Dialect::unknown)) {
    const bool all_lists =
        std::ranges::all_of(operands, [](const Operand& o) { return o.value.bare; });
    if (python || (all_lists && operands.size() > 1)) {
      if (auto whole = joined_lists(run)) return *whole;
    } else if (joined_lists(run)) {
      refuse(run.begin,
             "Python repeats this list and Julia scales it; end the file's name in .py or .jl");
    }
  }
  const size_t length = first->value.items.size();
  std::vector<Value> entries;
  for (size_t k = 0; k < length; ++k) {
    std::vector<Operand> own;
    for (const Operand& each : operands) {
      if (each.value.is_list && each.value.items.size() != length) {
        refuse(each.run.begin, "these lists have different lengths");
      }
      own.push_back({each.run, each.value.is_list ? each.value.items[k] : each.value});
      own.back().value.bare = false;
    }
    sheet_.spend(run.size() / (1 + length), span_of(run).begin);
    entries.push_back(combined(run, std::move(own)));
  }
  return Value::of(std::move(entries));
}

std::pair<std::string, size_t> ValueReader::variable_at(size_t i, size_t end) const {
  if (tokens_[i].kind == Token::Kind::name) return {tokens_[i].text, i + 1};
  const bool self = i + 3 < end && tokens_[i].is("(") && tokens_[i + 1].is("*") &&
                    tokens_[i + 2].is("this") && tokens_[i + 3].is(")");
  return {self ? scope : "", i + 4};
}

Value ValueReader::named(const std::string& name, size_t& i, size_t end) {
  const size_t place = i - 1;
  const bool bracket = i < end && tokens_[i].kind == Token::Kind::open;
  const Variable* variable =
      is_library_name(tokens_[place].qualifier) ? nullptr : variables_.find(name);
  if (bracket) {  // a[1][2] or a(1, 2) of a matrix that was filled entry by entry
    const std::vector<Run> parts = split(inside(i), ",");
    const bool twice = parts.size() == 1 && next(i) < end && tokens_[next(i)].is("[");
    if (variables_.find(name + "[]") != nullptr && (twice || parts.size() == 2)) {
      const bool across = !twice && find(parts[0], {":"}) != parts[0].end;
      const std::string row = fmt::format("{}[{}]", name, integer(parts[across ? 1 : 0]));
      const Run within = twice ? inside(next(i)) : parts[across ? 0 : 1];
      i = twice ? next(next(i)) : next(i);
      if (variables_.find(row) == nullptr) refuse(place, "this entry has no value yet");
      return entries_of(row, *variables_.find(row), within);
    }
  }
  if (variable == nullptr ||
      (!variable->scalar && variable->elements.empty() && !variable->fault)) {
    if (bracket) return call(place, std::exchange(i, next(i)));
    return undefined(name, place);
  }
  used.insert(constant_key(name));
  if (!bracket || variable->scalar || tokens_[i].is("{")) {
    Value whole = variables_.value_of(name, *variable);
    sheet_.spend(entries_in(whole), tokens_[place].span.begin);
    if (depth_of(whole) > 8) refuse(place, "these lists nest more deeply than a table's");
    return whole;
  }
  if (dialect_ == Dialect::unknown && base_ == 1 && tokens_[i].is("[")) {
    guessed_base = tokens_[i].span.begin;
  }
  const std::vector<Run> parts = split(inside(std::exchange(i, next(i))), ",");
  if (parts.size() > 1) refuse(place, "a matrix is read whole, or by a[i][j]");
  return entries_of(name, *variable, parts[0]);
}

Value ValueReader::entries_of(const std::string& name, const Variable& variable, Run run) {
  if (variable.fault) throw Unusable(*variable.fault);
  if (variable.elements.empty()) refuse(run.begin, name + " has no entries yet");
  const auto [picked, slice] =
      indices(run, variable.elements.begin()->first, variable.elements.rbegin()->first);
  Value found = Value::of(std::vector<Value>());
  found.bare = variable.bare;
  for (const long index : picked) {
    const auto entry = variable.elements.find(index);
    if (entry == variable.elements.end()) {
      refuse(run.begin, fmt::format("entry {} of {} has no value yet", index, name));
    }
    sheet_.spend(entries_in(entry->second), tokens_[run.begin].span.begin);
    found.items.push_back(entry->second);
  }
  return slice ? found : found.items[0];
}

Value ValueReader::subscripted(Value list, size_t open) {
  Variable held;
  held.bare = list.bare;
  for (Value& item : list.items) {
    held.elements.emplace(base_ + std::ssize(held.elements), std::move(item));
  }
  return entries_of("this list", held, inside(open));
}

}  // namespace liestep::detail
