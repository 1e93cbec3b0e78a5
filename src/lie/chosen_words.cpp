#include "lie/chosen_words.hpp"

namespace liestep::detail {

Subwords::Subwords(const std::vector<std::string>& chosen) : place{{"", 0}} {
  for (std::vector<std::string> pending = chosen; !pending.empty();) {
    const std::string word = std::move(pending.back());
    pending.pop_back();
    if (!place.try_emplace(word).second) continue;
    pending.insert(pending.end(), {word.substr(0, word.size() - 1), word.substr(1)});
  }
  for (const auto& entry : place) words.push_back(entry.first);
  std::ranges::sort(words, [](const std::string& a, const std::string& b) {
    return a.size() != b.size() ? a.size() > b.size() : a > b;
  });
  for (uint32_t i = 0; i < words.size(); ++i) place[words[i]] = i;
  for (const std::string& word : words) {
    cuts.emplace_back();
    for (size_t length = word.size(); length-- > 0;) {
      cuts.back().push_back({place[word.substr(0, length)], place[word.substr(length)]});
    }
  }
}

}  // namespace liestep::detail
