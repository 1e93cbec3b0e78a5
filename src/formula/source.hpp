// A user's text, and errors that point into it. All input comes in through here.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "liestep/error.hpp"

namespace liestep::detail {

/// An input_error whose message shows its place already.
struct located_error : input_error {
  using input_error::input_error;
};
struct located_limit_error : limit_error {
  using limit_error::limit_error;
};

/// A range of bytes in a Source.
struct Span {
  size_t begin = 0;
  size_t end = 0;
  bool empty() const { return begin == end; }
};

class Source {
 public:
  /// Decodes UTF-8, UTF-16 or Windows-1252, and gives line ends, spaces and minus signs their plain
  /// forms. The origin is a file's name or an option's, and may be empty.
  Source(std::string_view bytes, std::string origin);

  const std::string& text() const { return text_; }
  const std::string& origin() const { return origin_; }
  Span all() const { return {0, text_.size()}; }
  std::string_view view(Span span) const {
    return std::string_view(text_).substr(span.begin, span.end - span.begin);
  }
  std::vector<Span> lines() const;
  Span trimmed(Span span) const;
  /// The text up to a '#', trimmed.
  Span without_comment(Span line) const;
  size_t line_number(size_t offset) const;
  /// Changes one character, so that places stay what they were. Errors show the text as written.
  void replace(size_t offset, char c);
  /// Puts spaces for all but the line ends.
  void blank(Span span);

  [[noreturn]] void fail(size_t offset, const std::string& message) const;
  [[noreturn]] void refuse(size_t offset, const std::string& limit) const;
  /// For the limit on nesting.
  [[noreturn]] void refuse_depth(size_t offset) const;

  /// Runs the action, and gives this place to an error that has none.
  template <class Action>
  auto at(size_t offset, const Action& action) const {
    try {
      return action();
    } catch (const located_error&) {
      throw;
    } catch (const located_limit_error&) {
      throw;
    } catch (const input_error& problem) {
      fail(offset, problem.what());
    } catch (const limit_error& problem) {
      refuse(offset, problem.what());
    }
  }

 private:
  std::string pointing(size_t offset, const std::string& message) const;

  std::string text_;
  std::string written_;  // empty until text_ is changed
  std::string origin_;
};

/// The place of the '#' that begins a line's comment, or npos. Those of Root[#^3 - 2 &, 1] do not.
size_t comment_start(std::string_view line);
/// The place after the bracket that closes the one at `open`, or npos.
size_t after_brackets(std::string_view text, size_t open);

std::string lower_case(std::string_view text);
/// "; did you mean x?" for the nearest of the names, or nothing if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& names);

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}
inline bool is_one_of(char c, std::string_view characters) {
  return characters.find(c) != std::string_view::npos;
}
inline bool has_part(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(
      parts, [&](std::string_view part) { return text.find(part) != std::string_view::npos; });
}
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool is_space(char c) { return c == ' ' || c == '\t' || c == '\n'; }
inline bool is_name_character(char c) { return is_letter(c) || is_digit(c) || c == '_'; }
inline bool is_continuation_byte(char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; }

}  // namespace liestep::detail
