// What kind of text this is, and the one reader that it goes to.
#pragma once

#include "input/read.hpp"
#include "input/scheme_file.hpp"
#include "input/sheet.hpp"

namespace liestep::detail {

struct Document {
  /// The lists, or beside a product the constants that code gives.
  Sheet sheet;
  /// Present if the text has a product. Its spans are in the sheet's source.
  std::optional<SchemeFile> file;
};

/// `columns` and `operators` are as the options give them.
Document read_document(const Source& source, const std::string& columns,
                       const std::vector<std::string>& operators, TextKind kind);

}  // namespace liestep::detail
