// The left side of an assignment, and what an assignment does to the variables.
#pragma once

#include "input/values.hpp"

namespace liestep::detail {

struct Target {
  std::string name;
  size_t offset = 0;
  std::vector<Run> indices;
};

class Assigner {
 public:
  Assigner(Sheet& sheet, Variables& variables, ValueReader& values,
           const std::vector<Token>& tokens, Dialect dialect)
      : sheet_(sheet), variables_(variables), values_(values), tokens_(tokens), dialect_(dialect) {}

  /// The variables on the left of "=", without the words that declare them. `declares` says that an
  /// earlier part of the statement was a declaration.
  std::vector<Target> targets(Run run, bool declares);
  /// Does a = b, c = RIGHT, with a tuple of targets for each "=". Throws Unusable.
  void assign(const std::vector<std::vector<Target>>& all, Run right);
  /// Throws Unusable.
  void append(const Target& target, Run right);
  /// The token at `mark` changes these in a way that is not followed.
  void spoil(const std::vector<Target>& found, size_t mark);
  /// Whether the value is like (a, b), and only gathers lists that have names already.
  bool bundles(Run run, const Value& value) const;

  /// A loop has been met, so a variable that builds on itself has no one value.
  bool looped = false;
  /// Whether the last targets were being declared.
  bool declared = false;

 private:
  bool is_open(size_t i) const { return tokens_[i].kind == Token::Kind::open; }
  void declare(Target& target);
  void count(const std::string& name, Run right);
  void store(Target target, const Value& value, const std::set<std::string>& used);
  bool builds_on(const Variable& variable, long index, const Value& value) const;

  Sheet& sheet_;
  Variables& variables_;
  ValueReader& values_;
  const std::vector<Token>& tokens_;
  Dialect dialect_;
};

}  // namespace liestep::detail
