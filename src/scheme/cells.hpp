// Cutting a table's lines into cells.
#pragma once

#include "scheme/source.hpp"

namespace liestep {

/// Tab, semicolon, bar or comma, whichever the line has outside quotes; else ' ' for aligned
/// columns.
char find_separator(std::string_view line);

/// The cells without their quotes and outer spaces, as ranges in the line.
/// In aligned columns, spaces that only group a number's digits do not cut; `expected` cells
/// decide whether one digit after a space is such a group.
std::vector<Span> split_cells(std::string_view line, char separator, size_t expected);

}  // namespace liestep
