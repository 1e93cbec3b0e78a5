// Cutting a table's lines into cells.
#pragma once

#include "input/sheet.hpp"

namespace liestep::detail {

/// Tab, semicolon, bar or comma, whichever the line has outside quotes; else ' ' for aligned
/// columns.
char find_separator(std::string_view line);

/// The cells without their quotes and outer spaces, as ranges in the line.
/// In aligned columns, spaces that only group a number's digits do not cut; `expected` cells
/// decide whether one digit after a space is such a group.
std::vector<Span> split_cells(std::string_view line, char separator, size_t expected);

/// Whether so many digits stand in a row.
bool has_digit_run(std::string_view text, int length);
/// Whether a cell is words, and no formula in numbers and the sheet's constants.
bool is_remark(const Sheet& sheet, std::string_view cell);
/// Whether a cell is a formula in numbers and the sheet's constants.
bool is_numeric(const Sheet& sheet, std::string_view cell);

/// Makes points of the decimal commas in these cells.
void settle_decimal_mark(Source& source, const std::vector<Span>& cells);
/// Enters a cell in the sheet. An empty one is zero.
size_t add_cell(Sheet& sheet, Span cell);
/// What is wrong with 0.123(4) or 0.123-4, which as formulas would be a product and a difference.
std::optional<Unusable> unclear_number(const Source& source, Span span);

}  // namespace liestep::detail
