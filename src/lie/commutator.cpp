#include "lie/commutator.hpp"

#include <array>

#include "base/limits.hpp"

namespace liestep::detail {
namespace {

Combination without_zeros(Combination sum) {
  std::erase_if(sum, [](const auto& entry) { return entry.second == 0; });
  return sum;
}

}  // namespace

std::string right_nested_text(std::string_view letters) {
  std::string text;
  for (size_t i = 0; i + 1 < letters.size(); ++i) text += {'[', letters[i], ','};
  return text + letters.back() + std::string(letters.size() - 1, ']');
}

bool is_standard_commutator(std::string_view letters) {
  return letters.size() == 1 || (letters.size() > 1 && letters.end()[-2] < letters.back());
}

Combination commutator_of_words(const Combination& a, const Combination& b) {
  Combination words;
  for (const auto& [u, x] : a) {
    for (const auto& [v, y] : b) {
      words[u + v] += x * y;
      words[v + u] -= x * y;
    }
  }
  return without_zeros(std::move(words));
}

Combination expand_commutator(std::string_view letters) {
  const Combination first{{std::string(1, letters[0]), 1}};
  return letters.size() == 1 ? first
                             : commutator_of_words(first, expand_commutator(letters.substr(1)));
}

long coefficient_in_commutator(std::string_view word, std::string_view commutator) {
  if (word.size() != commutator.size()) return 0;
  // Working outwards, each letter of the commutator stands left (+) or right (-) of the inner ones.
  // ways[i] counts how the inner letters spell the part of the word that begins at i.
  std::array<long, limits::degree + 1> ways{};
  for (size_t i = 0; i < word.size(); ++i) ways[i] = word[i] == commutator.back() ? 1 : 0;
  for (size_t inner = 1; inner < word.size(); ++inner) {
    const char next = commutator[word.size() - 1 - inner];
    for (size_t i = 0; i + inner < word.size(); ++i) {
      ways[i] = (word[i] == next ? ways[i + 1] : 0) - (word[i + inner] == next ? ways[i] : 0);
    }
  }
  return ways[0];
}

Combination commute(const std::string& a, const std::string& b) {
  // ad is a homomorphism, so each word of a acts on b as a string of ad_T, ad_V and so on.
  Combination result;
  for (const auto& [word, coefficient] : expand_commutator(a)) {
    std::string letters = word + b;
    if (is_standard_commutator(letters)) {
      result[letters] += coefficient;
      continue;
    }
    std::swap(letters.end()[-2], letters.back());
    if (is_standard_commutator(letters)) result[letters] -= coefficient;
  }
  return without_zeros(std::move(result));
}

}  // namespace liestep::detail
