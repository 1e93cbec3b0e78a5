// The words of a formula in plain, Mathematica or LaTeX notation.
#pragma once

#include <optional>

#include "formula/source.hpp"
#include "liestep/formula.hpp"

namespace liestep::detail {

struct Number {
  GiNaC::numeric value;
  /// Written with a point or an exponent, and so perhaps rounded.
  bool decimal = false;
  /// The last digit stands for 10^-places.
  long places = 0;
  long significant_digits = 0;
  size_t offset = 0;
  /// The digits that Mathematica's mark vouches for, as in 0.123456`4; 0 if it does not say.
  long marked_digits = 0;
  /// Dots follow it, so its digits may be cut off and not rounded.
  bool truncated = false;
};

/// The length of the digits after a decimal point, with the gaps that group them: 12345 67890 12.
/// The groups have one size, but the last may be as short as `shortest`.
size_t grouped_length(std::string_view text, size_t shortest = 1);
/// The length of the "...", "…" or "\ldots" with which the text begins, or 0.
size_t dots_length(std::string_view text);

/// Hands out one word at a time as the parser asks, because in LaTeX a word's length depends on
/// where it stands: \frac16 has two numbers.
class Scanner {
 public:
  Scanner(const Source& source, Span span);
  /// For a text whose notation is known.
  Scanner(const Source& source, Span span, bool latex)
      : source_(source), span_(span), at_(span.begin), latex_(latex) {}

  const Source& source() const { return source_; }
  bool latex() const { return latex_; }
  /// The next character, past spaces, comments and LaTeX's spacing and sizing; 0 at the end.
  char peek();
  size_t offset() {
    peek();
    return at_;
  }
  /// Where the last word ended.
  size_t position() const { return at_; }
  void move_to(size_t offset) { at_ = offset; }
  bool follows_space() { return offset() > span_.begin && is_space(source_.text()[at_ - 1]); }
  /// Takes this text if it comes next. A LaTeX command must end there.
  bool accept(std::string_view text);
  [[noreturn]] void fail(const std::string& message) { source_.fail(offset(), message); }

  bool at_number();
  /// `thousands` allows LaTeX's 2\,880.
  Number number(bool thousands = true);
  /// The letters and digits that follow without a space, as the f of 0.5f. They are not taken.
  std::string_view attached() const;
  /// Takes dots that stand for what is left out.
  bool accept_dots();
  /// A run of superscript digits, as in t³.
  std::optional<long> superscript();
  bool at_name();
  /// A name with its subscript, as stem_subscript. In LaTeX a run of letters is one name only if
  /// `is_known` says so; otherwise each letter is one.
  std::string name(const std::function<bool(const std::string&)>& is_known);
  /// Takes the t of \Delta t, and returns it; or nothing.
  std::string increment();
  /// While this is set, '#' is Mathematica's variable and begins no comment.
  bool slots = false;
  /// Where only a name can stand, so that a run of letters is no product.
  std::string whole_name() {
    return name([](const std::string&) { return true; });
  }

 private:
  char raw(size_t ahead = 0) const {
    const size_t i = at_ + ahead;
    if (i >= taken_.begin && i < taken_.end) return ' ';
    return i < span_.end ? source_.text()[i] : '\0';
  }
  std::string_view rest() const { return source_.view({at_, span_.end}); }
  std::string_view command() const;
  std::string digits();
  std::string separated_digits();
  bool skip_layout();
  std::string subscript_after_power(bool one_letter_stem);
  long exponent();
  std::pair<std::string, size_t> greek_letter() const;
  std::string subscript(bool one_letter_stem);

  const Source& source_;
  Span span_;
  size_t at_;
  bool latex_ = false;
  Span taken_;  // a subscript ahead that has been read, as in t^2_0
};

}  // namespace liestep::detail
