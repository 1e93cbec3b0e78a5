// A paper's "a_1 = a_4 = 0.25, a_2 = 1 - 2(a_1 + ... + a_3)". Unlike code they hold in any order.
#include <fmt/format.h>

#include <utility>

#include "base/limits.hpp"
#include "formula/scanner.hpp"
#include "input/cells.hpp"
#include "input/paper.hpp"
#include "input/table.hpp"
#include "input/variables.hpp"

namespace liestep::detail {
namespace {

class EquationReader {
 public:
  explicit EquationReader(Sheet& sheet) : sheet_(sheet), source_(sheet.source), variables_(sheet) {}

  // The cells of a row such as "a_1 ; 0.25 ; b_1 ; 0.5", or nothing.
  std::vector<Span> pairs_in(Span line) const {
    std::vector<Span> cells = cut(line, ";");
    std::erase_if(cells, [](Span cell) { return cell.empty(); });
    for (size_t k = 0; k < cells.size(); k += 2) {
      if (k + 1 == cells.size() || !stem_and_number(name_of(cells[k])) ||
          !(is_numeric(sheet_, source_.view(cells[k + 1])) || uses_names(cells[k + 1]))) {
        return {};
      }
    }
    return cells;
  }

  // As 1/2 - a_1 does.
  bool uses_names(Span cell) const {
    const std::string_view text = source_.view(cell);
    return has_part(text, {"_"}) && (has_part(text, {"+", "-", "/"}) || is_digit(text[0]));
  }

  void read_pairs(const std::vector<Span>& cells) {
    for (size_t k = 0; k < cells.size(); k += 2) define({cells[k]}, cells[k + 1], {});
  }

  // Whether the line has a cell with a fraction or a decimal, before any equation.
  bool begins_as_row(Span line) const {
    for (const Span cell : cut(line, ";")) {
      const std::string_view text = source_.view(cell);
      if (has_part(text, {"=", "≈"})) return false;
      if (has_part(text, {".", "/", "frac"}) && is_numeric(sheet_, text)) return true;
    }
    return false;
  }

  void read(Span line) {
    for (const std::string_view word : {" and ", " with ", " where "}) {
      const std::string_view text = source_.view(line);
      for (size_t i = text.find(word); i != std::string_view::npos; i = text.find(word, i + 1)) {
        source_.blank({line.begin + i, line.begin + i + word.size()});
        source_.replace(line.begin + i, ';');
      }
    }
    const std::vector<Span> parts = cut(line, ";,");
    for (size_t k = 0; k < parts.size(); ++k) {
      if (!has_part(source_.view(parts[k]), {"=", "≈"})) {
        if (has_decimal(parts[k])) source_.fail(parts[k].begin, "this number has no name");
        continue;
      }
      std::vector<Span> more;  // a = 1, 2, 3
      const size_t own = k;
      while (k + 1 < parts.size() && !has_part(source_.view(parts[k + 1]), {"=", "≈"}) &&
             is_numeric(sheet_, source_.view(parts[k + 1]))) {
        more.push_back(parts[++k]);
      }
      std::vector<Span> sides = cut(parts[own], "=");
      if (more.size() == 1 && std::ranges::all_of(sides, [&](Span s) { return is_name(s); })) {
        sides.push_back(std::exchange(more, {})[0]);  // a_1 = a_4 & 0.25
      }
      chain(sides, more);
    }
  }

  void finish() { variables_.finish(); }

 private:
  bool has_decimal(Span span) const {
    const std::string_view text = source_.view(span);
    return has_part(text, {"."}) && has_digit_run(text, 6);
  }

  // At these marks, where they stand outside brackets.
  std::vector<Span> cut(Span span, std::string_view marks) const {
    std::vector<Span> parts{span};
    long depth = 0;
    for (size_t i = span.begin; i < span.end; ++i) {
      const char c = source_.text()[i];
      depth = std::max(0L, depth + (is_one_of(c, "([{") ? 1 : is_one_of(c, ")]}") ? -1 : 0));
      const bool about = marks == "=" && source_.view({i, span.end}).starts_with("≈");
      const bool spacing = i > 0 && source_.text()[i - 1] == '\\';
      if (depth > 0 || spacing || (!is_one_of(c, marks) && !about)) continue;
      parts.back().end = i;
      parts.push_back({i + (about ? 3 : 1), span.end});
    }
    for (Span& part : parts) part = source_.trimmed(part);
    return parts;
  }

  // The name that the span is, or nothing.
  std::string name_of(Span span) const {
    try {
      Scanner in(source_, span, true);
      const bool braced = in.accept("{");  // \hat{a}_1 is not a_1
      if (braced || !in.at_name() || has_part(source_.view(span), {"\\hat", "\\widehat"})) {
        return "";
      }
      const std::string name = in.whole_name();
      return in.peek() == '\0' ? name : "";
    } catch (const input_error&) {
      if (++faults_ > most_faults) throw;
      return "";
    }
  }

  // The entries of (x, y), \left\{x, y\right\} or [x, y]^T. Anything else is its one entry.
  std::vector<Span> entries_of(Span span) const {
    Scanner in(source_, span, true);
    const size_t open = in.offset() + (in.accept("\\{") ? 1 : 0);
    const size_t length = after_brackets(source_.view({open, span.end}), 0);
    if (length == std::string_view::npos) return {span};
    const std::string_view after = source_.view(source_.trimmed({open + length, span.end}));
    if (!is_one_of(after, {"", "^T", "^{T}", "^\\top", "^{\\top}"})) return {span};
    Span inner{open + 1, open + length - 1};
    if (source_.view(inner).ends_with('\\')) --inner.end;
    const std::vector<Span> entries = cut(inner, ",;");
    return entries.size() > 1 || name_of(entries[0]).ends_with("_i") ? entries : std::vector{span};
  }

  // a_{1,4} is a_1 and a_4.
  std::vector<std::string> names_of(Span span) const {
    if (std::string name = name_of(span); !name.empty()) return {name};
    const std::string_view text = source_.view(span);
    const size_t mark = text.find("_{");
    if (mark == std::string_view::npos || !text.ends_with('}')) return {};
    const std::string stem = name_of({span.begin, span.begin + mark});
    std::vector<std::string> names;
    for (const Span index : cut({span.begin + mark + 2, span.end - 1}, ",")) {
      if (stem.empty() || index.empty() || !std::ranges::all_of(source_.view(index), is_digit)) {
        return {};
      }
      names.push_back(fmt::format("{}_{}", stem, source_.view(index)));
    }
    return names;
  }

  bool is_name(Span span) const { return !names_of(span).empty(); }

  Span last_word(Span span) const {
    const size_t space = source_.view(span).rfind(' ');
    return {space == std::string_view::npos ? span.begin : span.begin + space + 1, span.end};
  }

  void chain(const std::vector<Span>& sides, const std::vector<Span>& more) {
    const std::vector<Span> tuple = entries_of(sides[0]);  // (a_1, a_2) = (x, y) or (a_i) = (x, y)
    if (sides.size() > 1 && tuple[0].begin != sides[0].begin &&
        std::ranges::all_of(tuple, [&](Span entry) { return is_name(entry); })) {
      if (tuple.size() == 1) return define(tuple, sides[1], more);
      const std::vector<Span> values = entries_of(without_full_stop(sides[1]));
      if (values.size() != tuple.size()) {
        source_.fail(sides[1].begin, "the two sides have different lengths");
      }
      for (size_t k = 0; k < tuple.size(); ++k) define({tuple[k]}, values[k], {});
      return;
    }
    std::vector<Span> names;
    std::optional<Span> value;
    const auto flush = [&](const std::vector<Span>& rest) {
      if (!value && names.size() > 1) {
        value = names.back();
        names.pop_back();
      }
      if (value && names.empty() && has_decimal(*value)) {
        source_.fail(value->begin, "a name such as a_1 is expected before the '=' of this number");
      }
      if (value) define(names, *value, rest);
      names.clear();
      value.reset();
    };
    for (size_t k = 0; k < sides.size(); ++k) {
      const Span word = last_word(sides[k]);
      const Span before = source_.trimmed({sides[k].begin, word.begin});
      const bool open = !before.empty() && is_one_of(source_.view(before).back(), "+-*/^");
      const bool named = is_name(word) && !open;
      if (is_name(sides[k]) || (k == 0 && named && !is_numeric(sheet_, source_.view(before)))) {
        names.push_back(is_name(sides[k]) ? sides[k] : word);
      } else if (k > 0 && k + 1 < sides.size() && named &&
                 has_decimal(before)) {  // a = 0.1  b = 0.2
        value = value.value_or(before);
        flush({});
        names.push_back(word);
      } else if (k > 0 && !value) {
        value = sides[k];
      }
    }
    flush(more);
  }

  Span without_full_stop(Span span) const {
    if (source_.view(span).ends_with('.') && !source_.view(span).ends_with("...")) --span.end;
    return source_.trimmed(span);
  }

  void define(const std::vector<Span>& names, Span right, const std::vector<Span>& more) {
    std::vector<Span> entries = entries_of(without_full_stop(right));
    entries.insert(entries.end(), more.begin(), more.end());
    std::vector<Value> values;
    for (const Span entry : entries) values.push_back(Value::of(formula(entry)));
    for (const Span span : names) {
      for (std::string name : names_of(span)) {
        if (values.size() > 1 && name.ends_with("_i")) name.resize(name.size() - 2);
        sheet_.spend(values.size() + used_.size(), span.begin);
        variables_.assign(name, span.begin, values.size() == 1 ? values[0] : Value::of(values), 1,
                          false);
        variables_.find(name)->uses = used_;
      }
    }
    used_.clear();
  }

  std::optional<std::string> next_name(Scanner& in) const {
    try {
      const bool command = in.peek() == '\\';  // the Parser will judge it
      if (in.at_name()) return in.name([&](const std::string&) { return command; });
    } catch (const input_error&) {
      if (++faults_ > most_faults) throw;
    }
    return {};
  }

  void add_sum(Cell& cell, Span hole, const std::string& stem, long first, long last) {
    if (last < first || last - first > static_cast<long>(limits::stages)) {
      source_.fail(hole.begin, "this sum has no clear range");
    }
    Cell sum;
    sum.span = hole;
    for (long k = first; k <= last; ++k) {
      Cell term;
      term.kind = Cell::Kind::name;
      term.span = hole;
      term.text = fmt::format("{}_{}", stem, k);
      sum.parts.push_back(sheet_.add(std::move(term)));
    }
    cell.holes.push_back(hole);
    cell.parts.push_back(sheet_.add(std::move(sum)));
  }

  // \sum_{i=1}^{3} a_i, with the scanner past \sum.
  void read_sum(Scanner& in, size_t begin, Cell& cell) {
    const auto bound = [&] {
      if (!in.at_number()) return -1L;
      const Number number = in.number();
      return number.decimal || number.significant_digits > 6 ? -1L : number.value.to_long();
    };
    in.accept("\\limits");
    const bool below = in.accept("_{");
    const std::string index = below ? next_name(in).value_or("") : "";
    const long first = in.accept("=") ? bound() : -1;
    const bool above = in.accept("}") && in.accept("^");
    const bool braced = in.accept("{");
    const long last = above ? bound() : -1;
    const std::string term = !braced || in.accept("}") ? next_name(in).value_or("") : "";
    const size_t end = in.position();
    if (first < 0 || last < 0 || !term.ends_with("_" + index) ||
        !is_one_of(in.peek(), std::string_view("+-)]}\0", 6))) {
      throw Unusable{begin,
                     "a sum is read only as \\sum_{i=1}^{3} a_i, with numbers for its bounds"};
    }
    add_sum(cell, {begin, end}, term.substr(0, term.size() - index.size() - 1), first, last);
  }

  // The sums in a formula are its holes.
  size_t formula(Span span) {
    if (source_.view(span) == "0") return Sheet::zero;
    if (const auto fault = unclear_number(source_, span)) return sheet_.add_unusable(*fault);
    Cell cell;
    cell.kind = Cell::Kind::formula;
    cell.span = span;
    cell.latex = has_part(source_.view(span), {"\\", "{"});
    cell.whole = source_.view(span).find_first_not_of("+-0123456789") == std::string_view::npos;
    Scanner in(source_, span, true);
    std::optional<std::pair<std::string, long>> last;  // the term before, as in a_1 + ...
    try {
      while (in.peek() != '\0') {
        const size_t begin = in.offset();
        if (in.accept("\\sum")) {
          read_sum(in, begin, cell);
        } else if (const auto name = next_name(in)) {
          used_.insert(constant_key(*name));
          last = stem_and_number(*name);
        } else if (last && in.accept("+") && (in.accept_dots() || in.accept("· · ·")) &&
                   in.accept("+")) {
          const size_t after = in.position();
          const auto end = stem_and_number(next_name(in).value_or(""));
          if (!end || end->first != last->first) {
            throw Unusable{begin, "these dots have no clear range"};
          }
          if (end->second == last->second + 1) source_.blank({begin + 1, after});
          if (end->second != last->second + 1) {
            add_sum(cell, source_.trimmed({begin + 1, after - 1}), end->first, last->second + 1,
                    end->second - 1);
          }
          last.reset();
        } else if (in.position() <= begin) {
          in.move_to(begin + 1);
        }
      }
    } catch (const Unusable& fault) {
      return sheet_.add_unusable(fault);
    }
    return sheet_.add(std::move(cell));
  }

  Sheet& sheet_;
  Source& source_;
  Variables variables_;
  std::set<std::string> used_;
  // Each message costs a pass over the text, so only so many are passed over.
  static constexpr size_t most_faults = 500;
  mutable size_t faults_ = 0;
};

}  // namespace

std::vector<Span> read_equations(Sheet& sheet, const std::vector<Span>& lines,
                                 bool beside_product) {
  EquationReader reader(sheet);
  std::vector<Span> others;
  bool in_table = false;  // where an '=' may stand in a remark
  for (const Span line : lines) {
    const Span content = sheet.source.without_comment(line);
    const bool row = reader.begins_as_row(content);
    if (has_part(sheet.source.view(content), {"=", "≈"}) && !(row && in_table)) {
      reader.read(content);
    } else {
      others.push_back(line);
      in_table = in_table || row || is_table_header(sheet.source.view(content));
    }
  }
  const auto has_formula = [&](Span line) {
    const std::vector<Span> cells = reader.pairs_in(sheet.source.without_comment(line));
    return std::ranges::any_of(cells, [&](Span cell) { return reader.uses_names(cell); });
  };
  if (beside_product || others.size() < lines.size() || std::ranges::any_of(others, has_formula)) {
    std::erase_if(others, [&](Span line) {
      const std::vector<Span> cells = reader.pairs_in(sheet.source.without_comment(line));
      reader.read_pairs(cells);
      return !cells.empty();
    });
  }
  reader.finish();
  return others;
}

}  // namespace liestep::detail
