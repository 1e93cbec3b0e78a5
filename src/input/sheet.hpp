// What every reader of tables, code and papers hands on: named lists of formulas. The formulas are
// only marked in the text. They are worked out when a reading needs them, so that what a scheme
// does not use can neither stop it nor lend it digits.
#pragma once

#include <map>
#include <optional>

#include "formula/source.hpp"

namespace liestep::detail {

/// Why a part of the text cannot be used. It becomes an error only if that part is needed.
struct Unusable {
  size_t offset = 0;
  std::string why;
};

struct Cell {
  enum class Kind {
    formula,  ///< the span, in which each hole stands for one of the parts
    sum,      ///< of the parts
    complex,  ///< its two parts
    number,   ///< the fraction that `text` spells
    name,     ///< the constant or symbol called `text`
    unusable  ///< `text` says why
  };
  Kind kind = Kind::sum;
  Span span;
  std::vector<size_t> parts;
  std::vector<Span> holes;
  /// For a sum, the name of the constant that it is, if any.
  std::string text;
  /// Unset where the span itself shows it.
  std::optional<bool> latex;
  /// A whole number as it stands, which may be a count or an index.
  bool whole = false;
};

/// A flow is the weights of an operator with a name of its own.
enum class Column { drift, kick, gradient, weight, adjoint, flow, ignored, unknown };
using Columns = std::vector<Column>;

struct List {
  std::string name;
  size_t offset = 0;
  std::vector<size_t> cells;
  /// Another list is made from it, or it is made of loose constants beside true arrays.
  bool helper = false;
  /// It is made of constants such as a1, a2, ...
  bool loose = false;
};
using Layout = std::vector<List>;

struct Sheet {
  explicit Sheet(Source text) : source(std::move(text)) {}

  /// Throws limit_error if the text builds more than any scheme needs.
  size_t add(Cell cell);
  size_t add_formula(Span span);
  size_t add_unusable(const Unusable& fault);
  /// Counts entries that are copied or made, against the same limit.
  void spend(size_t entries, size_t offset);

  /// Notes that the lines of these places have `what`.
  void note_lines(std::vector<size_t> offsets, const std::string& what);

  /// Its own copy, in which what is not data has been blanked.
  Source source;
  static constexpr size_t zero = 0;
  std::vector<Cell> cells{1};
  /// By constant_key.
  std::map<std::string, size_t> constants;
  std::map<std::string, std::map<long, size_t>> elements;

  /// Those that the user has named, if any.
  std::vector<std::string> operators;

  /// Several if the text can be cut into lists in several ways, as a square matrix can.
  std::vector<Layout> layouts;
  /// What the lists of the one layout are, in the order in which they act, if the text says it.
  Columns columns;
  /// Its lists are columns that a stage's row cuts across, so a zero is no padding.
  bool in_rows = false;
  /// False for a plain table, which is taken to be whole unless an option says otherwise.
  bool pasted = true;
  /// Even `check` must be told the columns.
  std::optional<Unusable> nameless;
  /// The cell that kept a line from being a row: the fault to report if no row is found.
  std::optional<Unusable> stray;
  std::vector<std::string> notes;

 private:
  size_t spent_ = 0;
};

/// a_1 and a1 have one key.
std::string constant_key(std::string name);
/// ("a", 1) for a1 and a_1.
std::optional<std::pair<std::string, long>> stem_and_number(const std::string& name);

/// What a header's cell or a word of --columns means.
Column column_named(std::string_view cell);
inline bool is_meaningful(Column column) { return column < Column::ignored; }
/// What is wrong with a set of columns, or nothing.
std::string fault_in(const Columns& columns);

}  // namespace liestep::detail
