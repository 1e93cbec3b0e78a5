#include "input/document.hpp"

#include <utility>

#include "input/cells.hpp"
#include "input/code.hpp"
#include "input/paper.hpp"
#include "input/pattern.hpp"
#include "input/product.hpp"
#include "input/table.hpp"
#include "input/tokens.hpp"

namespace liestep::detail {
namespace {

bool starts_with_number(std::string_view text) {
  return !text.empty() && (is_digit(text[0]) || is_one_of(text[0], "+-.["));
}

std::string key_of(const Source& source, Span line) {
  const std::string start = lower_case(source.view(line).substr(0, 4));
  if (start == "step") {  // "Step size: 0.1" may be a table's title
    const auto step = split_step(source, line);
    return step && !starts_with_number(source.view(step->value)) ? "step" : "";
  }
  if (!is_one_of(start, {"prod", "name", "desc", "sour", "oper", "proc"})) return "";
  const auto statement = split_statement(source, line);
  const std::string key = statement ? lower_case(statement->name) : "";
  if (is_one_of(key, {"operators", "processor"})) return statement->mark == ':' ? key : "";
  return is_one_of(key, {"product", "name", "description", "source"}) ? key : "";
}

bool has_product_key(const Source& source) {
  return std::ranges::any_of(source.lines(), [&](Span line) {
    return key_of(source, source.without_comment(line)) == "product";
  });
}

// T(0.5) is a cast where it stands in a list, or after "=".
bool is_scheme_file(const Source& source) {
  bool found = false;
  long depth = 0;
  for (const Span line : source.lines()) {
    const std::string_view text = source.view(source.without_comment(line));
    if (is_table_header(text) && depth <= 0) return false;
    const bool product =
        depth <= 0 && (starts_product(text) || is_pattern(text)) && !has_part(text, {"=", "&"});
    found = found || product || (depth <= 0 && lower_case(text).starts_with("name:"));
    if (!found) depth += brackets_left_open(text);
  }
  return found;
}

// Whether a line of a scheme file is code: a declaration, a list, or a statement with a ';'.
bool is_code(const Source& source, Span line) {
  const std::string_view text = source.view(line);
  const auto statement = split_statement(source, line);
  if (text.starts_with("//") || text.starts_with("/*") || text.starts_with('!') ||
      text.starts_with("import ")) {
    return true;
  }
  if (!statement) return has_part(text, {"="}) && !has_part(text, {"\\"});
  const std::string_view value = source.view(statement->value);
  const bool list =
      (value.starts_with('[') || value.starts_with('{') || has_part(value, {"array("})) &&
      (has_part(value, {","}) || value.size() == 1);
  return statement->mark == '=' && (list || (value.ends_with(';') && !value.ends_with("\\;")) ||
                                    (has_part(value, {"; ", " !"}) && !has_part(value, {"\\"})));
}

// Keys and the product go to the reader of scheme files, and code around them to its own.
Document read_scheme_file(const Source& source) {
  std::vector<Span> code;
  std::vector<Span> defines;
  bool has_code = false;
  bool in_product = false;
  for (const Span line : source.lines()) {
    const Span content = source.without_comment(line);
    const std::string_view text = source.view(content);
    const std::string key = key_of(source, content);
    if (source.view(source.trimmed(line)).starts_with("#define")) defines.push_back(line);
    if (!text.empty()) {
      const bool assigns = key.empty() && has_part(text, {"="});
      in_product = is_one_of(key, {"product", "processor", "step"}) ||
                   (key.empty() && !assigns && (in_product || starts_product(text)));
    }
    if (!key.empty() || (in_product && !text.empty())) continue;
    has_code = has_code || (!text.empty() && is_code(source, content));
    if (!code.empty() && code.back().end + 1 == line.begin) {
      code.back().end = line.end;
    } else {
      code.push_back(line);
    }
  }
  Document document{Sheet(source), {}};
  Source rest = source;
  if (has_code) {
    for (const Span span : code) rest.blank(span);
  }
  document.file = split_scheme_file(rest);
  if (has_code || !defines.empty()) {
    const CodeFindings findings = read_code(document.sheet, has_code ? code : defines);
    if (has_code && findings.lost) source.fail(findings.lost->offset, findings.lost->why);
    // A "#define" that holds no formula is the comment that it looks like.
    std::erase_if(document.sheet.constants, [&](const auto& entry) {
      const Cell& cell = document.sheet.cells[entry.second];
      return !has_code && (cell.kind == Cell::Kind::unusable ||
                           document.file->definitions.contains(entry.first));
    });
  }
  const bool typeset = has_part(source.view(document.file->product), {"e^", "e}", "\\exp"});
  document.sheet.pasted = has_code || !document.sheet.constants.empty() || typeset;
  return document;
}

std::optional<Document> read_printed_product(const Source& source) {
  if (!has_part(source.text(), {"exp", "Exp", "^"})) return {};
  Document document{Sheet(source), SchemeFile()};
  Source& text = document.sheet.source;
  flatten_latex(text);
  std::vector<size_t> cuts;  // cells mean nothing within a product
  for (size_t i = 0; i < text.text().size(); ++i) {
    if (text.text()[i] == ';' && source.text()[i] == '&') text.replace(cuts.emplace_back(i), ' ');
  }
  const std::optional<Span> product = find_printed_product(text);
  if (!product) return {};
  document.file->product = *product;
  for (const size_t cut : cuts) {
    if (cut < product->begin || cut >= product->end) text.replace(cut, ';');
  }
  std::vector<Span> lines;
  for (Span line : text.lines()) {
    if (line.end <= product->begin || line.begin >= product->end) {
      lines.push_back(line);
    } else if (line.end > product->end) {
      lines.push_back({product->end, line.end});
    }
  }
  read_equations(document.sheet, lines, true);
  return document;
}

void read_rows(Sheet& sheet, const std::vector<Span>& lines, const std::string& columns) {
  sheet.layouts.clear();
  if (has_operator_header(sheet, lines, columns) || !read_other_table(sheet, lines, columns)) {
    read_table(sheet, lines, columns);
  }
}

// A line above or below a table that defines names, as "a = 1, b = 2" does and "a=1,2" does not.
bool is_definition(const Source& source, Span line) {
  if (source.view(source.trimmed(line)).starts_with("#define")) return true;
  const std::string_view text = source.view(source.without_comment(line));
  const size_t last = text.rfind('=');
  if (last == std::string_view::npos || is_blank_row(text) || is_table_header(text)) return false;
  const std::string_view value = text.substr(last + 1, text.find_last_not_of(",;\t ") - last);
  const char separator = find_separator(value);
  return (separator == ' ' || has_part(value, {"//", "!"})) && !is_digit(text[0]) &&
         !is_one_of(text[0], "+-.");
}

// A table's titles may hold anything, so only its header and its end tell it from code.
bool is_plain_table(const Source& source, Dialect dialect) {
  const Sheet bare(Source("", ""));
  long depth = 0;
  bool headed = false;
  bool goes_on = false;
  const bool programmed = dialect == Dialect::c || dialect == Dialect::fortran;
  std::string_view last;
  for (const Span line : source.lines()) {
    const std::string_view text = source.view(source.without_comment(line));
    if (is_blank_row(text)) continue;
    if (headed && !has_part(text, {"=", "[", "&"})) return true;
    headed = depth <= 0 && is_table_header(text) &&
             split_cells(text, find_separator(text), 3).size() > 1 && !text.ends_with(',');
    last = depth <= 0 && !goes_on ? text : "";
    const bool assigns = has_part(text, {"="});
    // In code a line below an assignment continues it, unless that has ended.
    goes_on = (assigns || goes_on) &&
              (is_one_of(text.back(), "&\\=+-*/") || (programmed && text.back() != ';' && assigns));
    depth += brackets_left_open(text);
  }
  const std::vector<Span> cells = split_cells(last, find_separator(last), last.size());
  const auto numbers = std::ranges::count_if(cells, [&](Span cell) {
    return is_numeric(bare, last.substr(cell.begin, cell.end - cell.begin));
  });
  const bool bracketed =
      !last.empty() && is_one_of(last[0], "([{") && after_brackets(last, 0) + 1 >= last.size();
  return !has_part(last, {"=", "&", "/)", "/,"}) && brackets_left_open(last) == 0 && !bracketed &&
         numbers > 0 && 2 * numbers >= std::ssize(cells) - 1 &&
         (cells.size() > 1 || has_part(last, {".", "/"})) && !last.ends_with('/') &&
         !last.starts_with("return");
}

Sheet read_plain_table(const Source& source, const std::string& columns,
                       const std::vector<std::string>& operators) {
  Sheet sheet(source);
  sheet.operators = operators;
  std::vector<Span> definitions;
  std::vector<Span> rows;
  for (const Span line : source.lines()) {
    (is_definition(source, line) ? definitions : rows).push_back(line);
  }
  if (has_paper_formulas(source)) {
    try {
      read_equations(sheet, definitions);
    } catch (const input_error&) {  // it was a title
    }
  } else if (!definitions.empty()) {
    read_code(sheet, definitions);
  }
  sheet.pasted = false;
  sheet.notes.clear();
  read_rows(sheet, rows, columns);
  return sheet;
}

Sheet read_paper(const Source& source, const std::string& columns,
                 const std::vector<std::string>& operators) {
  Sheet sheet(source);
  sheet.operators = operators;
  flatten_latex(sheet.source);
  const std::vector<Span> rows = read_equations(sheet, sheet.source.lines());
  const auto has_numbers = [&](Span row) {
    const std::string_view text = sheet.source.view(sheet.source.without_comment(row));
    const std::vector<Span> cells = split_cells(text, find_separator(text), text.size());
    const auto numbers = std::ranges::count_if(cells, [&](Span cell) {
      const std::string_view own = text.substr(cell.begin, cell.end - cell.begin);
      return is_numeric(sheet, own) && has_part(own, {".", "/", "frac"});
    });
    return is_table_header(text)
               ? sheet.layouts.empty()
               : numbers > 0 && (find_separator(text) != ' ' ||
                                 cells.size() <= 2 * static_cast<size_t>(numbers));
  };
  if (sheet.layouts.empty() || std::ranges::any_of(rows, has_numbers)) {
    read_rows(sheet, rows, columns);
  }
  return sheet;
}

std::optional<Sheet> read_pasted_code(const Source& source, Dialect dialect) {
  if (!has_part(source.text(), {"=", "[", "{", "(", "#define", "/", ":"})) return {};
  Sheet sheet(source);
  const CodeFindings findings = read_code(sheet, {source.all()});
  const bool has_array =
      !sheet.layouts.empty() && !std::ranges::all_of(sheet.layouts[0], &List::loose);
  long depth = 0;
  const bool has_header = std::ranges::any_of(source.lines(), [&](Span line) {
    const std::string_view text = sheet.source.view(line);
    return std::exchange(depth, depth + brackets_left_open(text)) <= 0 && is_table_header(text);
  });
  const bool has_rows = !findings.rows.empty();
  if (has_array && has_rows && !has_header && dialect != Dialect::unknown) {
    source.fail(findings.rows[0], "these numbers belong to no list");
  }
  if (has_rows || (has_header && !has_array)) return {};
  const bool assigns = !sheet.constants.empty() && has_part(source.text(), {"=", "#define"});
  const bool code = !sheet.layouts.empty() || dialect != Dialect::unknown ||
                    (assigns && !findings.lost) ||
                    (findings.lost && findings.lost->why.starts_with("this bracket"));
  if (findings.lost && code) source.fail(findings.lost->offset, findings.lost->why);
  if (!sheet.layouts.empty()) return sheet;
  if (!code || !assigns) return {};
  if (findings.unread) source.fail(findings.unread->offset, findings.unread->why);
  source.fail(0,
              "these constants make no list. Number them, as a1, a2, b1, or add a line such as "
              "'product: T(x) V(y) T(x)'");
}

Document read_any(const Source& source, const std::string& columns,
                  const std::vector<std::string>& operators, TextKind kind) {
  const bool argument = kind == TextKind::argument;
  const bool keyed = has_product_key(source);
  const Dialect dialect = dialect_of(source);
  const bool programmed = dialect == Dialect::c || dialect == Dialect::python;
  const std::string_view start = source.view(source.trimmed(source.all()));
  const bool listed = (start.starts_with('[') && !starts_product(start.substr(1))) ||
                      (!starts_product(start) && has_part(start, {"= [", "=[", "= {"}));
  if (keyed || (argument ? !listed : is_scheme_file(source))) {
    try {
      Document document = read_scheme_file(source);
      const std::string_view product = source.view(source.trimmed(document.file->product));
      // What else an equation has shows only when the product is read.
      const bool framed =
          has_part(product, {"=", "≈", "\\approx", "\\simeq", "O(", "O}", "O\\left"}) ||
          product.starts_with('$') || product.starts_with("\\[") ||
          has_part(product.substr(product.find_last_of(")}]") + 1), {",", ".", "\\]"}) ||
          has_part(product, {".\n\\", ",\n\\", ". \\", ", \\label", ".\\label", ",\\label"});
      if (keyed || !framed) return document;
      if (auto printed = read_printed_product(source)) return std::move(*printed);
      return document;
    } catch (const located_error&) {
      if (keyed) throw;
      if (auto printed = has_part(source.text(), {"\\", "=", "≈"}) ? read_printed_product(source)
                                                                   : std::nullopt) {
        return std::move(*printed);
      }
      // A record may begin with "name:" too.
      if (has_part(source.text(), {": ["})) {
        if (auto code = read_pasted_code(source, dialect)) return {std::move(*code), {}};
      }
      throw;
    }
  }
  const auto is_header = [&](Span line) { return is_table_header(source.view(line)); };
  if (!has_latex_layout(source) && is_plain_table(source, dialect) &&
      (!has_part(source.text(), {"e^", "e}^", "\\exp"}) ||
       std::ranges::any_of(source.lines(), is_header))) {
    return {read_plain_table(source, columns, operators), {}};
  }
  if (dialect == Dialect::unknown || (!programmed && has_latex_layout(source))) {
    try {
      if (auto printed = read_printed_product(source)) return std::move(*printed);
    } catch (const located_error&) {  // a general product may only introduce a table
      const bool general = has_part(source.text(), {"\\prod", "dots"});
      if (!general || !has_part(source.text(), {"tabular", "0."})) throw;
    }
    if (has_latex_layout(source) || has_paper_formulas(source)) {
      return {read_paper(source, columns, operators), {}};
    }
  }
  if (auto code = read_pasted_code(source, dialect)) return {std::move(*code), {}};
  return {read_plain_table(source, columns, operators), {}};
}

}  // namespace

Document read_document(const Source& source, const std::string& columns,
                       const std::vector<std::string>& operators, TextKind kind) {
  const auto has_key = [&](Span line) { return !key_of(source, source.trimmed(line)).empty(); };
  const bool paper = (dialect_of(source) == Dialect::unknown || has_latex_layout(source)) &&
                     std::ranges::none_of(source.lines(), has_key);
  return read_any(paper ? spelled_out(source) : source, columns, operators, kind);
}

}  // namespace liestep::detail
