// Tables of coefficients: CSV, TSV or aligned columns. Both readers take the table's lines, and
// what --columns says.
#pragma once

#include "base/wording.hpp"
#include "input/sheet.hpp"

namespace liestep::detail {

inline std::string columns_are_not_named() {
  return worded(
      "no header says what the columns are. Name them in the order in which they act, in a first "
      "line or an option: --columns drift,kick or --columns kick,drift,gradient, or --columns S "
      "for "
      "the weights of a composition");
}

bool is_table_header(std::string_view line);
bool is_blank_row(std::string_view line);
/// Whether a text that begins with '#' is #DIV/0! or the like, and no comment.
bool is_spreadsheet_error(std::string_view text);

/// A table with one stage a row, whose columns a header or the option names.
void read_table(Sheet& sheet, const std::vector<Span>& lines, const std::string& columns);

/// Whether a header names operators, and nothing says that the columns are the usual ones.
bool has_operator_header(const Sheet& sheet, const std::vector<Span>& lines,
                         const std::string& columns);

/// Any other table: rows with labels, a row for each operator, one long list, or columns whose
/// names do not say what they are. Returns false, and fills in nothing, if it is none of these.
bool read_other_table(Sheet& sheet, const std::vector<Span>& lines, const std::string& columns);

}  // namespace liestep::detail
