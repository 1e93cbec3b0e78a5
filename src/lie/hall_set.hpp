// The two classical bases. Each element but T and V is the bracket of two earlier ones.
#pragma once

#include <algorithm>
#include <span>

#include "lie/word.hpp"

namespace liestep::detail {

/// Elements are numbered by rising degree, from T = 0 and V = 1.
class HallSet {
 public:
  virtual ~HallSet() = default;
  virtual size_t size() const = 0;
  /// The element's letters, without their brackets.
  virtual Word word(size_t index) const = 0;
  /// Left and right factor. A letter has itself and 0, as in the Casas-Murua tables.
  virtual std::pair<size_t, size_t> factors(size_t index) const = 0;
  std::string bracket(size_t index) const;
};

/// Lyndon words with their standard bracketing, in dictionary order within a degree.
/// Lazard elimination reaches them by always taking out the greatest letter.
class LyndonSet final : public HallSet {
 public:
  using Letter = Word;
  /// The last letter left is the least, so only words that begin with the least are ever read.
  static constexpr bool anchored = true;
  static constexpr bool eliminates_t_first = false;

  explicit LyndonSet(int degree);
  size_t size() const override { return numbers_.size(); }
  Word word(size_t index) const override;
  std::pair<size_t, size_t> factors(size_t index) const override;

  static Letter letter(size_t index) { return {1, index}; }
  static Letter join(Letter left, Letter right) { return left + right; }
  static size_t next_to_eliminate(std::span<const Letter> letters) { return letters.size() - 1; }
  size_t index(Letter word) const {
    const uint64_t number = word.number();
    const uint64_t earlier = members_[number / 64] & ((uint64_t{1} << number % 64) - 1);
    return before_[number / 64] + static_cast<size_t>(std::popcount(earlier));
  }

 private:
  std::vector<uint64_t> members_;  // one bit for each Word::number
  std::vector<uint32_t> before_;   // the members in earlier entries
  std::vector<uint64_t> numbers_;
};

/// Hall's basis: [u, v] with u > v, and v not below u's right factor; within a degree ordered by v
/// and then by u. Lazard elimination reaches it by always taking out the least letter.
class ClassicalHallSet final : public HallSet {
 public:
  struct Letter {
    uint32_t index;
    uint32_t degree;
  };
  static constexpr bool anchored = false;
  static constexpr bool eliminates_t_first = true;

  explicit ClassicalHallSet(int degree);
  size_t size() const override { return elements_.size(); }
  Word word(size_t index) const override { return elements_[index].word; }
  std::pair<size_t, size_t> factors(size_t index) const override {
    return {elements_[index].left, elements_[index].right};
  }

  static Letter letter(size_t index) { return {static_cast<uint32_t>(index), 1}; }
  Letter join(Letter left, Letter right) const {
    return {offsets_[left.degree][right.index] + left.index, left.degree + right.degree};
  }
  static size_t next_to_eliminate(std::span<const Letter> letters) {
    return static_cast<size_t>(std::ranges::min_element(letters, {}, &Letter::index) -
                               letters.begin());
  }
  static size_t index(Letter letter) { return letter.index; }

 private:
  struct Element {
    Word word;
    uint32_t left;
    uint32_t right;
  };
  std::vector<Element> elements_;
  /// [u, v] has the index offsets_[degree of u][v] + u.
  std::vector<std::vector<uint32_t>> offsets_;
};

}  // namespace liestep::detail
