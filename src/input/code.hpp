// Constants, arrays and indexed assignments, as C, C++, Fortran, Python and Julia write them.
#pragma once

#include "input/sheet.hpp"

namespace liestep::detail {

struct CodeFindings {
  /// The places of statements that are only numbers and known constants, as a table's rows are.
  std::vector<size_t> rows;
  /// The first statement that holds a coefficient and could not be used.
  std::optional<Unusable> lost;
  /// The first assignment with any decimal that could not be read.
  std::optional<Unusable> unread;
};

/// Fills the sheet from these parts of its source. It runs nothing. It throws only limit_error,
/// since the text may yet turn out to be no code.
CodeFindings read_code(Sheet& sheet, const std::vector<Span>& spans);

}  // namespace liestep::detail
