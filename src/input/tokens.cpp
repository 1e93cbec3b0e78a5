#include "input/tokens.hpp"

#include <utility>

#include "base/limits.hpp"
#include "formula/aliases.hpp"
#include "formula/greek.hpp"
#include "formula/scanner.hpp"

namespace liestep::detail {
namespace {

class Lexer {
 public:
  Lexer(Source& source, Dialect dialect) : source_(source), dialect_(dialect) {}

  void read(Span span) {
    at_ = span.begin;
    end_ = span.end;
    starts_line_ = true;
    if (dialect_ == Dialect::fortran) free_the_form(source_, span);
    while (at_ < end_) {
      if (!skip_space() && !skip_comment() && !read_string()) read_word();
    }
    end_definition();
  }

  std::vector<Token> finish() {
    while (!open_.empty()) abandon_bracket();
    return std::move(tokens_);
  }

 private:
  char raw(size_t ahead = 0) const {
    return at_ + ahead < end_ ? source_.text()[at_ + ahead] : '\0';
  }
  char before() const { return at_ > 0 ? source_.text()[at_ - 1] : '\n'; }
  std::string_view rest() const { return source_.view({at_, end_}); }
  bool may_be(Dialect dialect) const { return dialect_ == dialect || dialect_ == Dialect::unknown; }

  void drop(size_t length) {
    source_.blank({at_, at_ + length});
    at_ += length;
  }
  void drop_through(std::string_view closing, size_t from) {
    const size_t found = rest().find(closing, from);
    drop(found == std::string_view::npos ? rest().size() : found + closing.size());
  }
  void drop_line() { drop(std::min(rest().find('\n'), rest().size())); }

  Token& add(Token::Kind kind, size_t begin, std::string text) {
    Token& token = tokens_.emplace_back();
    token.kind = kind;
    token.span = {begin, at_};
    token.text = std::move(text);
    token.starts_line = starts_line_ && !continued_;
    token.follows_space = begin > 0 && is_space(source_.text()[begin - 1]) && begin != blanked_;
    starts_line_ = continued_ = false;
    return token;
  }

  void end_definition() {
    if (std::exchange(defining_, false)) add(Token::Kind::mark, at_, ";");
  }

  bool skip_space() {
    const auto ends_line = [&](size_t length) {
      const size_t next = rest().find_first_not_of(" \t", length);
      return next == std::string_view::npos || is_one_of(rest()[next], "\n!%");
    };
    if (is_space(raw())) {
      if (raw() == '\n' && !continued_) end_definition();
      starts_line_ = starts_line_ || raw() == '\n';
      ++at_;
    } else if ((raw() == '\\' && ends_line(1)) ||
               (raw() == '&' && (starts_line_ || ends_line(1)))) {
      continued_ = true;
      drop(1);
    } else if (rest().starts_with("...") && !is_name_character(before()) && ends_line(3)) {
      continued_ = true;  // MATLAB's
      drop(3);
    } else {
      return false;
    }
    return true;
  }

  // Julia's 1//2 and Python's n//2, and not C's comment.
  bool slashes_divide() const {
    if (dialect_ != Dialect::unknown) {
      return dialect_ == Dialect::julia || dialect_ == Dialect::python;
    }
    const size_t begin = rest().find_first_not_of(" -", 2);
    const size_t end = rest().find_first_not_of("0123456789", begin);
    const size_t next = rest().find_first_not_of(' ', end);
    return !tokens_.empty() && tokens_.back().whole && !starts_line_ && end != begin &&
           (next == std::string_view::npos || is_one_of(rest()[next], "\n,;)]+-*/#"));
  }

  bool skip_comment() {
    const bool factorial = dialect_ == Dialect::unknown && is_digit(before()) && !tokens_.empty() &&
                           tokens_.back().whole;
    if (raw() == '#' && read_definition()) return true;
    if (rest().starts_with("#=") && dialect_ == Dialect::julia) {
      drop_through("=#", 2);
    } else if (rest().starts_with("/*")) {
      drop_through("*/", 2);
    } else if (rest().starts_with("(*") && dialect_ == Dialect::unknown && is_space(raw(2))) {
      drop_through("*)", 2);
    } else if (raw() == '#' || (raw() == '%' && may_be(Dialect::julia)) ||
               (raw() == '!' && raw(1) != '=' && may_be(Dialect::fortran) && !factorial) ||
               (raw() == '!' && dialect_ == Dialect::fortran) ||
               (rest().starts_with("//") && !slashes_divide()) || rest().starts_with("```")) {
      drop_line();
    } else if (raw() == '@') {  // a macro or a decorator; @big and @SVector change no value
      size_t length = 1;
      while (is_name_character(raw(length)) || raw(length) == '.') ++length;
      drop(length);
    } else {
      return false;
    }
    return true;
  }

  // "#define A 0.5" becomes "A = 0.5;".
  bool read_definition() {
    const size_t word = rest().find_first_not_of(" \t", 1);
    if (!starts_line_ || word == std::string_view::npos ||
        !rest().substr(word).starts_with("define")) {
      return false;
    }
    const size_t name = rest().find_first_not_of(" \t", word + 6);
    size_t after = name;
    while (after != std::string_view::npos && is_name_character(raw(after))) ++after;
    if (name == word + 6 || after == name || !is_one_of(raw(after), " \t")) return false;
    if (word != 1 && dialect_ != Dialect::c) return false;  // "# define the weights" is prose
    drop(name);
    add(Token::Kind::mark, at_, ";");
    read_name();
    add(Token::Kind::mark, at_, "=");
    defining_ = true;
    return true;
  }

  // A number in quotes is a number, as in Decimal("0.1") and big"0.1".
  bool read_string() {
    const size_t begin = at_;
    if (raw() != '"' && raw() != '\'') return false;
    if (raw() == '\'' && (is_name_character(before()) || is_one_of(before(), ")]"))) return false;
    if (raw(1) == raw() && raw(2) == raw()) {
      drop_through(std::string(3, raw()), 3);
      return true;
    }
    const size_t close = rest().find_first_of(std::string{raw(), '\n'}, 1);
    if (close == std::string_view::npos || rest()[close] == '\n') return false;
    const std::string inside(rest().substr(1, close - 1));
    const bool argument = (before() == '(' && raw(close + 1) == ')') || is_name_character(before());
    if ((argument || inside.find_first_of("./") != std::string::npos) &&
        std::ranges::any_of(inside, is_digit) &&
        inside.find_first_not_of("0123456789+-./eE ") == std::string::npos) {
      const bool prefixed = is_name_character(before()) && !tokens_.empty() &&
                            tokens_.back().kind == Token::Kind::name;
      if (prefixed) {
        source_.blank(tokens_.back().span);
        tokens_.pop_back();
      }
      source_.replace(at_, '(');
      source_.replace(at_ + close, ')');
      return false;
    }
    at_ += close + 1;
    add(Token::Kind::string, begin, inside);
    return true;
  }

  void read_word() {
    const size_t begin = at_;
    if (is_digit(raw()) || (raw() == '.' && is_digit(raw(1)))) return read_number();
    if (name_part().second != 0) return read_name();
    if (rest().starts_with("(/") && may_be(Dialect::fortran)) {
      source_.replace(at_, '[');
      source_.replace(at_ + 1, ' ');
    } else if (rest().starts_with("/)") && may_be(Dialect::fortran) && !open_.empty() &&
               tokens_[open_.back()].is("[")) {
      source_.replace(at_ + 1, ']');
      return drop(1);
    }
    if (is_one_of(raw(), "([{")) return open_bracket();
    if (is_one_of(raw(), ")]}")) return close_bracket();
    if (raw() == '.' && is_one_of(raw(1), "+-*/^(=")) {  // Julia's mark of "for each entry"
      drop(1);
      blanked_ = at_;
      return;
    }
    size_t length = 1;
    while (is_continuation_byte(raw(length))) ++length;
    for (const std::string_view mark : {"...", "**=", "**", "//", "::", ":=", "==", "!=", "<=",
                                        ">=", "=>", "->", "<<", "+=", "-=", "*=", "/=", "++"}) {
      if (length == 1 && rest().starts_with(mark)) length = mark.size();
    }
    at_ += length;
    const std::string_view text = source_.view({begin, at_});
    add(Token::Kind::mark, begin, is_one_of(text, {":=", "≈"}) ? "=" : std::string(text));
  }

  void read_number() {
    const size_t begin = at_;
    const size_t point = rest().find_first_not_of("0123456789");
    size_t end = end_;
    if (point != std::string_view::npos && raw(point) == '.') {  // [0.125 1] has two entries
      const std::string_view fraction = rest().substr(point + 1);
      const size_t length = grouped_length(fraction, 2);
      const bool single = fraction.substr(0, length).find(' ') == std::string_view::npos;
      if (single && raw(point + 1 + length) == ' ') end = at_ + point + 1 + length;
    }
    Scanner in(source_, {at_, end}, false);
    const Number number = in.number(false);
    std::string_view suffix = in.attached();
    at_ = in.position();
    const bool signed_power = suffix.size() == 1 && is_one_of(raw(1), "+-") && is_digit(raw(2));
    const bool power = is_one_of(raw(), "qQ") || (raw() == 'f' && dialect_ == Dialect::julia);
    if (power && number.decimal && (signed_power || is_digit(raw(1)))) {  // 1.5q-3 and 1.5f-3
      source_.replace(std::exchange(at_, begin), 'e');
      return read_number();
    }
    const bool precision =
        (is_precision_suffix(suffix) && (number.decimal || dialect_ == Dialect::c)) ||
        (is_one_of(suffix, {"d", "D", "u", "U", "UL", "LL"}) && dialect_ == Dialect::c);
    const bool imaginary = is_imaginary_suffix(suffix);
    if (precision) drop(suffix.size());
    if (imaginary) at_ += suffix.size();
    Token& token = add(Token::Kind::number, begin, "");
    token.whole = number.value.is_integer() && !imaginary;
    token.decimal = number.decimal;
    token.zero = number.value.is_zero();
    token.digits = number.significant_digits;
  }

  // The spelling and the length of the next character of a name.
  std::pair<std::string, size_t> name_part() const {
    if (is_name_character(raw())) return {std::string(1, raw()), 1};
    const auto byte = [&](size_t i) { return static_cast<unsigned char>(raw(i)); };
    if (rest().starts_with("\xE2\x82") && byte(2) <= 0x89) {  // ₀ to ₉
      return {std::string(1, static_cast<char>('0' + (byte(2) & 0x0F))), 3};
    }
    if (byte(0) < 0xC4 || byte(0) > 0xDF) return {"", 0};
    const size_t code = (byte(0) & 0x1FU) << 6 | (byte(1) & 0x3FU);
    const bool greek = code >= 0x3B1 && code < 0x3B1 + greek_letters.size();
    return {std::string(greek ? greek_letters[code - 0x3B1] : rest().substr(0, 2)), 2};
  }

  size_t qualifying_mark() const {
    const size_t length =
        rest().starts_with("->") || (rest().starts_with("::") && dialect_ == Dialect::c) ? 2
        : raw() == '.' || (raw() == '%' && may_be(Dialect::fortran))                     ? 1
                                                                                         : 0;
    const auto next = static_cast<unsigned char>(raw(length));
    return is_letter(raw(length)) || next == '_' || next == 0xCE || next == 0xCF ? length : 0;
  }

  // Blanks <double, 4> and Julia's {4, Float64}. Returns whether they say "complex".
  bool drop_type_arguments() {
    const bool angles = raw() == '<' && dialect_ == Dialect::c;
    if (!angles && (raw() != '{' || dialect_ != Dialect::julia)) return false;
    long depth = 0;
    for (size_t i = 0; i < 200 && (is_name_character(raw(i)) ||
                                   is_one_of(raw(i), angles ? "<>,: *+" : "{},<:. "));
         ++i) {
      depth += raw(i) == raw() ? 1 : raw(i) == (angles ? '>' : '}') ? -1 : 0;
      if (depth > 0) continue;
      const bool complex = has_part(lower_case(rest().substr(0, i)), {"complex"});
      drop(i + 1);
      blanked_ = at_;
      return complex;
    }
    return false;
  }

  // A library's own SUNRsqrt(, LIB_POW( or gsl_pow_int( is rewritten as the plain function.
  std::string without_library_prefix(const std::string& name) {
    if (raw() != '(' || is_function_alias(name)) return name;
    const std::string lower = lower_case(name);
    for (const std::string_view function : {"sqrt", "cbrt", "pow"}) {
      const size_t start = lower.rfind(function);
      if (start == std::string::npos || start < 3 || has_part(lower, {"inv", "_r", "rec"})) {
        continue;
      }
      const bool marked = name[start - 1] == '_' ||
                          (lower[start] == name[start] && lower[start - 1] != name[start - 1]);
      if (!marked ||
          !is_one_of(lower.substr(start + function.size()), {"", "er", "err", "eri", "_int"})) {
        continue;
      }
      for (size_t k = 0; k < function.size(); ++k) {
        source_.replace(at_ - function.size() + k, function[k]);
      }
      return std::string(function);
    }
    return name;
  }

  void read_name() {
    const size_t begin = at_;
    std::string name;
    std::string qualifier;
    for (;;) {
      for (auto part = name_part(); part.second != 0; part = name_part()) {
        name += part.first;
        at_ += part.second;
      }
      if (qualifying_mark() == 0) break;
      at_ += qualifying_mark();
      qualifier = std::exchange(name, "");
    }
    if (raw() == '!' && is_one_of(raw(1), "([") && dialect_ != Dialect::fortran) {
      name += source_.text()[at_++];
    }
    name = without_library_prefix(name);
    const bool complex = has_part(lower_case(name), {"complex", "cmplx"});
    Token& token =
        add(Token::Kind::name, begin, dialect_ == Dialect::fortran ? lower_case(name) : name);
    token.qualifier = qualifier;
    token.complex = drop_type_arguments() || complex;
    if (name == "Root" && raw() == '[') {  // the Parser reads it; its # begins no comment
      const size_t length = after_brackets(rest().substr(0, 4000), 0);
      if (length != std::string_view::npos) token.span.end = at_ += length;
    }
  }

  void open_bracket() {
    if (open_.size() >= limits::nesting) source_.refuse_depth(at_);
    open_.push_back(tokens_.size());
    const size_t begin = at_++;
    add(Token::Kind::open, begin, {source_.text()[begin]});
  }

  void abandon_bracket() {
    const size_t place = open_.back();
    open_.pop_back();
    const bool block =
        tokens_[place].is("{") && (place == 0 || !tokens_[place - 1].is("=")) &&
        (place + 1 == tokens_.size() || tokens_[place + 1].kind == Token::Kind::name);
    tokens_[place].kind = Token::Kind::mark;
    tokens_[place].text = block ? ";" : "unclosed";
  }

  void close_bracket() {
    const char closing = raw();
    const std::string opening(1, closing == ')' ? '(' : closing == ']' ? '[' : '{');
    const auto fits = [&](size_t place) { return tokens_[place].text == opening; };
    const size_t begin = at_++;
    if (std::ranges::none_of(open_, fits)) {
      add(Token::Kind::mark, begin, open_.empty() ? ";" : std::string(1, closing));
      return;
    }
    while (!fits(open_.back())) abandon_bracket();
    tokens_[open_.back()].partner = tokens_.size();
    add(Token::Kind::close, begin, {closing}).partner = open_.back();
    open_.pop_back();
  }

  Source& source_;
  Dialect dialect_;
  size_t at_ = 0;
  size_t end_ = 0;
  size_t blanked_ = 0;  // where a blank ends that was no space
  bool starts_line_ = true;
  bool continued_ = false;
  bool defining_ = false;
  std::vector<Token> tokens_;
  std::vector<size_t> open_;
};

}  // namespace

std::vector<Token> tokens_of(Source& source, const std::vector<Span>& spans, Dialect dialect) {
  Lexer lexer(source, dialect);
  for (const Span span : spans) lexer.read(span);
  return lexer.finish();
}

}  // namespace liestep::detail
