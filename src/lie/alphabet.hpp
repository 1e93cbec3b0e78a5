// The generators of a graded algebra. A word is a string of their letters, which letter_of gives
// and which sort as the generators do. Names are put in only when something is shown.
#pragma once

#include <string>
#include <vector>

#include "liestep/lie.hpp"

namespace liestep::detail {

class Alphabet {
 public:
  /// A generator goes with h to the power of its weight. Without weights, each has weight 1.
  explicit Alphabet(std::vector<std::string> names = {"T", "V"}, std::vector<int> weights = {});

  const std::vector<std::string>& names() const { return names_; }
  /// A letter for each generator.
  const std::string& letters() const { return letters_; }
  /// Whether it has just two letters, of weight 1, as the fast path needs.
  bool is_binary() const { return weights_ == std::vector{1, 1}; }
  int weight(char letter) const { return weights_[place_of(letter)]; }
  int degree(std::string_view word) const;

  /// "VTW" gives "V1TV2", for the names T, V1 and V2.
  std::string word_text(std::string_view word) const;
  /// The way back; empty if the text is no word.
  std::string read_word(std::string_view text) const;
  /// Puts names for the letters of a text such as "[V,[T,W]]".
  std::string with_names(std::string_view brackets) const;

  /// The words of this degree that come before all their rotations, in dictionary order. A Lie
  /// polynomial is known by their coefficients.
  std::vector<std::string> lyndon_words(int degree) const;
  /// Only those in which so many letters are not the first generator's. All weights must be 1.
  std::vector<std::string> lyndon_words(int degree, int others) const;
  /// How many lyndon_words(degree) has: the dimension of the free algebra there.
  double dimension(int degree) const;

 private:
  std::vector<std::string> names_;
  std::vector<int> weights_;
  std::string letters_;
  std::string gap_;  // between the names in a word, where they would run together
};

/// A word's letters in rising order. Brackets keep it, so linear algebra goes by content.
std::string content_of(std::string word);
/// How many of a word's letters are not the first generator's: its power of eps in T + eps V.
int count_of_others(std::string_view word);

}  // namespace liestep::detail
