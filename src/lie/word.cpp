#include "lie/word.hpp"

#include <array>

namespace liestep {
namespace {

constexpr auto pascal = [] {
  std::array<std::array<uint64_t, 64>, 64> rows{};
  for (size_t n = 0; n < rows.size(); ++n) {
    rows[n][0] = 1;
    for (size_t k = 1; k <= n; ++k) rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
  }
  return rows;
}();

}  // namespace

Word to_word(std::string_view letters) {
  Word word;
  for (const char letter : letters) word = word + Word{1, letter == 'V' ? 1U : 0U};
  return word;
}

std::string to_letters(Word word) {
  std::string letters;
  for (int i = word.length; i-- > 0;) letters += (word.bits >> i & 1) != 0 ? 'V' : 'T';
  return letters;
}

uint64_t choose(int n, int k) {
  return k < 0 || k > n ? 0 : pascal[static_cast<size_t>(n)][static_cast<size_t>(k)];
}

uint64_t rank_in_class(Word word) {
  uint64_t rank = 0;
  int seen = 0;
  for (uint64_t bits = word.bits; bits != 0; bits &= bits - 1) {
    rank += choose(std::countr_zero(bits), ++seen);
  }
  return rank;
}

std::string right_nested_text(std::string_view letters) {
  std::string text;
  for (size_t i = 0; i + 1 < letters.size(); ++i) text += {'[', letters[i], ','};
  return text + letters.back() + std::string(letters.size() - 1, ']');
}

std::map<Word, long> expand_commutator(std::string_view letters) {
  const Word first = to_word(letters.substr(0, 1));
  if (letters.size() == 1) return {{first, 1}};
  std::map<Word, long> words;
  for (const auto& [word, coefficient] : expand_commutator(letters.substr(1))) {
    words[first + word] += coefficient;
    words[word + first] -= coefficient;
  }
  std::erase_if(words, [](const auto& entry) { return entry.second == 0; });
  return words;
}

long coefficient_in_commutator(Word word, Word commutator) {
  // Working outwards, each letter of the commutator stands left (+) or right (-) of the inner ones.
  // ways[i] counts how the inner letters spell the part of the word that ends i from its end.
  const auto letter = [](Word w, int from_end) { return w.bits >> from_end & 1; };
  std::array<long, 64> ways{};
  for (int i = 0; i < word.length; ++i) {
    ways[static_cast<size_t>(i)] = letter(word, i) == letter(commutator, 0) ? 1 : 0;
  }
  for (int inner = 1; inner < word.length; ++inner) {
    const uint64_t next = letter(commutator, inner);
    for (int i = 0; i + inner < word.length; ++i) {
      const auto at = static_cast<size_t>(i);
      ways[at] = (letter(word, i + inner) == next ? ways[at] : 0) -
                 (letter(word, i) == next ? ways[at + 1] : 0);
    }
  }
  return ways[0];
}

std::map<std::string, long> commute(const std::string& a, const std::string& b) {
  // ad is a homomorphism, so each word of a acts on b as a string of ad_T and ad_V.
  std::map<std::string, long> result;
  for (const auto& [word, coefficient] : expand_commutator(a)) {
    std::string letters = to_letters(word) + b;
    if (letters.ends_with("TV")) result[letters] += coefficient;
    if (letters.ends_with("VT")) {
      result[letters.replace(letters.size() - 2, 2, "TV")] -= coefficient;
    }
  }
  std::erase_if(result, [](const auto& entry) { return entry.second == 0; });
  return result;
}

}  // namespace liestep
