// All these languages write data as "declaration target = value", so one reader serves. It cuts the
// tokens into statements, and takes each of that form. Any other statement is searched for lists in
// its brackets, and spoils the variables that it may change.
#include "input/code.hpp"

#include <utility>

#include "base/limits.hpp"
#include "formula/functions.hpp"
#include "input/assignments.hpp"

namespace liestep::detail {
namespace {

constexpr long coefficient_digits = 6;  // a decimal of so many is hardly a step size or a mass

class CodeReader {
 public:
  CodeReader(Sheet& sheet, const std::vector<Span>& spans)
      : sheet_(sheet),
        dialect_(dialect_of(sheet.source)),
        tokens_(tokens_of(sheet.source, spans, dialect_)),
        variables_(sheet),
        values_(sheet, variables_, tokens_, dialect_),
        assigner_(sheet, variables_, values_, tokens_, dialect_) {}

  CodeFindings read() {
    block({0, tokens_.size()}, false);
    variables_.finish();
    if (!values_.stages.empty()) {
      sheet_.layouts = {values_.stages};
      for (const List& list : values_.stages) sheet_.columns.push_back(role_of_list(list.name));
      sheet_.in_rows = true;
    }
    sheet_.note_lines(skipped_, "code that liestep does not run");
    if (dialect_ == Dialect::c || dialect_ == Dialect::fortran) {
      sheet_.note_lines(
          values_.whole_divisions,
          "a quotient of whole numbers, read as a fraction; C and Fortran round it to a "
          "whole number");
    }
    sheet_.note_lines(values_.number_words, "a word such as one or half, read as its number");
    if (values_.guessed_base) {
      sheet_.note_lines(
          {*values_.guessed_base},
          "an index, counted from 1; in a file that ends in .py or .c it is counted from 0");
    }
    return findings_;
  }

 private:
  bool is_name(size_t i) const { return tokens_[i].kind == Token::Kind::name; }
  bool is_open(size_t i) const { return tokens_[i].kind == Token::Kind::open; }
  bool has_coefficient(Run run) const {
    return values_.holds(run, [](const Token& t) {
      return t.decimal && !t.whole && t.digits >= coefficient_digits;
    });
  }

  // Whether a statement that has come this far ends before token i.
  bool ends_before(size_t i, bool assigns) const {
    const Token& last = tokens_[i - 1];
    const Token& token = tokens_[i];
    if (last.is("}") && !assigns && !token.is("=") && !token.is(",")) return true;
    const bool open_ended = last.kind == Token::Kind::mark &&
                            !is_one_of(last.text, {":", "/", ".", "++", "...", "'", "!"});
    const size_t after = i + 1 < tokens_.size() && is_open(i + 1) ? values_.next(i + 1) : i + 1;
    if (assigns && is_name(i) && token.follows_space && after < tokens_.size() &&
        tokens_[after].is("=") && last.kind != Token::Kind::mark) {
      return true;  // a1 = 0.1  b1 = 0.2
    }
    if (!token.starts_line ||
        (open_ended && (assigns || last.is("::") || dialect_ != Dialect::unknown))) {
      return false;
    }
    if (last.is("/") && assigns) return false;
    const bool sign = token.is("+") || token.is("-");
    return !is_one_of(token.text, {"=", "*", "/"}) && !(sign && assigns && dialect_ == Dialect::c);
  }

  // `arguments`: the run is inside brackets, where each comma ends a statement.
  void block(Run run, bool arguments) {
    for (size_t begin = run.begin; begin < run.end;) {
      size_t end = begin;
      for (bool assigns = false; end < run.end && !tokens_[end].is(";"); end = values_.next(end)) {
        if (end > begin && ends_before(end, assigns)) break;
        if (arguments && tokens_[end].is(",")) break;
        assigns = assigns || tokens_[end].is("=") || tokens_[end].is("<<");
      }
      if (end > begin) statement({begin, end}, arguments);
      begin = end == begin ? end + 1 : end;
    }
  }

  void statement(Run run, bool argument) {
    const Token& first = tokens_[run.begin];
    for (size_t i = run.begin; i + 1 < run.end; i = values_.next(i)) {
      if (tokens_[i].is("struct") || tokens_[i].is("class")) values_.scope = tokens_[i + 1].text;
    }
    if (is_one_of(first.text, {"for", "do", "while", "forall"}) && is_name(run.begin)) {
      return loop(run);
    }
    if (first.is("data") && dialect_ == Dialect::fortran && values_.find(run, {"="}) == run.end) {
      return data(run);
    }
    const bool conditional = is_one_of(first.text, {"if", "elif", "else", "case", "def"});
    const size_t colon = values_.find(run, {":", "=>"});
    if (conditional && colon + 1 < run.end) return body({colon + 1, run.end}, argument);
    if (const size_t mark = values_.find(run, {"+=", "-=", "*=", "/=", "**=", "++"});
        mark != run.end) {
      assigner_.spoil(assigner_.targets({run.begin, mark}, false), mark);
      return skip(run);
    }
    size_t equals = values_.find(run, {"="});
    if (equals == run.end && run.size() > 2 && (colon == run.begin + 1 || fills(run))) {
      equals = run.begin + 1;
    }
    if (equals == run.end) return other(run, argument);
    // a = 1, b = 2 is two statements, and a, b = 1, 2 is one.
    const auto outer = std::exchange(values_.complex_pairs, complex_pairs({run.begin, equals}));
    size_t begin = run.begin;
    std::optional<bool> declares;
    for (const Run part : values_.split({equals, run.end}, ",")) {
      const bool own =
          values_.find(part, {"="}) != part.end ||
          (!tokens_[equals].is("<<") && (dialect_ == Dialect::c || dialect_ == Dialect::fortran));
      if (part.begin == equals || !own) continue;
      declares = assignment({begin, part.begin - 1}, declares);
      begin = part.begin;
    }
    assignment({begin, run.end}, declares);
    values_.complex_pairs = outer;
  }

  // What follows "if x:" or a loop's head on its line.
  void body(Run run, bool argument) {
    if (++depth_ > limits::nesting) sheet_.source.refuse_depth(tokens_[run.begin].span.begin);
    statement(run, argument);
    --depth_;
  }

  ComplexPairs complex_pairs(Run declaration) const {
    const auto is_array = [](const Token& t) {
      return t.is("[") || (t.complex && !has_part(lower_case(t.text), {"complex"}));
    };
    if (dialect_ != Dialect::c || !values_.holds(declaration, &Token::complex)) {
      return ComplexPairs::none;
    }
    return values_.holds(declaration, is_array) ? ComplexPairs::entries : ComplexPairs::all;
  }

  // Eigen's a << 1, 2, 3.
  bool fills(Run run) const {
    return tokens_[run.begin + 1].is("<<") && values_.find(run, {","}) != run.end;
  }

  // What a loop counts with has no one value, and nothing after it may build on itself.
  void loop(Run run) {
    assigner_.looped = true;
    const bool bracketed = run.size() > 1 && tokens_[run.begin + 1].is("(");
    const size_t end = bracketed ? values_.next(run.begin + 1) : values_.find(run, {":"});
    for (size_t i = run.begin + 1; i + 1 < end; ++i) {
      if (is_name(i) && is_one_of(tokens_[i + 1].text, {"=", "in", "++", ":", ",", "∈"}) &&
          tokens_[i].text != "in") {
        const Variable* known = variables_.find(tokens_[i].text);
        if (tokens_[i + 1].is(",") && known != nullptr) continue;
        variables_.spoil(
            tokens_[i].text,
            {tokens_[i].span.begin,
             "this is a loop's variable, and liestep runs no loop; write the entries out"});
      }
    }
    const size_t rest = bracketed ? end : end + 1;
    if (has_coefficient({run.begin, end})) other({run.begin + 1, end}, false);
    if (rest >= run.end) return;
    tokens_[rest].is("{") ? block(values_.inside(rest), false) : body({rest, run.end}, false);
  }

  // DATA a /1, 2/, b /3, 4/
  void data(Run run) {
    const std::vector<Run> parts = values_.split({run.begin + 1, run.end}, "/");
    for (size_t k = 0; k + 1 < parts.size(); k += 2) {
      Run names = parts[k];
      if (names.size() > 0 && tokens_[names.begin].is(",")) ++names.begin;
      const bool implied = names.size() > 3 && tokens_[names.begin].is("(");  // (a(i), i = 1, 4)
      const std::vector<Target> found =
          assigner_.targets(implied ? Run{names.begin + 1, names.begin + 2} : names, false);
      values_.repeats = true;
      found.empty() ? skip(run) : assign({found}, parts[k + 1]);
      values_.repeats = false;
    }
  }

  // Returns whether it declares its target.
  bool assignment(Run run, std::optional<bool> declares) {
    std::vector<Run> sides = values_.split(run, "=");
    if (sides.size() == 1 && declares) {
      assigner_.targets(run, *declares);
      return *declares;
    }
    if (sides.size() == 1) sides = {{run.begin, run.begin + 1}, {run.begin + 2, run.end}};
    // In a = 1/3 = 0.333 the first is the value.
    const auto is_value = [&](Run side) {
      return side.size() > 0 && !is_name(side.begin) && !tokens_[side.begin].is("(");
    };
    const auto value = std::find_if(sides.begin() + 1, sides.end() - 1, is_value);
    std::vector<std::vector<Target>> all;
    for (auto side = sides.begin(); side != value; ++side) {
      all.push_back(assigner_.targets(*side, declares.value_or(false)));
    }
    const bool declared = assigner_.declared;
    if (std::ranges::any_of(all, [](const auto& found) { return found.empty(); })) {
      other(run, false);
    } else {
      assign(all, *value);
    }
    return declared;
  }

  void assign(const std::vector<std::vector<Target>>& all, Run right) {
    try {
      assigner_.assign(all, right);
    } catch (const Unusable& fault) {
      fail_to_assign(all, right, fault);
    }
  }

  void fail_to_assign(const std::vector<std::vector<Target>>& all, Run right,
                      const Unusable& fault) {
    const size_t found = harvest(right);
    const bool loops = values_.holds(right, [](const Token& t) { return t.is("for"); });
    const bool listed =
        right.size() > 0 && (tokens_[right.begin].is("[") || tokens_[right.begin].is("unclosed") ||
                             values_.holds(right, [](const Token& t) { return t.is("array"); }));
    for (const std::vector<Target>& tuple : all) {
      for (const Target& target : tuple) {
        // A record or a call that holds lists has handed them over.
        if (found > 0 && !loops) continue;
        variables_.spoil(target.name, fault);
        Variable& variable = *variables_.find(target.name);
        variable.wanted = variable.wanted || (listed && target.indices.empty() &&
                                              (touches_data(right) || has_coefficient(right)));
      }
    }
    if (found == 0 && has_coefficient(right) && !findings_.lost) findings_.lost = fault;
    if (values_.holds(right, &Token::decimal) && !findings_.unread) findings_.unread = fault;
    const bool ignored =
        found > 0 ? is_name(right.begin) : touches_data(right) || has_coefficient(right);
    if (ignored) skipped_.push_back(all[0][0].offset);
  }

  bool touches_data(Run run) {
    return values_.holds(run, [&](const Token& token) {
      const Variable* variable =
          token.kind == Token::Kind::name ? variables_.find(token.text) : nullptr;
      return variable != nullptr && !variable->elements.empty();
    });
  }

  void skip(Run run) {
    if (has_coefficient(run) && !findings_.lost) {
      findings_.lost = {
          tokens_[run.begin].span.begin,
          "this statement holds a coefficient, but gives it no name and no place in a list"};
    }
    if (touches_data(run)) skipped_.push_back(tokens_[run.begin].span.begin);
  }

  // Reads what stands in the run's brackets. Returns how many statements there gave data.
  size_t harvest(Run run) {
    const size_t before = variables_.assignments();
    for (size_t i = run.begin; i < run.end; i = values_.next(i)) {
      if (!is_open(i)) continue;
      const bool code =
          tokens_[i].is("{") && values_.find(values_.inside(i), {";"}) != values_.inside(i).end;
      block(values_.inside(i), !code);
    }
    return variables_.assignments() - before;
  }

  // A statement without "=".
  void other(Run run, bool argument) {
    if (run.size() > 1 && is_one_of(tokens_[run.begin].text, {"return", "yield"})) ++run.begin;
    if (run.size() > 1 && tokens_[run.end - 1].is(",")) --run.end;
    if (changes_list(run) || initialises_all(run)) return;
    if (dialect_ == Dialect::fortran && values_.find(run, {"::"}) != run.end) {
      assigner_.targets(run, true);
      return;
    }
    if (!argument && is_row(run)) findings_.rows.push_back(tokens_[run.begin].span.begin);
    const bool brackets = values_.find(run, {"(", "[", "{"}) != run.end;
    const bool numbers =
        values_.holds(run, [](const Token& t) { return t.kind == Token::Kind::number; });
    if (brackets && (numbers || !is_name(run.begin)) && take_nameless(run)) return;
    const size_t found = harvest(run);
    if (argument) return;
    if (values_.find(run, {"unclosed"}) != run.end && numbers && !findings_.lost) {
      findings_.lost = {tokens_[values_.find(run, {"unclosed"})].span.begin,
                        "this bracket is never closed"};
    }
    if (found == 0 && !tokens_[run.end - 1].is("}")) skip(run);
  }

  bool take_nameless(Run run) {
    try {
      const std::vector<Run> parts = values_.split(run, ",");
      std::vector<Value> lists;
      for (const Run part : parts) {
        if (part.size() == 0 || tokens_[part.end - 1].kind != Token::Kind::close) return false;
        if (is_name(part.begin) && !is_open(part.begin + 1)) return false;
        const Value value = values_.right_side(part);
        const bool sound = std::ranges::any_of(value.items, [&](const Value& item) {
          const Cell& cell = sheet_.cells[item.cell];
          const bool unknown = cell.kind == Cell::Kind::name || cell.kind == Cell::Kind::unusable;
          return !unknown;
        });
        const bool entries =
            is_name(part.begin) && variables_.find(tokens_[part.begin].text) != nullptr;
        if (value.items.size() < 2 || !sound || entries || assigner_.bundles(part, value)) {
          return false;
        }
        lists.push_back(value);
      }
      for (Value& list : lists) {
        variables_.add_nameless(tokens_[run.begin].span.begin, std::move(list));
      }
      return true;
    } catch (const Unusable&) {
      return false;
    }
  }

  bool is_row(Run run) {
    const auto is_foreign = [&](const Token& token) {
      return token.kind == Token::Kind::name && variables_.find(token.text) == nullptr &&
             !is_builtin_function(token.text) && !is_one_of(token.text, {"pi", "I"});
    };
    const Token& first = tokens_[run.begin];
    const bool listed = values_.next(run.begin) == run.end && is_open(run.begin);
    const bool numbers =
        values_.holds(run, [](const Token& t) { return t.kind == Token::Kind::number; });
    return !listed && (numbers || dialect_ == Dialect::unknown) && !first.is("[") &&
           !first.is("{") && !values_.holds(run, is_foreign) && !touches_data(run) &&
           (run.size() > 1 || (first.decimal && !first.whole)) &&
           first.kind != Token::Kind::string &&
           !(first.is("(") && values_.find(values_.inside(run.begin), {","}) != first.partner);
  }

  // double x{1}, y{2}
  bool initialises_all(Run run) {
    const std::vector<Run> parts = values_.split(run, ",");
    const auto is_braced = [&](Run part) {
      return part.size() > 3 && is_name(part.begin) && tokens_[part.end - 1].is("}");
    };
    if (!std::ranges::all_of(parts, is_braced)) return initialises(run);
    return std::ranges::all_of(parts, [&](Run part) { return initialises({run.begin, part.end}); });
  }

  // double a[2]{1, 2} and std::vector<double> a({1, 2}).
  bool initialises(Run run) {
    if (run.size() < 4 || !is_name(run.begin) || tokens_[run.end - 1].kind != Token::Kind::close ||
        (dialect_ != Dialect::c && dialect_ != Dialect::unknown) ||
        values_.find(run, {"where", "struct", "class", "namespace", "enum", "else", "new"}) !=
            run.end) {
      return false;
    }
    const size_t open = tokens_[run.end - 1].partner;
    const bool wrapped =
        tokens_[open].is("(") && tokens_[open + 1].is("{") && values_.next(open + 1) == run.end - 1;
    const bool sized = tokens_[open - 1].is("]") && tokens_[open - 1].partner > run.begin;
    const size_t name = sized ? tokens_[open - 1].partner - 1 : open - 1;
    const ComplexPairs pairs = complex_pairs({run.begin, open});
    if ((!tokens_[open].is("{") && !wrapped && pairs != ComplexPairs::all) || name <= run.begin ||
        !is_name(name) || values_.find(values_.inside(open), {";", "="}) != run.end - 1) {
      return false;
    }
    const auto outer = std::exchange(values_.complex_pairs, pairs);
    const Run right = wrapped ? values_.inside(open) : Run{open, run.end};
    const bool single =
        !sized && values_.find(values_.inside(right.begin), {",", "{"}) == right.end - 1;
    assign({{{tokens_[name].text, tokens_[name].span.begin, {}}}},
           single ? values_.inside(right.begin) : right);
    values_.complex_pairs = outer;
    return true;
  }

  // a.push_back(x) and push!(a, x) add an entry. Other such calls spoil the list.
  bool changes_list(Run run) {
    if (run.size() < 3 || !is_name(run.begin) || !tokens_[run.begin + 1].is("(")) return false;
    const Token& call = tokens_[run.begin];
    std::vector<Run> arguments = values_.split(values_.inside(run.begin + 1), ",");
    Target target{call.qualifier, call.span.begin, {}};
    const bool in_place = call.text.ends_with('!') ||
                          is_one_of(call.text, {"reverse", "swap", "rotate", "transform"});
    if (in_place && variables_.find(target.name) == nullptr && arguments[0].size() > 0) {
      const Token& first = tokens_[arguments[0].begin];
      target.name = first.qualifier.empty() ? first.text : first.qualifier;
      arguments.erase(arguments.begin());
    }
    const bool adds =
        is_one_of(call.text, {"push_back", "emplace_back", "append", "push", "push!"});
    const bool known = adds ? !target.name.empty() : variables_.find(target.name) != nullptr;
    if (!known || is_one_of(call.text, {"reserve", "resize", "size"})) return false;
    if (!adds || assigner_.looped || arguments.size() != 1) {
      assigner_.spoil({target}, run.begin);
      skip(run);
      return true;
    }
    try {
      assigner_.append(target, arguments[0]);
    } catch (const Unusable& fault) {
      fail_to_assign({{target}}, arguments[0], fault);
    }
    return true;
  }

  Sheet& sheet_;
  Dialect dialect_;
  std::vector<Token> tokens_;
  Variables variables_;
  ValueReader values_;
  Assigner assigner_;
  CodeFindings findings_;
  std::vector<size_t> skipped_;
  int depth_ = 0;
};

}  // namespace

CodeFindings read_code(Sheet& sheet, const std::vector<Span>& spans) {
  return CodeReader(sheet, spans).read();
}

}  // namespace liestep::detail
