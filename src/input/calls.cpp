// The ValueReader's indices, and the calls that it knows. No other call is ever made.
#include <fmt/format.h>

#include <charconv>
#include <utility>

#include "base/limits.hpp"
#include "formula/aliases.hpp"
#include "formula/functions.hpp"
#include "input/values.hpp"

namespace liestep::detail {
namespace {

bool names_container(const std::string& lower) {
  return has_part(lower, {"array", "vector", "tensor", "tuple"}) ||
         is_one_of(lower, {"list", "vec", "vec!", "sa", "collect", "copy"});
}

// Libraries call their number types Real, value_t, RCONST, T2 and so on.
bool names_type(const std::string& name) {
  const std::string lower = lower_case(name);
  const bool capital =
      name[0] >= 'A' && name[0] <= 'Z' &&
      (name.size() == 1 || (name.size() == 2 && (is_digit(name[1]) || name[1] == 'T')));
  return capital || lower.ends_with("_t") || lower.ends_with("const") ||
         has_part(lower, {"real", "float", "double", "scalar", "type", "cast", "decimal", "complex",
                          "f64", "f32"}) ||
         is_one_of(lower, {"long", "dble", "big", "mpf", "mpq", "value", "number", "convert",
                           "parse", "quad", "dp", "wp", "fp", "sngl", "qext"});
}

}  // namespace

bool ValueReader::is_type(Run run) const {
  const auto is_type_name = [&](const Token& token) {
    const Variable* variable = variables_.find(token.text);
    return token.kind == Token::Kind::name && names_type(token.text) && !token.is("I") &&
           (variable == nullptr || variable->fault ||
            (!variable->scalar && variable->elements.empty()));
  };
  return run.size() > 0 && run.size() <= 3 &&
         std::all_of(tokens_.begin() + run.begin, tokens_.begin() + run.end, is_type_name);
}

long ValueReader::integer_factor(size_t& i, size_t end, long last) {
  if (i >= end) refuse(i, "an index is missing here");
  const size_t place = std::exchange(i, next(i));
  const Token& token = tokens_[place];
  if (token.is("(")) return integer(inside(place), last);
  if (token.is("end")) return last;
  if (is_one_of(token.text, {"len", "length", "size"}) && i < end && tokens_[i].is("(")) {
    return std::ssize(value(inside(std::exchange(i, next(i)))).items);
  }
  const Variable* variable = variables_.find(token.text);
  if (counts.contains(token.text) && variable != nullptr && !variable->fault) {
    return counts.at(token.text);
  }
  const std::string_view text = sheet_.source.view(sheet_.source.trimmed(token.span));
  int number = 0;
  const auto [stop, problem] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (problem != std::errc() || stop != text.data() + text.size()) {
    refuse(place,
           "this index is no known whole number, and liestep runs no loop; write the entries out");
  }
  return number;
}

long ValueReader::integer(Run run, long last) {
  constexpr long largest = 100 * limits::stages;
  long sum = 0;
  size_t i = run.begin;
  do {
    const bool has_sign = i < run.end && (tokens_[i].is("-") || tokens_[i].is("+"));
    if (!has_sign && i != run.begin) refuse(i, "an index may only add and multiply whole numbers");
    long term = has_sign && tokens_[i++].is("-") ? -1 : 1;
    do {
      term *= integer_factor(i, run.end, last);
      if (std::abs(sum + term) > largest) refuse(run.begin, "this index is too large");
    } while (i < run.end && tokens_[i].is("*") && ++i != 0);
    sum += term;
  } while (i < run.end);
  return sum;
}

// Python's a:b:step stops before b. Fortran's a:b:step and Julia's a:step:b reach it.
std::pair<std::vector<long>, bool> ValueReader::indices(Run run, long first, long last) {
  std::vector<Run> parts;
  for (const Run half : split(run, "::")) {
    if (!parts.empty()) parts.push_back({half.begin, half.begin});
    std::ranges::copy(split(half, ":"), std::back_inserter(parts));
  }
  const bool python = base_ == 0;
  const auto place = [&](Run part) {
    const long index = integer(part, last);
    return python && index < 0 ? index + last + 1 : index;
  };
  if (parts.size() == 1) return {{place(parts[0])}, false};
  if (parts.size() > 3) refuse(run.begin, "a slice has three parts at most");
  if (parts.size() == 3 && !python && dialect_ != Dialect::fortran) std::swap(parts[1], parts[2]);
  const long step = parts.size() == 3 && parts[2].size() > 0 ? integer(parts[2]) : 1;
  if (step == 0) refuse(run.begin, "this slice has no step");
  const long from = parts[0].size() > 0 ? place(parts[0]) : step > 0 ? first : last;
  const long to = parts[1].size() == 0 ? (step > 0 ? last : first)
                                       : place(parts[1]) - (!python    ? 0
                                                            : step > 0 ? 1
                                                                       : -1);
  std::vector<long> picked;
  for (long index = from; step > 0 ? index <= to : index >= to; index += step) {
    picked.push_back(index);
  }
  sheet_.spend(picked.size(), tokens_[run.begin].span.begin);
  return {picked, true};
}

std::optional<Value> ValueReader::list_call(const std::string& name,
                                            const std::vector<Run>& arguments) {
  const Run all{arguments.front().begin, arguments.back().end};
  if (is_one_of(name, {"zeros", "empty", "zeros_like", "empty_like", "similar"})) {
    std::vector<Value> zeros;
    try {
      const long count = integer(arguments[0]);
      sheet_.spend(static_cast<size_t>(std::abs(count)), span_of(all).begin);
      const bool flat = arguments.size() == 1 || integer(arguments[1]) == 1;
      if (flat) zeros.assign(static_cast<size_t>(std::abs(count)), Value::of(Sheet::zero));
    } catch (const Unusable&) {  // its entries will say how long it is
    }
    return Value::of(zeros);
  }
  if (is_one_of(name, {"concatenate", "hstack", "vcat", "append", "concat", "cat"})) {
    const bool packed = arguments.size() == 1 && next(all.begin) == all.end &&
                        tokens_[all.begin].kind == Token::Kind::open;
    std::vector<Run> parts = packed ? split(inside(all.begin), ",") : arguments;
    if (parts.size() > 1 && parts.back().size() == 0) parts.pop_back();
    return items(parts, true);
  }
  if (name == "reshape" && arguments.size() > 1 && base_ == 1) {  // the first index runs fastest
    const Run shape = arguments[1];
    const bool listed = tokens_[shape.begin].is("[") || tokens_[shape.begin].is("(");
    const long length = integer(listed ? split(inside(shape.begin), ",")[0] : shape);
    if (length < 1) refuse(shape.begin, "a length must be 1 or more");
    std::vector<Value> rows;
    Value flat = value(arguments[0]);
    for (Value& item : flat.items) {
      if (rows.empty() || std::ssize(rows.back().items) == length) {
        rows.push_back(Value::of(std::vector<Value>()));
      }
      rows.back().items.push_back(std::move(item));
    }
    return Value::of(rows);
  }
  if (arguments.size() != 1) return {};
  const bool reverses = is_one_of(name, {"reverse", "reversed", "flip", "fliplr", "flipud"});
  if (!reverses && !is_one_of(name, {"sum", "fsum"})) return {};
  Value found = value(all);
  if (!found.is_list) refuse(all.begin, "a list is expected here");
  std::ranges::reverse(found.items);
  return reverses ? found : made(Cell::Kind::sum, all, found.items);
}

Value ValueReader::made(Cell::Kind kind, Run run, const std::vector<Value>& parts) {
  Cell cell;
  cell.kind = kind;
  cell.span = span_of(run);
  for (const Value& part : parts) {
    if (part.is_list) refuse(run.begin, "a number is expected here, and this is a list");
    cell.parts.push_back(part.cell);
  }
  return Value::of(sheet_.add(std::move(cell)));
}

Value ValueReader::spelled(Cell::Kind kind, Run run, const std::string& text) {
  Value found = made(kind, run, {});
  sheet_.cells[found.cell].text = text;
  return found;
}

Value ValueReader::undefined(const std::string& name, size_t place) {
  static const std::map<std::string, std::string> words{
      {"zero", "0"}, {"half", "1/2"}, {"one", "1"}, {"two", "2"}, {"three", "3"}, {"four", "4"}};
  if (is_one_of(name, {"None", "nothing"})) return Value::of(Sheet::zero);
  if (is_one_of(name, {"Root", "Pi", "I"}) || code_constant(name)) {
    return Value::of(sheet_.add_formula(tokens_[place].span));
  }
  const auto word = words.find(lower_case(name));
  if (word != words.end()) {
    number_words.push_back(tokens_[place].span.begin);
    return spelled(Cell::Kind::number, {place, place + 1}, word->second);
  }
  used.insert(constant_key(name));
  return spelled(Cell::Kind::name, {place, place + 1}, name);
}

Value ValueReader::call(size_t name, size_t open) {
  const Token& token = tokens_[name];
  const std::string lower = lower_case(token.text);
  const Run whole{name, next(open)};
  const bool function =
      is_builtin_function(token.text) ||
      (is_function_alias(token.text) && (token.complex || !names_type(token.text)));
  if (!tokens_[open].is("(") && !function &&
      !(token.complex && !names_container(lower) && tokens_[open].is("{"))) {
    if (!names_type(token.text) && !names_container(lower) && lower != "r_") {
      refuse(name, token.text + " has no entries yet");
    }
    Value found = lower == "r_" ? items(split(inside(open), ","), true) : list(open);
    found.bare = false;
    if (!found.is_list || lower.size() > 1 || found.items.size() > 1) return found;
    refuse(name, token.text + " has no entries yet");
  }
  if (const size_t order = find(inside(open), {"order", "axis"});
      order != inside(open).end && is_one_of(lower, {"reshape", "sum", "flip"})) {
    refuse(order, "liestep does not follow this argument; write the entries out");
  }
  std::vector<Run> arguments = split(inside(open), ",");
  std::erase_if(arguments, [&](Run run) {
    return run.size() == 0 || find(run, {"=", "undef"}) != run.end || (!function && is_type(run));
  });
  if (token.complex && !names_container(lower) && arguments.size() >= 2) {
    return made(Cell::Kind::complex, whole, {value(arguments[0]), value(arguments[1])});
  }
  if (is_one_of(lower, {"fraction", "rational", "decimal"}) && arguments.size() == 1) {
    return value(arguments[0]);
  }
  if (function) {
    // The Parser knows the function by its last name only.
    const size_t start =
        token.span.end - std::min(token.text.size(), token.span.end - token.span.begin);
    sheet_.source.blank({token.span.begin, start});
    if (tokens_[open].span.begin != token.span.end) {  // it wants the bracket close by
      sheet_.source.replace(tokens_[open].span.begin, ' ');
      sheet_.source.replace(token.span.end, tokens_[open].text[0]);
    }
    std::vector<Operand> operands;
    for (const Run run : arguments) operands.push_back({run, value(run)});
    for (Operand& each : operands) each.value.bare = false;
    return combined(whole, std::move(operands));
  }
  if (lower == "zero") return Value::of(Sheet::zero);
  if (lower == "one") return spelled(Cell::Kind::number, whole, "1");
  if (!token.qualifier.empty() && arguments.empty() && is_one_of(lower, {"sum", "copy"})) {
    const Variable* owner = variables_.find(token.qualifier);
    if (owner != nullptr) {
      used.insert(constant_key(token.qualifier));
      Value all = variables_.value_of(token.qualifier, *owner);
      sheet_.spend(all.items.size(), token.span.begin);
      return lower == "copy" ? all : made(Cell::Kind::sum, whole, all.items);
    }
  }
  if (!arguments.empty()) {
    if (auto found = list_call(lower, arguments)) return *found;
    if (names_container(lower)) {
      Value found = arguments.size() == 1 ? value(arguments[0]) : items(arguments, false);
      found.bare = is_one_of(lower, {"list", "tuple"}) || (lower == "copy" && found.bare);
      // With one number it is a size.
      return found.is_list ? found : Value::of(std::vector<Value>());
    }
    // Of a complex number, real() would be a part and no cast.
    const bool part = has_complex_ && is_one_of(lower, {"real", "dble"});
    const bool with_kind = arguments.size() == 2 && dialect_ == Dialect::fortran;
    if (names_type(token.text) && !part && (arguments.size() == 1 || with_kind)) {
      return value(arguments[0]);
    }
  }
  refuse(name, fmt::format("liestep runs no code, so it cannot work out {}(...)", token.text));
}

}  // namespace liestep::detail
