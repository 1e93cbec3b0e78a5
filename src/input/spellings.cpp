// What a paper abbreviates or spells its own way, written out. Unlike the other readers this makes
// a new text, in which only the lines keep their numbers.
#include <fmt/format.h>

#include "base/limits.hpp"
#include "formula/scanner.hpp"
#include "input/paper.hpp"

namespace liestep::detail {
namespace {

using Texts = std::initializer_list<std::string_view>;

bool take_any(std::string_view& text, Texts starts) {
  const auto* found =
      std::ranges::find_if(starts, [&](std::string_view start) { return text.starts_with(start); });
  if (found != starts.end()) text.remove_prefix(found->size());
  return found != starts.end();
}

// At most a few dozen, so that a look ahead costs little.
std::string_view take_all(std::string_view& text, std::string_view characters) {
  const std::string_view near = text.substr(0, 64);
  const std::string_view taken = near.substr(0, near.find_first_not_of(characters));
  text.remove_prefix(taken.size());
  return taken;
}

// A macro's argument: a group without its braces, a command, or one character.
std::string_view take_group(std::string_view& text) {
  take_all(text, " ");
  const size_t braced = after_argument(text, 0, '{');
  const size_t length = braced != 0              ? braced
                        : text.starts_with('\\') ? 1 + command_at(text, 0).size()
                                                 : std::min<size_t>(1, text.size());
  const std::string_view taken = braced != 0 ? text.substr(1, length - 2) : text.substr(0, length);
  text.remove_prefix(length);
  return taken;
}

// The power of ten in 1.5{\rm E}{-}02 or 1.5E$-$2, and in 1.5 × 10⁻² even if it has fallen to 10-2.
std::optional<std::string> take_power_of_ten(std::string_view& text, bool decimal) {
  std::string_view rest = text;
  std::string power = "E";
  if (take_any(rest, {"{\\rm E}", "{\\rm e}", "\\mathrm{E}", "\\mathrm{e}", "\\text{E}",
                      "\\text{e}", "E", "e", "D"})) {
    if (take_any(rest, {"{-}", "$-$", "--", "-"})) power += '-';
    if (take_any(rest, {"{+}", "$+$", "+"})) power += '+';
    const bool plain = rest.data() == text.data() + power.size();
    if (plain || rest.empty() || !is_digit(rest[0])) return {};
  } else {
    take_all(rest, " ");
    if (!take_any(rest, {"×", "·"})) return {};
    take_all(rest, " ");
    if (!take_any(rest, {"10⁻"}) && !(decimal && take_any(rest, {"10-"}))) return {};
    power += '-';
    const Texts raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    for (const auto* mark = raised.begin(); mark != raised.end();) {
      const bool found = take_any(rest, {*mark});
      if (found) power += static_cast<char>('0' + (mark - raised.begin()));
      mark = found ? raised.begin() : mark + 1;
    }
    if (power.size() == 2 && (rest.empty() || !is_digit(rest[0]))) return {};
  }
  text = rest;
  return power;
}

// The letter of \tilde V or \widetilde{V}, if an operator with a tilde comes next.
std::string take_tilde(std::string_view& text) {
  std::string_view rest = text;
  if (!take_any(rest, {"\\tilde", "\\widetilde"})) return "";
  const std::string_view letter = take_group(rest);
  if (!is_one_of(letter, {"T", "V", "A", "B"}) || rest.starts_with('_')) return "";
  text = rest;
  return "~" + std::string(letter);
}

class Speller {
 public:
  explicit Speller(const Source& source)
      : source_(source), split_decimals_(has_part(source.text(), {"@{.}"})) {}

  std::string run() {
    find_operators();
    write(source_.text(), 0);
    return out_;
  }

 private:
  struct Macro {
    std::string body;
    size_t arguments = 0;
  };

  size_t place_of(std::string_view rest) const { return source_.text().size() - rest.size(); }

  // \tilde V = V + ... may stand below the product that uses it.
  void find_operators() {
    const std::string_view text = source_.text();
    for (size_t i = text.find('\\'); i != std::string_view::npos; i = text.find('\\', i + 1)) {
      std::string_view rest = text.substr(i);
      const std::string name = take_tilde(rest);
      take_all(rest, " &");
      if (name.empty() || !take_any(rest, {"=", "\\equiv", ":="})) continue;
      if (macros_.contains(name)) source_.fail(i, "this operator is given a second value here");
      const Span body{place_of(rest), end_of_formula(place_of(rest))};
      macros_[name] = {std::string(source_.view(body))};
      definitions_[i] = body.end;
    }
  }

  // A formula ends at a break outside brackets, unless a sign on either side goes on with it.
  size_t end_of_formula(size_t begin) const {
    const std::string_view text = source_.text();
    Scanner in(source_, {begin, text.size()}, true);
    char last = '+';
    for (size_t end = begin;; end = in.position()) {
      const char next = in.peek();
      const bool breaks =
          has_part(source_.view({end, in.offset()}), {"\n", "\\\\", "$", "\\end", "quad"});
      if (is_one_of(next, std::string_view(",.;\0", 4)) || in.accept("\\]") ||
          (breaks && !is_one_of(last, "+-") && !is_one_of(next, "+-"))) {
        return end;
      }
      last = next;
      const size_t closed = after_brackets(text, in.offset());
      if (is_one_of(next, "([{") && closed == std::string_view::npos) return end;
      if (in.at_number()) {
        in.number();
      } else {
        in.move_to(closed != std::string_view::npos ? closed : in.offset() + 1);
      }
    }
  }

  bool define(std::string_view& text) {
    std::string_view rest = text;
    if (!is_one_of(command_at(rest, 0), {"def", "newcommand", "renewcommand", "providecommand"})) {
      return false;
    }
    take_group(rest);
    take_all(rest, "*");
    const std::string_view name = take_group(rest);
    const std::string_view count = take_all(rest, " []#123456789");
    const size_t last = count.find_last_of("123456789");
    if (!name.starts_with('\\') || after_argument(rest, 0, '{') == 0) return false;
    macros_[std::string(name)] = {std::string(take_group(rest)),
                                  last == std::string_view::npos ? 0U : count[last] - '0'};
    text = rest;
    return true;
  }

  bool expand(std::string_view& text, int depth) {
    std::string_view rest = text;
    std::string name = take_tilde(rest);
    const bool tilde = !name.empty();
    if (!tilde) name = take_group(rest);
    const auto found = macros_.find(name);
    if (found == macros_.end()) return false;
    std::vector<std::string_view> arguments(found->second.arguments);
    for (std::string_view& argument : arguments) argument = take_group(rest);
    std::string body;
    for (std::string_view left = found->second.body; !left.empty();) {
      const size_t k = left.size() > 1 && left[0] == '#' ? left[1] - '1' : arguments.size();
      body += k < arguments.size() ? arguments[k] : left.substr(0, 1);
      left.remove_prefix(k < arguments.size() ? 2 : 1);
    }
    spent_ += 1 + body.size();
    if (depth >= limits::nesting) source_.refuse_depth(place_);
    if (spent_ > limits::file_bytes) source_.refuse(place_, "these macros make too long a text");
    const auto keep_apart = [&](std::string_view next) {
      if (!out_.empty() && is_letter(out_.back()) && !next.empty() && is_letter(next[0])) {
        out_ += ' ';
      }
    };
    if (tilde) body = "(" + body + ")";
    keep_apart(body);
    write(body, depth + 1);
    keep_apart(rest);
    text = rest;
    return true;
  }

  // Takes what comes next if it has a plainer spelling, and returns that.
  std::optional<std::string> respell(std::string_view& text) const {
    const char last = out_.empty() ? ' ' : out_.back();
    if (is_digit(last) && !is_digit(text[0])) {
      const size_t point = out_.find_last_not_of("0123456789");
      const bool decimal = point != std::string::npos && out_[point] == '.';
      if (auto power = take_power_of_ten(text, decimal)) return power;
    }
    if (take_any(text, {"\\coloneqq", ":="})) return "=";
    if (take_any(text, {"\\nicefrac", "\\sfrac", "\\cfrac"})) return "\\frac";
    if (take_any(text, {"\\textminus", "$-$"})) return "-";
    if (take_any(text, {"\\imath"})) return "\\mathrm{i}";
    if (take_any(text, {"\\varDelta", "\\triangle "})) return "\\Delta ";
    if (take_any(text, {"\\nodata", "\\textemdash"})) return "---";
    std::string_view rest = text;
    std::optional<std::string> plain;
    if (take_any(rest, {"\\bar", "\\overline"})) {  // the bar of \bar{a}_1 is meant for all of it
      const std::string_view name = take_group(rest);
      if (rest.starts_with('_')) plain = fmt::format("\\bar {}", name);
    } else if (take_any(rest, {"$^"})) {  // a footnote's mark
      const std::string_view mark = take_group(rest);
      if (is_digit(last) && std::ranges::none_of(mark, is_digit) && take_any(rest, {"$"})) {
        plain = "";
      }
    } else if (take_any(rest, {"^{("})) {  // a^{(4)}_1 only tells the order of its scheme
      const bool named =
          is_letter(last) || has_part(out_.substr(std::max<size_t>(out_.size(), 4) - 4), {"_"});
      if (named && !take_all(rest, "0123456789").empty() && take_any(rest, {")}"})) plain = "";
    } else if (split_decimals_ && is_digit(last)) {  // the columns r@{.}l hold one number
      take_all(rest, " $");
      const bool cut = take_any(rest, {"&"});
      take_all(rest, " $");
      std::string_view digits = rest;
      if (cut && take_all(digits, "0123456789").size() >= 3) plain = ".";
    }
    if (plain) text = rest;
    return plain;
  }

  void write(std::string_view text, int depth) {
    while (!text.empty()) {
      const std::string_view before = text;
      if (depth == 0) place_ = place_of(text);
      if (depth == 0 && definitions_.contains(place_)) {
        text.remove_prefix(definitions_.at(place_) - place_);
      } else if (text[0] != '\\' || !(define(text) || expand(text, depth))) {
        if (const auto plain = respell(text)) {
          out_ += *plain;
        } else {
          const size_t length = text[0] == '%' ? text.find('\n') : text[0] == '\\' ? 2 : 1;
          const bool kept = depth == 0 || !is_one_of(text[0], "%\n");
          out_ += kept ? text.substr(0, length) : " ";
          text.remove_prefix(std::min(length, text.size()));
          continue;
        }
      }
      const std::string_view taken = before.substr(0, before.size() - text.size());
      if (depth == 0) out_.append(static_cast<size_t>(std::ranges::count(taken, '\n')), '\n');
    }
  }

  const Source& source_;
  bool split_decimals_;
  std::map<std::string, Macro> macros_;
  std::map<size_t, size_t> definitions_;  // where those of operators begin and end
  std::string out_;
  size_t place_ = 0;
  size_t spent_ = 0;
};

}  // namespace

Source spelled_out(const Source& source) {
  if (!has_part(source.text(), {"\\", "$", "×", "·"})) return source;
  return {Speller(source).run(), source.origin()};
}

}  // namespace liestep::detail
