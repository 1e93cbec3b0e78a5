// A page as a document for pdflatex. Formulas are set in line, where TeX can break them.
#include <fmt/format.h>

#include <sstream>

#include "report/page.hpp"
#include "scheme/source.hpp"

namespace liestep {
namespace {

using Type = Page::Block::Type;

std::string escaped(std::string_view words) {
  std::string result;
  for (size_t i = 0; i < words.size(); ++i) {
    const auto byte = static_cast<unsigned char>(words[i]);
    if (byte >= 0x80) {  // pdflatex stops at most of Unicode, but knows the accented letters
      unsigned code = byte & (byte >= 0xF0 ? 0x07U : byte >= 0xE0 ? 0x0FU : 0x1FU);
      const size_t first = i;
      while (i + 1 < words.size() && is_continuation_byte(words[i + 1])) {
        code = code << 6 | (static_cast<unsigned char>(words[++i]) & 0x3FU);
      }
      const bool accented = code >= 0xC0 && code <= 0xFF && (code & 0x1FU) != 0x10 &&
                            (code & 0x1FU) != 0x17 && (code & 0x1FU) != 0x1E;
      result += accented ? std::string(words.substr(first, 2)) : fmt::format("(U+{:04X})", code);
    } else if (std::string_view("\\{}$&#^_%~[]*<>|\"`").find(words[i]) != std::string_view::npos) {
      result += fmt::format("\\texttt{{\\symbol{{{}}}}}\\allowbreak{{}}", byte);
    } else {
      result += words[i] == '-' ? "-{}" : std::string(1, byte < 0x20 ? ' ' : words[i]);
    }
  }
  return result;
}

std::string spelled(const Text& text, const char* style = "") {
  std::string result;
  for (const auto& [body, math] : text.pieces) {
    result += math ? fmt::format("${}{}$", style, body) : escaped(body);
  }
  return result;
}

std::string table(const std::vector<Page::Row>& rows) {
  // Narrow columns keep their width, and the wide ones share what is left of the line.
  constexpr size_t line_characters = 112;
  constexpr size_t widest_unbroken = 24;
  std::vector<size_t> widths;
  for (const Page::Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t j = 0; j < row.size(); ++j) {
      size_t length = 0;
      for (const Text::Piece& piece : row[j].pieces) length += piece.text.size();
      widths[j] = std::max(widths[j], length);
    }
  }
  double left = line_characters;
  double wide = 0;
  for (const size_t width : widths) {
    left -= width > widest_unbroken ? 2 : static_cast<double>(width) + 2;
    wide += width > widest_unbroken ? static_cast<double>(width) : 0;
  }
  std::string result = "{\\footnotesize\\setlength{\\tabcolsep}{4pt}\\begin{longtable}[l]{";
  for (const size_t width : widths) {
    const double share =
        static_cast<double>(width) * std::min(1.2, std::max(left, 20.0) / wide) / line_characters;
    result += width > widest_unbroken
                  ? fmt::format(">{{\\raggedright\\arraybackslash}}p{{{:.3f}\\linewidth}}", share)
                  : "l";
  }
  result += "}\n";
  for (const Page::Row& row : rows) {
    for (const Text& cell : row) result += (&cell == row.data() ? "" : " & ") + spelled(cell);
    result += &row == rows.data() ? " \\\\ \\hline\n" : " \\\\\n";
  }
  return result + "\\end{longtable}}\n";
}

}  // namespace

std::string write_latex(const std::vector<Page::Block>& blocks) {
  std::string result =
      "\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}\n"
      "\\usepackage{amsmath,array,longtable}\n\\setlength{\\parindent}{0pt}\n"
      "\\setlength{\\parskip}{1ex}\n\\setlength{\\lineskip}{1ex}\n\\begin{document}"
      "\n\\raggedright\n";
  for (const Page::Block& block : blocks) {
    if (block.type == Type::title || block.type == Type::heading) {
      result += fmt::format("\\{}section*{{{}}}\n", block.type == Type::title ? "" : "sub",
                            spelled(block.rows[0][0]));
    } else if (block.type == Type::table) {
      result += table(block.rows);
    } else if (block.type == Type::code) {
      std::istringstream lines(block.verbatim);
      result += "{\\footnotesize\\ttfamily\\setlength{\\parskip}{0pt}\n";
      for (std::string line; std::getline(lines, line);) {
        result += fmt::format("\\hspace*{{{}ex}}{}\\par\n",
                              std::min(line.size(), line.find_first_not_of(' ')), escaped(line));
      }
      result += "}\n";
    } else if (block.type != Type::figure) {
      for (const Page::Row& row : block.rows) {
        if (block.type != Type::paragraph) result += "\\hangindent=3em ";
        for (const Text& part : row) {
          result += spelled(part, block.type == Type::paragraph ? "" : "\\displaystyle ") + "\n";
        }
        result += "\n";
      }
    }
  }
  return result + "\\end{document}\n";
}

}  // namespace liestep
