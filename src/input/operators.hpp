// The names of a scheme's operators, as a text is read.
#pragma once

#include <optional>

#include "formula/source.hpp"

namespace liestep::detail {

/// A capital, perhaps with digits or a subscript. I is the imaginary unit.
bool looks_like_operator(std::string_view name);
/// "A, B, C". Throws input_error, with the place.
std::vector<std::string> parse_operators(const Source& source, Span span);
/// T first, and the others by name.
std::vector<std::string> in_usual_order(std::vector<std::string> names);

class Operators {
 public:
  explicit Operators(std::vector<std::string> names = {"T", "V"}) : names_(std::move(names)) {}
  /// None at first: each name that looks like an operator's becomes one when it is met.
  static Operators open();

  const std::vector<std::string>& names() const { return names_; }
  bool is_open() const { return open_; }
  /// Whether the name is one of them by now.
  bool has(const std::string& name) const;
  /// Two operators of other names answer to T and V as well.
  std::optional<char> letter(const std::string& name);

 private:
  std::vector<std::string> names_;
  bool open_ = false;
};

}  // namespace liestep::detail
