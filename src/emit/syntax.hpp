// How each language spells numbers, names, expressions and comments.
#pragma once

#include <set>

#include "liestep/emit.hpp"
#include "numeric/tape.hpp"

namespace liestep::detail {

class Syntax {
 public:
  Syntax(Language language, int digits) : language_(language), digits_(digits) {}

  Language language() const { return language_; }
  /// A constant. It may have a sign or a division, and so need brackets.
  std::string number(const ex& value);
  /// Whether some number had to be rounded.
  bool has_rounded() const { return has_rounded_; }
  std::string element(const std::string& array, size_t index) const;
  /// How the code refers to a table of coefficients while it fills it, and while it steps.
  std::string filled_table(const std::string& name) const;
  std::string read_table(const std::string& name) const;
  /// What follows the comma after an argument in a list that may be long: a space or a new line.
  std::string gap_after(size_t place) const;
  std::string call(std::string_view function, const std::string& argument) const;
  std::string root(const std::string& radicand, uint32_t index);

  /// Names for the user's symbols that differ from each other and from all the code's own.
  std::vector<std::string> identifiers(const std::vector<ex>& symbols) const;

 private:
  std::string real_number(const ex& value);

  Language language_;
  int digits_;
  bool has_rounded_ = false;
};

/// Lines of at most 92 bytes that cannot end or continue a comment in any of the languages.
std::vector<std::string> comment_lines(std::string_view text, size_t hanging_indent = 2);

struct Assignment {
  std::string name;
  std::string value;
};

/// Expressions for some nodes. What they share, and what is too long, goes into temporaries.
struct Expressions {
  Expressions(const Tape& tape, const std::vector<Node>& outputs,
              const std::vector<std::string>& inputs, Syntax& syntax);

  std::vector<Assignment> temporaries;
  std::vector<std::string> values;
};

}  // namespace liestep::detail
