// A table of sampled brackets: a header that names them, and a row for each sample.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <cmath>

#include "hmc/bracket_name.hpp"
#include "input/cells.hpp"
#include "input/table.hpp"
#include "liestep/hmc.hpp"

namespace liestep {
using namespace detail;
namespace {

// What stands within a bracket does not cut the header, so its names need no quotes.
std::string with_brackets_masked(std::string_view line) {
  std::string masked(line);
  int depth = 0;
  for (char& c : masked) {
    if (is_one_of(c, "{[")) ++depth;
    if (is_one_of(c, "}]") && depth > 0) --depth;
    if (c == '"') depth = 0;
    if (depth > 0 && is_one_of(c, ",; ")) c = '_';
  }
  return masked;
}

std::vector<Span> cells_in(Span line, std::string_view text, char separator, size_t expected) {
  std::vector<Span> cells = split_cells(text, separator, expected);
  for (Span& cell : cells) cell = {line.begin + cell.begin, line.begin + cell.end};
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

bool has_no_cell(std::string_view line) {
  return line.starts_with("```") || line.find_first_not_of(" \t,;|\"") == std::string_view::npos;
}

class BracketTable {
 public:
  explicit BracketTable(const TextFile& file) : source_(file.text, file.name) {}

  BracketSamples read() {
    for (const Span line : source_.lines()) {
      if (!columns_.empty()) {
        take_row(line);
      } else if (!take_header(line)) {
        refuse_numbers(line);
      }
    }
    if (columns_.empty()) {
      source_.fail(0, "no line names the brackets, as {T,{T,V}},{V,{T,V}} or e_TTV,e_VTV would");
    }
    if (cells_.empty()) source_.fail(header_.back().end, "no row of numbers follows this header");
    settle_decimal_mark(source_, cells_);
    for (size_t k = 0; k < cells_.size(); ++k) {
      if (k % columns_.size() == 0) samples_.rows.emplace_back();
      samples_.rows.back().push_back(number_in(cells_[k]));
    }
    return samples_;
  }

 private:
  std::vector<Span> header_cells(Span line) {
    // NumPy's savetxt writes the header as a comment.
    const Span whole = source_.trimmed(line);
    if (source_.view(whole).starts_with('#')) line.begin = whole.begin + 1;
    const std::string masked = with_brackets_masked(source_.view(line));
    separator_ = find_separator(masked);
    return cells_in(line, masked, separator_, masked.size());
  }

  bool take_header(Span line) {
    header_ = header_cells(line);
    const auto is_bracket = [&](Span cell) { return looks_like_bracket(source_.view(cell)); };
    const auto brackets = static_cast<size_t>(std::ranges::count_if(header_, is_bracket));
    // A title may mention a bracket among its words.
    if (brackets == 0 || (brackets == 1 && header_.size() > 3 && separator_ == ' ')) return false;
    std::vector<std::string_view> others;
    for (size_t c = 0; c < header_.size(); ++c) {
      const std::string_view name = source_.view(header_[c]);
      if (is_bracket(header_[c])) {
        parse_bracket(source_, header_[c], [](const std::string&) { return 'V'; });
        columns_.push_back(c);
        samples_.names.emplace_back(name);
      } else if (!name.empty()) {
        others.push_back(name);
      }
    }
    if (!others.empty()) {
      samples_.notes.push_back(
          fmt::format("Columns that name no bracket are not used: {}.", fmt::join(others, ", ")));
    }
    return true;
  }

  void refuse_numbers(Span line) const {
    const std::string_view text = source_.view(line);
    if (text.find_first_not_of("0123456789+-.eE \t,;") == std::string_view::npos &&
        std::ranges::any_of(text, is_digit) && has_part(text, {".", ","})) {
      source_.fail(line.begin,
                   "a header must name the brackets above these numbers, as {T,{T,V}},{V,{T,V}} "
                   "or e_TTV,e_VTV would");
    }
  }

  void take_row(Span line) {
    const size_t hash = comment_start(source_.view(line));
    if (hash != std::string_view::npos) {
      if (is_spreadsheet_error(source_.view(line).substr(hash))) {
        source_.fail(line.begin + hash, "this cell holds a spreadsheet's error, not a number");
      }
      line.end = line.begin + hash;
    }
    const std::string_view text = source_.view(line);
    if (has_no_cell(text)) return;
    // A header that was typed above a program's rows may have its own separator.
    if (cells_.empty() && header_.size() > 1 &&
        cells_in(line, text, separator_, header_.size()).size() != header_.size()) {
      const char own = find_separator(text);
      if (cells_in(line, text, own, header_.size()).size() == header_.size()) separator_ = own;
    }
    const std::vector<Span> cells = cells_in(line, text, separator_, header_.size());
    // With spaces between them, there is no telling which cell is missing.
    const size_t least = separator_ == ' ' ? header_.size() : columns_.back() + 1;
    if (cells.size() < least || cells.size() > header_.size()) {
      source_.fail(cells.size() < least ? line.end : cells[header_.size()].begin,
                   fmt::format("the header has {} columns, and this row has {}", header_.size(),
                               cells.size()));
    }
    for (const size_t c : columns_) cells_.push_back(cells[c]);
  }

  double number_in(Span cell) const {
    std::string text(source_.view(cell));
    if (text.empty()) source_.fail(cell.begin, "this cell is empty; a sample needs every bracket");
    std::ranges::replace_if(
        text, [](char c) { return is_one_of(c, "dD"); }, 'e');  // Fortran's exponent
    const char* const end = text.data() + text.size();
    const bool plus = text.starts_with('+') && !text.starts_with("+-");
    double value = 0;
    const auto [stop, fault] = std::from_chars(text.data() + (plus ? 1 : 0), end, value);
    if (stop != end || fault != std::errc() || !std::isfinite(value)) {
      source_.fail(cell.begin, "this cell is no finite number, such as -1.5 or 2e-3");
    }
    return value;
  }

  Source source_;
  char separator_ = ',';
  std::vector<Span> header_;
  /// The places of the brackets in the header.
  std::vector<size_t> columns_;
  /// Theirs, row by row.
  std::vector<Span> cells_;
  BracketSamples samples_;
};

}  // namespace

BracketSamples read_brackets(const TextFile& table) { return BracketTable(table).read(); }

}  // namespace liestep
