#pragma once

#include <boost/algorithm/string/replace.hpp>
#include <string>

namespace liestep::detail {

/// A spreadsheet would run a cell that begins like a formula.
inline std::string csv_cell(const std::string& text) {
  const bool active =
      !text.empty() && std::string_view("=+-@\t\r").find(text[0]) != std::string_view::npos;
  if (!active && text.find_first_of(",\"\n;") == std::string::npos) return text;
  return (active ? "\"'" : "\"") + boost::replace_all_copy(text, "\"", "\"\"") + "\"";
}

}  // namespace liestep::detail
