// A page for the terminal. Formulas are never broken, so that they can be copied.
#include <algorithm>

#include "formula/source.hpp"
#include "report/page.hpp"

namespace liestep::detail {
namespace {

using Type = Page::Block::Type;
constexpr size_t page_width = 100;

size_t width_of(std::string_view text) {
  return text.size() - static_cast<size_t>(std::ranges::count_if(text, is_continuation_byte));
}

std::string plain(const Text& text) {
  std::string result;
  for (const Text::Piece& piece : text.pieces) result += piece.text;
  return result;
}

std::string filled(const std::vector<std::string>& words, const std::string& indent) {
  std::string result;
  size_t column = 0;
  for (const std::string& word : words) {
    const bool fits = column > 0 && column + 1 + width_of(word) <= page_width;
    result += fits ? " " : (column > 0 ? "\n" : "") + indent;
    result += word;
    column = (fits ? column + 1 : indent.size()) + width_of(word);
  }
  return result + "\n";
}

std::vector<std::string> words_of(const Text& text) {
  std::vector<std::string> words(1);
  for (const Text::Piece& piece : text.pieces) {
    for (const char c : piece.text) {
      if (c != ' ' || piece.math) {
        words.back() += c;
      } else if (!words.back().empty()) {
        words.emplace_back();
      }
    }
  }
  return words;
}

std::string columns(const std::vector<Page::Row>& rows, size_t gap) {
  constexpr size_t widest_aligned = 48;
  std::vector<size_t> widths;
  for (const Page::Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t j = 0; j + 1 < row.size(); ++j) {
      const size_t width = width_of(plain(row[j]));
      if (width <= widest_aligned) widths[j] = std::max(widths[j], width);
    }
  }
  std::string result;
  for (const Page::Row& row : rows) {
    result += "  ";
    for (size_t j = 0; j < row.size(); ++j) {
      const std::string cell = plain(row[j]);
      result.append(cell).append(widths[j] - std::min(widths[j], width_of(cell)) + gap, ' ');
    }
    result.erase(result.find_last_not_of(' ') + 1) += '\n';
  }
  return result;
}

}  // namespace

std::string write_text(const std::vector<Page::Block>& blocks) {
  std::string result;
  for (const Page::Block& block : blocks) {
    if (block.type == Type::title || block.type == Type::heading) {
      result += (result.empty() ? "" : "\n") + plain(block.rows[0][0]) + "\n";
    } else if (block.type == Type::paragraph) {
      result += filled(words_of(block.rows[0][0]), "  ");
    } else if (block.type == Type::steps) {
      std::vector<std::string> factors;
      for (const Text& factor : block.rows[0]) factors.push_back(plain(factor));
      result += filled(factors, "  ");
    } else if (block.type == Type::equations || block.type == Type::table) {
      result += columns(block.rows, block.type == Type::table ? 2 : 1);
    } else if (block.type == Type::code) {
      result += block.verbatim;
    }
  }
  return result;
}

}  // namespace liestep::detail
