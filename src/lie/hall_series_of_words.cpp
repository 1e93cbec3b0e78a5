// Lyndon's and Hall's bases for any alphabet, as hall_set.hpp defines them for two letters. The
// coordinates come from the Lyndon words by linear algebra, one content at a time.
#include <algorithm>

#include "lie/free_algebra.hpp"
#include "lie/series_data.hpp"

namespace liestep::detail {
namespace {

class GeneralHallSeries final : public LieSeries::Data {
 public:
  GeneralHallSeries(const Alphabet& generators, Basis basis, const LieVector<Fraction>& values) {
    alphabet = generators;
    const Fraction one = values[1][0].field().constant(1);
    for (int n = 1; n < std::ssize(values); ++n) {
      const std::vector<std::string> lyndon_words = alphabet.lyndon_words(n);
      first_.push_back(elements_.size());
      if (basis == Basis::lyndon) {
        add_lyndon_elements(lyndon_words);
      } else {
        add_hall_elements(n);
      }
      coefficients_.resize(elements_.size(), one * 0);
      find_coordinates(lyndon_words, values[static_cast<size_t>(n)], one);
    }
  }

  size_t size() const override { return elements_.size(); }
  int degree(size_t index) const override { return alphabet.degree(elements_[index].letters); }
  std::string letters(size_t index) const override { return elements_[index].letters; }
  Fraction coefficient(size_t index) const override { return coefficients_[index]; }
  std::pair<size_t, size_t> factors(size_t index) const override {
    return {elements_[index].left, elements_[index].right};
  }
  std::string bracket_of_letters(size_t index) const override {
    const auto& [word, left, right] = elements_[index];
    if (word.size() == 1) return word;
    return "[" + bracket_of_letters(left) + "," + bracket_of_letters(right) + "]";
  }

 private:
  struct Element {
    std::string letters;
    size_t left;
    size_t right;
  };

  // The right factor of a Lyndon word is its least proper suffix.
  void add_lyndon_elements(const std::vector<std::string>& words) {
    for (const std::string& word : words) {
      size_t cut = 1;
      for (size_t i = 2; i < word.size(); ++i) cut = word.substr(i) < word.substr(cut) ? i : cut;
      places_[word] = size();
      elements_.push_back(word.size() == 1 ? Element{word, size(), 0}
                                           : Element{word, places_.at(word.substr(0, cut)),
                                                     places_.at(word.substr(cut))});
    }
  }

  void add_hall_elements(int n) {
    for (const char letter : alphabet.letters()) {
      if (alphabet.weight(letter) == n) elements_.push_back({{letter}, size(), 0});
    }
    for (size_t v = 0; v < first_.back(); ++v) {
      const auto rest = static_cast<size_t>(n - degree(v));
      for (size_t u = std::max(first_[rest], v + 1); u < first_[rest + 1]; ++u) {
        if (elements_[u].right <= v) elements_.push_back({letters(u) + letters(v), u, v});
      }
    }
  }

  Combination words_of(size_t index) const {
    const auto& [word, left, right] = elements_[index];
    if (word.size() == 1) return {{word, 1}};
    return commutator_of_words(words_of(left), words_of(right));
  }

  void find_coordinates(const std::vector<std::string>& lyndon_words,
                        const std::vector<Fraction>& values, const Fraction& one) {
    if (std::ranges::all_of(values, &Fraction::is_zero)) return;
    std::map<std::string, std::vector<size_t>> members;
    for (size_t i = first_.back(); i < size(); ++i) members[content_of(letters(i))].push_back(i);
    for (const auto& [content, places] : places_by_content(lyndon_words)) {
      const std::vector<size_t>& own = members.at(content);
      std::vector<Combination> words;
      words.reserve(own.size());
      for (const size_t i : own) words.push_back(words_of(i));
      const auto coefficient = [&](const std::string& word, size_t j) {
        const auto found = words[j].find(word);
        return found == words[j].end() ? 0 : found->second;
      };
      for (const auto& [j, row] : choose_basis(lyndon_words, places, own.size(), coefficient)) {
        coefficients_[own[j]] = dot(row, values, one);
      }
    }
  }

  std::vector<Element> elements_;
  std::vector<size_t> first_{0};  // the first index of each degree
  std::map<std::string, size_t> places_;
  std::vector<Fraction> coefficients_;
};

}  // namespace

SeriesPointer hall_series_of_words(const Alphabet& alphabet, Basis basis,
                                   const LieVector<Fraction>& lyndon_values) {
  return std::make_shared<GeneralHallSeries>(alphabet, basis, lyndon_values);
}

}  // namespace liestep::detail
