// LaTeX's layout, taken away in place, and the product in a displayed equation.
#include "input/paper.hpp"
#include "input/product.hpp"

namespace liestep::detail {
namespace {

constexpr size_t nowhere = std::string_view::npos;
constexpr size_t longest_argument = 4000;

}  // namespace

std::string_view command_at(std::string_view text, size_t i) {
  size_t length = 0;
  while (i + 1 + length < text.size() && is_letter(text[i + 1 + length])) ++length;
  return text.substr(i + 1, length);
}

size_t after_argument(std::string_view text, size_t i, char opening) {
  size_t open = i;
  while (opening == '{' && open < text.size() && open < i + 4 && text[open] == ' ') ++open;
  if (open >= text.size() || text[open] != opening) return i;
  long depth = 0;
  const char closing = opening == '{' ? '}' : opening == '[' ? ']' : ')';
  for (size_t k = open; k < text.size() && k < open + longest_argument; ++k) {
    depth += text[k] == opening ? 1 : text[k] == closing ? -1 : 0;
    if (depth == 0) return k + 1;
  }
  return i;
}

namespace {

class Flattener {
 public:
  explicit Flattener(Source& source) : source_(source), text_(source.text()) {}

  void run() {
    for (const Span line : source_.lines()) {
      for (size_t i = line.begin; i < line.end; ++i) {
        if (text_[i] == '%' && (i == 0 || text_[i - 1] != '\\')) source_.blank({i, line.end});
      }
    }
    join_lines();
    for (size_t i = 0; i < text_.size();) i = text_[i] == '\\' ? command(i) : character(i);
  }

 private:
  // A line's end is a space, where the row or the formula plainly goes on.
  void join_lines() {
    const bool rows = has_part(text_, {"\\\\", "\\cr"});
    Span last;
    for (const Span line : source_.lines()) {
      const Span content = source_.trimmed(line);
      if (content.empty()) continue;
      const std::string_view before = source_.view(last);
      const std::string_view next = source_.view(content);
      const bool cell = rows && (before.ends_with('&') || next.starts_with('&'));
      const bool formula =
          !before.empty() && (is_one_of(before.back(), "+-=") || next[0] == '=' ||
                              (is_one_of(next[0], "+-") && rows && has_part(before, {"="})));
      for (size_t i = last.end; (cell || formula) && !last.empty() && i < content.begin; ++i) {
        source_.replace(i, ' ');
      }
      last = content;
    }
  }

  size_t character(size_t i) {
    if (text_[i] == '\n') inline_ = nowhere;
    if (text_[i] == '$') {  // the sentence that goes on after an equation is no part of it
      const bool equation = inline_ != nowhere && has_part(source_.view({inline_, i}), {"="});
      const size_t word = text_.find_first_not_of(' ', i + 1);
      const bool prose = word != nowhere && (is_letter(text_[word]) || text_[word] == '.');
      source_.replace(i, equation && prose ? ';' : ' ');
      inline_ = inline_ == nowhere ? i : nowhere;
    }
    if (text_[i] == '~' && !(i > 0 && is_digit(text_[i - 1]) && is_digit(text_[i + 1]))) {
      source_.replace(i, ' ');
    }
    const char last = i == 0 ? ' ' : text_[i - 1];
    const bool dash = text_.substr(i, 2) == "--" && last != '-' && !is_digit(last) &&
                      i + 2 < text_.size() &&
                      (is_digit(text_[i + 2]) || is_one_of(text_[i + 2], ".$"));
    if (dash) source_.replace(i, ' ');  // in text, two hyphens set one minus sign
    if (text_.substr(i, 2) == "{}" && last != '^') return drop(i, i + 2);
    if (text_[i] != '&') return i + 1;
    // In a &=& b the marks only align.
    const size_t before = text_.find_last_not_of(" $", i == 0 ? 0 : i - 1);
    const size_t after = text_.find_first_not_of(" $", i + 1);
    const bool aligns = (before != nowhere && text_[before] == '=') ||
                        (after != nowhere && text_[after] == '=') ||
                        text_.substr(std::min(after, text_.size())).starts_with("\\approx");
    source_.replace(i, aligns ? ' ' : ';');
    return i + 1;
  }

  size_t drop(size_t begin, size_t end, char first = ' ') {
    for (size_t i = begin; i < end; ++i) source_.replace(i, i == begin ? first : ' ');
    return end;
  }

  // Keeps only what stands in the braces that open at `open`.
  size_t unwrap(size_t begin, size_t open) {
    const size_t end = after_argument(text_, open, '{');
    if (end == open) return drop(begin, open);
    source_.replace(end - 1, ' ');
    return drop(begin, text_.find('{', open) + 1);
  }

  // The \left[ before an array, or the \right] and the full stop after it.
  void drop_delimiter(size_t i, bool before) {
    const size_t next = before ? text_.find_last_not_of(" \n", i == 0 ? 0 : i - 1)
                               : text_.find_first_not_of(" \n", i);
    if (next == nowhere) return;
    if (before && next >= 5 && text_.substr(next - 5, 5) == "\\left") drop(next - 5, next + 1);
    if (before || !text_.substr(next).starts_with("\\right") || next + 7 > text_.size()) return;
    drop(next, next + 7 + (text_.substr(next + 7).starts_with('.') ? 1 : 0));
  }

  size_t environment(size_t i, size_t end, bool begins) {
    const size_t after = after_argument(text_, end, '{');
    const std::string_view name = text_.substr(end, after - end);
    const bool columns = begins && has_part(name, {"tabular", "{array", "longtable", "alignat"});
    const bool matrix = has_part(name, {"matrix"});
    displayed_ = begins && has_part(name, {"align", "eqnarray", "multline", "split", "gather"});
    // The entries of a = \begin{pmatrix} x \\ y \end{pmatrix} are one list.
    drop_delimiter(begins ? i : after, begins);
    const size_t before = text_.find_last_not_of(" \n", i == 0 ? 0 : i - 1);
    const size_t close = text_.substr(after, longest_argument).find("\\end{");
    const std::string_view body = text_.substr(after, close == nowhere ? 0 : close);
    const bool named = begins && (matrix || has_part(name, {"{array"})) && before != nowhere &&
                       text_[before] == '=';
    if (named && matrix && !(has_part(body, {"&"}) && has_part(body, {"\\\\"}))) {
      for (size_t k = after; k < after + body.size(); ++k) {
        if (text_[k] == '\n') source_.replace(k, ' ');
        if (text_.substr(k, 2) == "\\\\") drop(k, k + 2, ';');
      }
      return drop(i, after);
    }
    if (named) drop(text_.rfind('\n', before) + 1, before + 1);
    if (!begins && after < text_.size() && is_one_of(text_[after], ".,")) {
      return drop(i, after + 1, '\n');
    }
    size_t stop = begins && !matrix ? after_argument(text_, after, '[') : after;
    if (columns && has_part(name, {"*", "tabularx"})) stop = after_argument(text_, stop, '{');
    return drop(i, columns ? after_argument(text_, stop, '{') : stop, '\n');
  }

  // Where the formula goes on, if the row that begins at i has only further terms of it.
  std::optional<size_t> continuation(size_t i) const {
    if (!displayed_) return {};
    Scanner in(source_, {i, std::min(text_.size(), i + 200)}, true);
    const size_t sign = in.offset();
    if (!is_one_of(in.peek(), "+-") && !accept_times(in)) return {};
    const std::string_view rest = text_.substr(sign, longest_argument);
    const std::string_view row = rest.substr(0, std::min(rest.find("\\\\"), rest.find("\\end")));
    const bool own = has_part(row.substr(0, row.find_first_of(",&")), {"="}) ||
                     has_part(source_.view({i, sign}), {"\\end"});
    return own ? std::nullopt : std::optional(sign);
  }

  size_t command(size_t i) {
    const std::string_view name = command_at(text_, i);
    const size_t end = i + 1 + name.size();
    const char next = end < text_.size() ? text_[end] : ' ';
    if (name.empty()) {
      if (next == '\\') {
        const size_t stop = after_argument(text_, i + 2, '[');
        const size_t row =
            has_part(text_.substr(i, stop - i), {"pt", "ex", "em", "mm", "cm"}) ? stop : i + 2;
        const auto sign = continuation(row);
        return sign ? drop(i, *sign) : drop(i, row, '\n');
      }
      const bool groups =
          i > 0 && is_digit(text_[i - 1]) && i + 2 < text_.size() && is_digit(text_[i + 2]);
      if (is_one_of(next, "[]") && !is_letter(i + 2 < text_.size() ? text_[i + 2] : ' ')) {
        return drop(i, i + 2, '\n');
      }
      return is_one_of(next, "()") || (is_one_of(next, ",;:! ") && !groups)
                 ? drop(i, std::min(i + 2, text_.size()))
                 : i + 2;
    }
    if (name == "begin" || name == "end") return environment(i, end, name == "begin");
    if (name == "bea" || name == "eea") displayed_ = name == "bea";
    if (is_one_of(name, {"hline", "toprule", "midrule", "bottomrule", "cr", "tabularnewline", "be",
                         "ee", "bea", "eea", "startdata", "enddata", "tableline"})) {
      return drop(i, end, '\n');
    }
    if (is_one_of(name, {"quad", "qquad"})) {
      return drop(i, end, has_part(text_.substr(end, 40), {"="}) ? ';' : ' ');
    }
    if (is_one_of(name, {"approx", "simeq", "equiv"})) return drop(i, end, '=');
    if (is_one_of(name, {"centering", "small", "footnotesize", "scriptsize", "tiny", "normalsize",
                         "nonumber", "notag", "displaystyle", "textstyle", "noindent", "hfill",
                         "rm", "bf", "tt", "smallskip", "medskip"})) {
      return drop(i, end);
    }
    if (is_one_of(name,
                  {"documentclass", "usepackage",   "caption",  "label",     "tag",    "cline",
                   "cmidrule",      "noalign",      "phantom",  "hphantom",  "hspace", "vspace",
                   "cite",          "ref",          "eqref",    "footnote",  "rule",   "setlength",
                   "addlinespace",  "tablecaption", "rowcolor", "cellcolor", "color"})) {
      size_t stop =
          after_argument(text_, after_argument(text_, end + (next == '*' ? 1 : 0), '('), '[');
      if (name == "setlength" && next == '\\') stop += 1 + command_at(text_, stop).size();
      if (name != "addlinespace") stop = after_argument(text_, stop, '{');
      return drop(i,
                  is_one_of(name, {"rule", "setlength"}) ? after_argument(text_, stop, '{') : stop);
    }
    if (name == "textcolor" || name == "scalebox") {
      return unwrap(i, after_argument(text_, end, '{'));
    }
    if (is_one_of(name, {"multicolumn", "multirow", "resizebox"})) {
      return unwrap(i, after_argument(text_, after_argument(text_, end, '{'), '{'));
    }
    const bool wraps =
        is_one_of(name, {"textbf", "textit", "emph", "texttt", "mathtt", "num", "mbox", "text",
                         "mathbf", "textrm", "tablehead", "colhead"});
    // e_{\text{x}} keeps its font, which the Scanner knows.
    return wraps && (i == 0 || !is_one_of(text_[i - 1], "_{")) ? unwrap(i, end) : end;
  }

  Source& source_;
  std::string_view text_;
  size_t inline_ = nowhere;  // where the open $ is
  bool displayed_ = false;   // in equations of several rows
};

// e^{h(T+V)} is what a product stands for, and exp(B) may be any formula's.
bool stands_alone(std::string_view factor) {
  return has_part(factor, {"T+V", "T + V", "A+B", "A + B"}) ||
         (factor.starts_with("exp") && !has_part(factor, {"T", "V"}));
}

// Moves past a factor with its argument. True for an exponential of T or V.
std::optional<bool> skip_factor(Scanner& in) {
  const size_t start = in.offset();
  const bool exponential = accept_exponential(in);
  if (exponential || in.accept("T") || in.accept("V") || in.accept("S")) {
    const size_t open = in.offset() + (in.accept("\\{") ? 1 : 0);
    const std::string_view text =
        std::string_view(in.source().text()).substr(open, longest_argument);
    const size_t length = after_brackets(text, 0);
    if (length != nowhere &&
        (!exponential || has_part(text.substr(0, length), {"T", "V", "A", "B"}))) {
      in.move_to(open + length);
      return exponential;
    }
  }
  in.move_to(start);
  return {};
}

}  // namespace

bool has_latex_layout(const Source& source) {
  const std::string& text = source.text();
  return has_part(text, {"\\begin{", "\\hline", "\\midrule"}) ||
         (has_part(text, {"\\\\"}) && has_part(text, {"&", "\\\\\n"})) ||
         (source.origin().ends_with(".tex") && has_part(text, {"&"}));
}

bool has_paper_formulas(const Source& source) {
  return std::ranges::any_of(source.lines(), [&](Span line) {
    const std::string_view text = source.view(source.without_comment(line));
    const auto is_command = [](char a, char b) { return a == '\\' && b != '['; };
    const bool command = std::ranges::adjacent_find(text, is_command) != text.end();
    const size_t word = text.find(" and ", text.find('='));
    if (word != nowhere && text.find('=', word) != nowhere && !has_part(text, {"==", "//", "!"})) {
      return true;
    }
    return has_part(text, {"=", "≈", "\\approx"}) &&
           (command ||
            has_part(text, {"_{", "^{", "$", "+ ...", "+...", "+ …", "+…", "⋯", "· · ·"}));
  });
}

void flatten_latex(Source& source) { Flattener(source).run(); }

std::optional<Span> find_printed_product(const Source& source) {
  Scanner in(source, source.all());
  std::optional<Span> product;
  size_t after_last = 0;
  for (size_t i = 0; i < source.text().size(); i = std::max(i + 1, after_last)) {
    const bool in_word =
        i > 0 && (is_name_character(source.text()[i - 1]) || source.text()[i - 1] == '\\');
    if (source.text()[i] == '#') after_last = source.text().find('\n', i);
    if (in_word || !is_one_of(source.text()[i], "eE{\\TVS")) continue;
    in.move_to(i);
    const size_t start = in.offset();
    after_last = start;
    bool exponential = false;
    size_t factors = 0;
    while (const auto factor = skip_factor(in)) {
      ++factors;
      exponential = exponential || *factor;
      after_last = in.position();
      accept_times(in);
    }
    if (after_last == start || in.accept("=") || in.accept("≈")) continue;  // none, or a left side
    if (!exponential && !product) continue;
    if (factors == 1 && stands_alone(source.view({start, after_last}))) continue;
    if (product) source.fail(start, "a file has one product, and this is a second");
    const Span before = source.trimmed({source.text().rfind('\n', start) + 1, start});
    if (!before.empty() && !is_one_of(source.view(before).back(), "=;:") &&
        !source.view(before).ends_with("≈")) {
      source.fail(before.begin,
                  "only a left side with '=' may stand before the product; write each factor out");
    }
    const size_t next = in.offset();
    const bool remainder = in.accept("+") && (in.accept("O") || in.accept("{") || in.accept_dots());
    in.move_to(next);
    const bool ends = in.peek() == '\0' || is_one_of(in.peek(), ",.;") ||
                      has_part(source.view({after_last, next}), {"\n"});
    if (!remainder && (!ends || in.accept_dots())) {
      source.fail(next, "a factor is expected here; write each factor out");
    }
    product = {start, after_last};
  }
  return product;
}

}  // namespace liestep::detail
