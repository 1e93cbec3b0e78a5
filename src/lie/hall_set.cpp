#include "lie/hall_set.hpp"

namespace liestep::detail {

std::string HallSet::bracket(size_t index) const {
  if (index < 2) return index == 0 ? "T" : "V";
  const auto [left, right] = factors(index);
  return "[" + bracket(left) + "," + bracket(right) + "]";
}

LyndonSet::LyndonSet(int degree) : members_((size_t{2} << degree) / 64 + 1) {
  size_t count = 0;
  for_each_lyndon_word(degree, [&](Word word) {
    members_[word.number() / 64] |= uint64_t{1} << word.number() % 64;
    ++count;
  });
  numbers_.reserve(count);
  before_.reserve(members_.size());
  for (size_t entry = 0; entry < members_.size(); ++entry) {
    before_.push_back(static_cast<uint32_t>(numbers_.size()));
    for (uint64_t rest = members_[entry]; rest != 0; rest &= rest - 1) {
      numbers_.push_back(64 * entry + static_cast<size_t>(std::countr_zero(rest)));
    }
  }
}

Word LyndonSet::word(size_t index) const {
  const int length = 63 - std::countl_zero(numbers_[index]);
  return Word{length, numbers_[index]}.suffix(length);
}

std::pair<size_t, size_t> LyndonSet::factors(size_t index) const {
  if (index < 2) return {index, 0};
  // The right factor is the least proper suffix. Left-aligned, with the length in the low bits to
  // break ties, suffixes compare as numbers.
  const Word whole = word(index);
  uint64_t least = ~uint64_t{0};
  for (int length = 1; length < whole.length; ++length) {
    least = std::min(least, whole.bits << (64 - length) | static_cast<uint64_t>(length));
  }
  const int length = static_cast<int>(least % 64);
  return {this->index(whole.prefix(whole.length - length)), this->index(whole.suffix(length))};
}

ClassicalHallSet::ClassicalHallSet(int degree)
    : elements_{{{1, 0}, 0, 0}, {{1, 1}, 1, 0}}, offsets_(static_cast<size_t>(degree) + 1) {
  std::vector<uint32_t> first{0, 0, 2};  // the first index of each degree
  for (size_t n = 2; n <= static_cast<size_t>(degree); ++n) {
    for (uint32_t v = 0; v < first[n / 2 + 1]; ++v) {
      const size_t left_degree = n - static_cast<size_t>(elements_[v].word.length);
      uint32_t u = std::max(first[left_degree], v + 1);
      offsets_[left_degree].push_back(static_cast<uint32_t>(elements_.size()) - u);
      for (; u < first[left_degree + 1] && elements_[u].right <= v; ++u) {
        elements_.push_back({elements_[u].word + elements_[v].word, u, v});
      }
    }
    first.push_back(static_cast<uint32_t>(elements_.size()));
  }
}

}  // namespace liestep::detail
