// A result as a page of headings, sentences, equations and tables, in text, LaTeX or HTML.
// Words and formulas stay apart until the page is written, so that each is escaped as it needs.
#pragma once

#include <string>
#include <vector>

#include "liestep/formula.hpp"

namespace liestep::detail {

struct Text {
  struct Piece {
    std::string text;
    bool math = false;
  };

  Text() = default;
  Text(std::string words) : pieces{{std::move(words)}} {}
  Text(const char* words) : pieces{{words}} {}

  Text& operator+=(const Text& more) {
    pieces.insert(pieces.end(), more.pieces.begin(), more.pieces.end());
    return *this;
  }
  friend Text operator+(Text a, const Text& b) { return a += b; }

  std::vector<Piece> pieces;
};

Text joined(const std::vector<Text>& parts, const Text& separator = ", ");

/// Whether a formula has numbers that are too long to read, as rounded decimals give.
bool has_long_number(const ex& formula);

class Page {
 public:
  enum class Kind { text, latex, html };
  using Row = std::vector<Text>;

  struct Block {
    enum class Type { title, heading, paragraph, equations, table, steps, code, figure };
    Type type;
    /// A table's first row is its head. An equation's row is its left side, then the rest.
    std::vector<Row> rows;
    /// Source code, or a figure's SVG.
    std::string verbatim;
  };

  explicit Page(Kind kind);

  Kind kind() const { return kind_; }
  Notation notation() const { return notation_; }

  /// A formula that is spelled in this page's notation already.
  static Text math(std::string spelled);
  Text math(const std::string& plain, const std::string& latex) const;
  Text formula(const ex& value) const;
  Text name(const std::string& symbol) const;
  Text decimal(const ex& number, int digits) const;
  Text decimal(double number, int digits) const;
  /// "= value". If its numbers are too long to read, they are rounded and the sign says so; an
  /// irrational number has its decimal beside it.
  Text equals(const ex& value, int digits = 12) const;
  Text about() const { return math("~ ", "\\approx "); }

  void title(const Text& text) { add(Block::Type::title, {{text}}); }
  void heading(const Text& text) { add(Block::Type::heading, {{text}}); }
  void paragraph(const Text& text) { add(Block::Type::paragraph, {{text}}); }
  /// Equations that follow each other are aligned. The rest begins with its own sign.
  void equation(const Text& left, const Text& rest);
  /// left = a sum with a term on each line, which `ending` closes. Rounded numbers show in the
  /// sign.
  struct Summand {
    ex coefficient;
    std::vector<std::string> factors;  ///< spelled already; empty ones are left out
  };
  void sum(Text left, const std::vector<Summand>& terms, const std::string& ending);
  void table(std::vector<Row> rows) { add(Block::Type::table, std::move(rows)); }
  /// A product's factors.
  void steps(Row factors) { add(Block::Type::steps, {std::move(factors)}); }
  void code(std::string source) { blocks_.push_back({Block::Type::code, {}, std::move(source)}); }
  void figure(std::string svg, const Text& caption) {
    blocks_.push_back({Block::Type::figure, {{caption}}, std::move(svg)});
  }

  std::string str() const;

 private:
  void add(Block::Type type, std::vector<Row> rows) {
    blocks_.push_back({type, std::move(rows), {}});
  }

  Kind kind_;
  Notation notation_;
  std::vector<Block> blocks_;
};

std::string write_text(const std::vector<Page::Block>& blocks);
std::string write_latex(const std::vector<Page::Block>& blocks);
std::string write_html(const std::vector<Page::Block>& blocks, bool typeset);

/// Whether KaTeX is installed. Without it an HTML page has plain formulas.
bool can_typeset();
std::string escape_xml(std::string_view text);

}  // namespace liestep::detail
