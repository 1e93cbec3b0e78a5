#include "lie/word.hpp"

#include <array>

namespace liestep::detail {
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

}  // namespace liestep::detail
