// The words of pasted code. One lexer serves all languages; it needs to know the language only
// where one mark has two meanings, as // and ! have.
#pragma once

#include "formula/source.hpp"

namespace liestep::detail {

enum class Dialect { unknown, c, fortran, python, julia };

/// From the file's name, or else from the habits that the text shows.
Dialect dialect_of(const Source& source);

/// If the span is in Fortran's fixed form, blanks the comments that column 1 marks, and puts an &
/// for each mark of continuation in column 6.
void free_the_form(Source& source, Span span);

struct Token {
  enum class Kind { name, number, string, mark, open, close };
  Kind kind = Kind::mark;
  Span span;
  /// A name without what qualifies it, and with Greek letters spelled out; or a mark.
  std::string text;
  /// The a of a.size, a->size, a::size and a%size.
  std::string qualifier;
  /// For a bracket, the place of its partner among the tokens. Each has one.
  size_t partner = 0;
  bool starts_line = false;
  bool follows_space = false;
  /// For a name: it or its template arguments say "complex".
  bool complex = false;
  /// For a number.
  bool whole = false;
  bool decimal = false;
  bool zero = false;
  long digits = 0;

  bool is(std::string_view mark) const { return kind != Kind::string && text == mark; }
};

/// Blanks comments, continuation marks, template arguments and suffixes in the source, so that a
/// formula's span can go to the Parser as it stands. A bracket without a partner becomes a mark:
/// ";" if it may belong to a block that was not pasted whole, and "unclosed" if not.
std::vector<Token> tokens_of(Source& source, const std::vector<Span>& spans, Dialect dialect);

}  // namespace liestep::detail
