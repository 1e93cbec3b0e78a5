// The words of a formula in plain, Mathematica or LaTeX notation.
#pragma once

#include <optional>

#include "liestep/formula.hpp"
#include "scheme/source.hpp"

namespace liestep {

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
};

/// Hands out one word at a time as the parser asks, because in LaTeX a word's length depends on
/// where it stands: \frac16 has two numbers.
class Scanner {
 public:
  Scanner(const Source& source, Span span);

  const Source& source() const { return source_; }
  bool latex() const { return latex_; }
  /// The next character, past spaces, comments and LaTeX's spacing and sizing; 0 at the end.
  char peek();
  size_t offset() {
    peek();
    return at_;
  }
  void move_to(size_t offset) { at_ = offset; }
  bool follows_space() { return offset() > span_.begin && is_space(source_.text()[at_ - 1]); }
  /// Takes this text if it comes next. A LaTeX command must end there.
  bool accept(std::string_view text);
  [[noreturn]] void fail(const std::string& message) { source_.fail(offset(), message); }

  bool at_number();
  Number number();
  /// A run of superscript digits, as in t³.
  std::optional<long> superscript();
  bool at_name();
  /// A name with its subscript, as stem_subscript. In LaTeX a run of letters is one name only if
  /// `is_known` says so; otherwise each letter is one.
  std::string name(const std::function<bool(const std::string&)>& is_known);
  /// Where only a name can stand, so that a run of letters is no product.
  std::string whole_name() {
    return name([](const std::string&) { return true; });
  }

 private:
  char raw(size_t ahead = 0) const {
    return at_ + ahead < span_.end ? source_.text()[at_ + ahead] : '\0';
  }
  std::string_view rest() const { return source_.view({at_, span_.end}); }
  std::string_view command() const;
  std::string digits();
  std::string grouped_digits();
  long exponent();
  std::pair<std::string, size_t> greek_letter() const;
  std::string subscript(bool one_letter_stem);

  const Source& source_;
  Span span_;
  size_t at_;
  bool latex_ = false;
};

}  // namespace liestep
