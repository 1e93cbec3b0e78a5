#include "input/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/limits.hpp"
#include "base/wording.hpp"
#include "input/cells.hpp"
#include "input/operator_columns.hpp"

namespace liestep::detail {
namespace {

Columns columns_of(std::string_view line) {
  Columns columns;
  if (line.size() > 1000) return columns;
  for (const Span cell : split_cells(line, find_separator(line), line.size())) {
    columns.push_back(column_named(line.substr(cell.begin, cell.end - cell.begin)));
  }
  return columns;
}

Columns known_of(Columns columns) {
  std::erase_if(columns, [](Column column) { return !is_meaningful(column); });
  return columns;
}

class TableReader {
 public:
  explicit TableReader(Sheet& sheet) : sheet_(sheet), source_(sheet.source) {}

  void read(const std::vector<Span>& lines, const std::string& option) {
    of_operators_ = has_operator_header(sheet_, lines, option) ||
                    !operator_columns(option, sheet_.operators).empty();
    find_rows(lines, option);
    std::vector<std::vector<Span>> table;
    for (const Span row : rows_) table.push_back(cells_of(row));
    if (separator_ == ' ') place_short_rows(table);
    ignore_remarks(table);
    if (of_operators_) ignore_index(table);
    std::vector<Span> numbers;
    for (size_t r = 0; r < table.size(); ++r) {
      table[r].resize(columns_.size());
      if (r + 1 < table.size()) refuse_gaps(table[r], r);
      for (size_t c = 0; c < columns_.size(); ++c) {
        if (is_meaningful(columns_[c])) numbers.push_back(table[r][c]);
      }
    }
    settle_decimal_mark(source_, numbers);

    Layout lists;
    const std::string_view names = header_ ? source_.view(*header_) : option;
    const std::vector<Span> name_spans = split_cells(names, find_separator(names), names.size());
    for (size_t c = 0; c < columns_.size(); ++c) {
      if (!is_meaningful(columns_[c])) continue;
      sheet_.columns.push_back(columns_[c]);
      const auto [begin, end] = name_spans[c];
      lists.push_back({of_operators_ ? std::string(names.substr(begin, end - begin))
                                     : fmt::format("column{}", lists.size() + 1),
                       rows_[0].begin,
                       {}});
    }
    for (size_t k = 0; k < numbers.size(); ++k) {
      lists[k % lists.size()].cells.push_back(add_cell(sheet_, numbers[k]));
    }
    sheet_.layouts = {lists};
    sheet_.in_rows = true;
  }

 private:
  Columns columns_in(std::string_view line) const {
    return of_operators_ ? operator_columns(line, sheet_.operators) : columns_of(line);
  }
  bool is_header(std::string_view line) const {
    return of_operators_ ? !columns_in(line).empty() : is_table_header(line);
  }

  // N and K may be operators, but not where they count the rows.
  void ignore_index(const std::vector<std::vector<Span>>& table) {
    if (!header_ || !sheet_.operators.empty() || columns_.size() < 3 || table.size() < 2 ||
        columns_of(source_.view(*header_))[0] != Column::ignored) {
      return;
    }
    size_t next = source_.view(table[0][0]) == "0" ? 0 : 1;
    const auto counts = [&](const auto& row) {
      return source_.view(row[0]) == std::to_string(next++);
    };
    if (std::ranges::all_of(table, counts)) columns_[0] = Column::ignored;
  }

  // Whether a line above the data could itself be data.
  bool looks_like_data(Span line) const {
    const std::string_view text = source_.view(line);
    const size_t first = text.find_first_not_of(" \t,;|\"(+-.");
    if (first == std::string_view::npos) return false;
    if (text.substr(first).starts_with("sqrt(")) return true;
    const auto has_run = [&](bool (*kind)(char)) {
      return std::search_n(text.begin(), text.end(), 5, true,
                           [&](char c, bool) { return kind(c); }) != text.end();
    };
    const bool has_word = has_run(is_letter);
    if (is_digit(text[first])) return !has_word;
    return !has_word && text.find_first_of(".,") != std::string_view::npos && has_run(is_digit);
  }

  // Where no header marks the start of the numbers, only words or names may stand above them.
  bool is_title(Span line, size_t columns) const {
    const std::string_view text = source_.view(line);
    const std::vector<Span> cells = split_cells(text, find_separator(text), columns);
    size_t names = 0;
    bool has_number = false;
    bool has_word = false;
    for (const Span span : cells) {
      const std::string cell = lower_case(text.substr(span.begin, span.end - span.begin));
      const std::string_view written = text.substr(span.begin, span.end - span.begin);
      const bool typeset = has_part(written, {"frac", "\\over", "\\sqrt"});
      if ((typeset || !sheet_.constants.empty()) && is_numeric(sheet_, written) &&
          std::ranges::any_of(written, is_letter) && !is_digit(written[0])) {
        return false;
      }
      const bool name =
          !cell.empty() && !is_digit(cell[0]) && std::ranges::all_of(cell, is_name_character);
      names += cell.empty() || (name && cell != "nan" && cell != "inf") ? 1 : 0;
      has_number = has_number || (cell.find_first_not_of("0123456789+-./e") == std::string::npos &&
                                  cell.find_first_of("./") != std::string::npos);
      has_word = has_word || std::ranges::count_if(cell, [](char c) {
                               return is_letter(c) || is_continuation_byte(c);
                             }) >= 4;
    }
    return names == cells.size() || (has_word && !(has_number && cells.size() == columns));
  }

  void find_rows(const std::vector<Span>& lines, const std::string& option) {
    std::optional<Span> header;
    for (Span line : lines) {
      // NumPy's savetxt writes the header as a comment.
      const Span whole = source_.trimmed(line);
      if (source_.view(whole).starts_with('#') && rows_.empty() && !header &&
          is_header(source_.view(source_.trimmed({whole.begin + 1, whole.end})))) {
        header = source_.trimmed({whole.begin + 1, whole.end});
        continue;
      }
      const size_t hash = comment_start(source_.view(line));
      if (hash != std::string_view::npos) {
        if (is_spreadsheet_error(source_.view(line).substr(hash))) {
          source_.fail(line.begin + hash, "this cell holds a spreadsheet's error, not a number");
        }
        line.end = line.begin + hash;
      }
      if (is_blank_row(source_.view(line))) continue;
      if (is_header(source_.view(line))) {
        if (!rows_.empty()) source_.fail(line.begin, "a header must stand above all the numbers");
        header = line;
      } else if (header || !rows_.empty() || looks_like_data(line) ||
                 (!option.empty() && !is_title(line, columns_in(option).size()))) {
        rows_.push_back(line);
      } else {
        title_ = line;
      }
      if (rows_.size() > limits::stages) {
        source_.refuse(line.begin,
                       fmt::format("a scheme may have {} stages at most", limits::stages));
      }
    }
    if (rows_.empty()) {
      if (sheet_.stray) source_.fail(sheet_.stray->offset, sheet_.stray->why);
      source_.fail(source_.text().size(), "there is no product here, and no row of numbers");
    }
    choose_columns(header, option);
    header_ = header;
  }

  void choose_columns(const std::optional<Span>& header, const std::string& option) {
    if (!header && option.empty()) {
      source_.fail(title_.value_or(rows_[0]).begin, columns_are_not_named());
    }
    columns_ = columns_in(header ? source_.view(*header) : option);
    if (!of_operators_ && !option.empty() && !fault_in(columns_in(option)).empty()) {
      throw input_error(worded("--columns {}: {}", option, fault_in(columns_in(option))));
    }
    const auto names = [](std::string text) {
      std::erase_if(text, [](char c) { return !is_name_character(c); });
      return text;
    };
    if (header && !option.empty() &&
        (of_operators_ ? names(option) != names(std::string(source_.view(*header)))
                       : known_of(columns_in(option)) != known_of(columns_))) {
      source_.fail(header->begin, worded("this header and --columns disagree"));
    }
    separator_ =
        columns_.size() == 1 ? '\t' : find_separator(source_.view(header.value_or(rows_[0])));
    // A header that was typed above pasted rows may have its own separator.
    const char in_rows = find_separator(source_.view(rows_[0]));
    if (columns_.size() > 1 && (in_rows == '\t' || in_rows == ';')) separator_ = in_rows;
  }

  std::vector<Span> cells_of(Span row) const {
    std::vector<Span> cells = split_cells(source_.view(row), separator_, columns_.size());
    for (Span& cell : cells) cell = {row.begin + cell.begin, row.begin + cell.end};
    // A remark at the row's end may hold separators of its own.
    const bool last_is_free = !is_meaningful(columns_.back());
    const size_t first =
        separator_ == ' ' && last_is_free ? 1 : columns_.size() - (last_is_free ? 1 : 0);
    for (size_t c = first; c < cells.size() && c <= columns_.size(); ++c) {
      if (!is_remark(sheet_, source_.view(cells[c]))) continue;
      cells.resize(c);
      if (last_is_free && c + 1 == columns_.size()) {
        cells.push_back({cells.back().end, cells.back().end});
      }
      break;
    }
    while (cells.size() > columns_.size() && cells.back().empty()) cells.pop_back();
    if (cells.size() > columns_.size()) {
      source_.fail(
          cells[columns_.size()].begin,
          fmt::format("this row has {} cells, and the table has {} columns{}", cells.size(),
                      columns_.size(),
                      separator_ == ',' ? "; with decimal commas, cut cells by semicolons" : ""));
    }
    return cells;
  }

  // Where the header's cells stand, counted from the margin; or else the first row's, from where
  // it begins.
  std::vector<Span> extents_without_a_full_row(const std::vector<std::vector<Span>>& table) const {
    std::vector<Span> extents;
    if (header_) {
      const std::string_view before = source_.view({0, header_->begin});
      const size_t line_break = before.rfind('\n');
      const size_t indent = before.size() - (line_break == std::string::npos ? 0 : line_break + 1);
      for (const Span cell : split_cells(source_.view(*header_), ' ', columns_.size())) {
        extents.push_back({indent + cell.begin, indent + cell.end});
      }
    } else {
      for (const Span cell : table[0]) {
        extents.push_back({cell.begin - rows_[0].begin, cell.end - rows_[0].begin});
      }
    }
    extents.resize(columns_.size(), {extents.back().end, 0});
    return extents;
  }

  // In aligned columns only its position tells which cell a short row leaves out.
  void place_short_rows(std::vector<std::vector<Span>>& table) const {
    std::vector<Span> extents(columns_.size(), {std::string::npos, 0});
    for (size_t r = 0; r < table.size(); ++r) {
      for (size_t c = 0; c < table[r].size() && table[r].size() == columns_.size(); ++c) {
        extents[c] = {std::min(extents[c].begin, table[r][c].begin - rows_[r].begin),
                      std::max(extents[c].end, table[r][c].end - rows_[r].begin)};
      }
    }
    if (extents[0].end == 0) extents = extents_without_a_full_row(table);
    for (size_t r = 0; r < table.size(); ++r) {
      if (table[r].size() == columns_.size()) continue;
      std::vector<Span> placed;
      Span previous{rows_[r].begin, rows_[r].begin};
      for (const Span cell : table[r]) {
        const size_t start = cell.begin - rows_[r].begin;
        // A cell that follows closely on the last has skipped nothing.
        while (cell.begin > previous.end + 1 && placed.size() + 1 < columns_.size() &&
               extents[placed.size()].end != 0 && start >= extents[placed.size()].end &&
               cell.end - rows_[r].begin > extents[placed.size() + 1].begin) {
          placed.emplace_back();
        }
        placed.push_back(previous = cell);
      }
      if (placed.size() > columns_.size()) {
        source_.fail(rows_[r].begin, "this row's cells do not stand under the columns");
      }
      table[r] = placed;
    }
  }

  // A column that the header does not explain must hold only words.
  void ignore_remarks(const std::vector<std::vector<Span>>& table) {
    for (size_t c = 0; c < columns_.size(); ++c) {
      const auto is_words = [&](const std::vector<Span>& row) {
        const std::string_view cell = c < row.size() ? source_.view(row[c]) : "";
        return is_remark(sheet_, cell) ||
               (!is_numeric(sheet_, cell) && !has_part(cell, {"0.", "0,"}));
      };
      if (columns_[c] == Column::unknown && std::ranges::all_of(table, is_words)) {
        columns_[c] = Column::ignored;
      }
    }
    if (header_ && !of_operators_ && !fault_in(columns_).empty()) {
      source_.fail(header_->begin, fault_in(columns_));
    }
  }

  // A table may begin late or end early, but an empty drift or kick within it is a lost number.
  void refuse_gaps(const std::vector<Span>& row, size_t r) const {
    bool begun = r > 0;
    for (size_t c = 0; c < columns_.size(); ++c) {
      if (!is_meaningful(columns_[c]) || columns_[c] == Column::gradient) continue;
      if (begun && (c >= row.size() || row[c].empty())) {
        source_.fail(rows_[r].begin,
                     fmt::format("this row's cell {} is empty; write 0 if that is meant", c + 1));
      }
      begun = true;
    }
  }

  Sheet& sheet_;
  Source& source_;
  std::vector<Span> rows_;
  std::optional<Span> header_;
  std::optional<Span> title_;
  Columns columns_;
  char separator_ = ',';
  bool of_operators_ = false;
};

}  // namespace

bool is_table_header(std::string_view line) {
  const Columns columns = columns_of(line);
  // One unknown name among known ones is a header with a fault, not a title.
  const auto known = std::ranges::count_if(columns, is_meaningful);
  const auto unknown = std::ranges::count(columns, Column::unknown);
  return known > 0 && (unknown == 0 || (known >= 2 && unknown == 1 && find_separator(line) != ' '));
}

bool has_operator_header(const Sheet& sheet, const std::vector<Span>& lines,
                         const std::string& columns) {
  if (!columns.empty() && operator_columns(columns, sheet.operators).empty()) return false;
  bool found = false;
  for (const Span line : lines) {
    std::string_view text = sheet.source.view(sheet.source.trimmed(line));
    if (text.starts_with('#')) {
      text = sheet.source.view(
          sheet.source.trimmed({line.begin + sheet.source.view(line).find('#') + 1, line.end}));
    }
    text = text.substr(0, comment_start(text));
    const auto flows = std::ranges::count(operator_columns(text, sheet.operators), Column::flow);
    if (flows == 0 && is_table_header(text)) return false;
    // In a paper two columns A and B are drifts and kicks, in a way that is left open.
    found = found || flows > (sheet.pasted && sheet.operators.empty() ? 2 : 1);
  }
  return found;
}

bool is_spreadsheet_error(std::string_view text) {
  const std::string_view cell = text.substr(0, text.find_first_of(",;\t\" "));
  const bool shouted = cell.size() > 3 && cell[1] >= 'A' && cell[1] <= 'Z' && cell[2] < 'a';
  const bool too_narrow = cell.size() > 2 && cell.size() < text.size() &&
                          text[cell.size()] != ' ' &&
                          cell.find_first_not_of('#') == std::string_view::npos;
  return too_narrow || (shouted && (cell.ends_with('!') || cell.ends_with('?') ||
                                    cell.find('/') != std::string_view::npos));
}

bool is_blank_row(std::string_view line) {
  // Spreadsheets write a blank row as its separators; a rule under a header is blank too.
  return line.find_first_not_of(" \t,;|\"-=:+`") == std::string_view::npos;
}

void read_table(Sheet& sheet, const std::vector<Span>& lines, const std::string& columns) {
  TableReader(sheet).read(lines, columns);
}

}  // namespace liestep::detail
