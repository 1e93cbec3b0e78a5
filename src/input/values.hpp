// The right side of an assignment. Only its shape is read here: lists, entries, slices and the
// calls that merely wrap a value. Each of those leaves a hole in the text, and the arithmetic
// around the holes is the Parser's, as in any other formula.
#pragma once

#include "input/tokens.hpp"
#include "input/variables.hpp"

namespace liestep::detail {

/// Tokens from `begin` up to `end`.
struct Run {
  size_t begin = 0;
  size_t end = 0;
  size_t size() const { return end - begin; }
};

/// Which pairs in brackets a C++ declaration makes complex numbers.
enum class ComplexPairs { none, entries, all };

/// Its methods throw Unusable for what is not data.
class ValueReader {
 public:
  ValueReader(Sheet& sheet, Variables& variables, const std::vector<Token>& tokens,
              Dialect dialect);

  /// Values with commas between them are a list.
  Value right_side(Run run);
  /// The indices that the text between brackets picks from first..last, and whether it is a slice.
  std::pair<std::vector<long>, bool> indices(Run run, long first, long last);
  long integer(Run run, long last = 0);

  /// The place after a token, or after the brackets that it opens.
  size_t next(size_t i) const {
    return tokens_[i].kind == Token::Kind::open ? tokens_[i].partner + 1 : i + 1;
  }
  Run inside(size_t open) const { return {open + 1, tokens_[open].partner}; }
  /// Cut at a mark that stands outside brackets.
  std::vector<Run> split(Run run, std::string_view mark) const;
  /// The place of the first such mark, or run.end.
  size_t find(Run run, std::initializer_list<std::string_view> marks) const;
  /// Whether any token of the run, inside brackets or not, passes the test.
  template <class Test>
  bool holds(Run run, const Test& test) const {
    return std::ranges::any_of(tokens_.begin() + run.begin, tokens_.begin() + run.end, test);
  }
  /// The index of a list's first entry.
  long base() const { return base_; }
  /// The name of the variable that begins at i, and the place after it.
  std::pair<std::string, size_t> variable_at(size_t i, size_t end) const;

  /// The variables that were read since this was cleared.
  std::set<std::string> used;
  ComplexPairs complex_pairs = ComplexPairs::none;
  /// The constants that are counts, such as the number of stages.
  std::map<std::string, long> counts;
  /// In a DATA statement 3*x is x, x, x.
  bool repeats = false;
  /// What *this is called.
  std::string scope = "this";
  /// The drifts, kicks and gradients of a list whose entries say what they are, by rows.
  Layout stages;
  /// Where a whole number is divided by another, which C and Fortran round down.
  std::vector<size_t> whole_divisions;
  /// Where one, two or half stood for its number, though the text does not define it.
  std::vector<size_t> number_words;
  /// Where an index was taken from 1 though the language is not known.
  std::optional<size_t> guessed_base;

 private:
  struct Operand {
    Run run;
    Value value;
  };

  Value value(Run run);
  Value combined(Run run, std::vector<Operand> operands);
  std::optional<Value> joined_lists(Run run);
  std::optional<Operand> operand(size_t& i, size_t end);
  Value named(const std::string& name, size_t& i, size_t end);
  Value entries_of(const std::string& name, const Variable& variable, Run run);
  Value undefined(const std::string& name, size_t place);
  Value subscripted(Value list, size_t open);
  Value list(size_t open);
  bool take_stages(const std::vector<Run>& entries);
  Value items(const std::vector<Run>& runs, bool flat);
  std::vector<Run> split_at_spaces(Run run) const;
  Value call(size_t name, size_t open);
  std::optional<Value> list_call(const std::string& name, const std::vector<Run>& arguments);
  Value made(Cell::Kind kind, Run run, const std::vector<Value>& parts);
  Value spelled(Cell::Kind kind, Run run, const std::string& text);
  bool is_type(Run run) const;
  long integer_factor(size_t& i, size_t end, long last);
  Span span_of(Run run) const {
    return {tokens_[run.begin].span.begin, tokens_[run.end - 1].span.end};
  }
  [[noreturn]] void refuse(size_t token, const std::string& why) const;

  Sheet& sheet_;
  Variables& variables_;
  const std::vector<Token>& tokens_;
  Dialect dialect_;
  long base_ = 0;
  bool has_complex_ = false;
};

}  // namespace liestep::detail
