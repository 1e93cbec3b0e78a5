// The names that code or a paper gives values to, and the lists that they amount to.
#pragma once

#include <set>

#include "input/sheet.hpp"

namespace liestep::detail {

/// A cell, or a list of values.
struct Value {
  static Value of(size_t cell) { return {cell, false, false, {}}; }
  static Value of(std::vector<Value> items) { return {Sheet::zero, true, false, std::move(items)}; }

  size_t cell;
  bool is_list;
  /// It was written in bare brackets, so that in Python + joins it and * repeats it.
  bool bare;
  std::vector<Value> items;
};

struct Variable {
  size_t offset = 0;
  std::optional<size_t> scalar;
  std::map<long, Value> elements;
  bool bare = false;
  /// The first index, if a declaration gives it.
  std::optional<long> base;
  /// For the row a[1] of a matrix that is filled entry by entry: a.
  std::string parent;
  std::optional<Unusable> fault;
  /// Though it has a fault, it looks like one of the scheme's lists.
  bool wanted = false;
  /// The variables that it is made from.
  std::set<std::string> uses;
};

class Variables {
 public:
  explicit Variables(Sheet& sheet) : sheet_(sheet) {}

  Variable* find(const std::string& name);
  /// Makes it, if it is new.
  Variable& get(const std::string& name, size_t offset);
  /// Gives a whole variable its value, with elements counted from `base`. A second value is a
  /// fault, since it may be another scheme's, unless the first was zero or this `replaces` it.
  void assign(const std::string& name, size_t offset, Value value, long base, bool replaces);
  void assign_element(const std::string& name, size_t offset, long index, Value value,
                      bool replaces);
  void spoil(const std::string& name, const Unusable& fault);
  void add_nameless(size_t offset, Value list);
  /// Throws Unusable if it has a fault or a gap.
  Value value_of(const std::string& name, const Variable& variable);

  /// How many values other than whole numbers have been given so far.
  size_t assignments() const { return assignments_; }
  /// Writes the constants and the layouts into the sheet.
  void finish();

 private:
  bool is_blank(const Value& value) const;
  bool is_whole(const Value& value) const;
  std::vector<std::pair<List, Value>> gather_arrays();
  Layout gather_numbered();
  void mark_helpers(Layout& lists) const;

  Sheet& sheet_;
  size_t assignments_ = 0;
  std::map<std::string, Variable> all_;
  std::vector<std::pair<size_t, Value>> nameless_;
  /// The list to which a variable belongs.
  std::map<std::string, std::string> owners_;
};

/// What a list's name says that it is.
Column role_of_list(const std::string& name);

}  // namespace liestep::detail
