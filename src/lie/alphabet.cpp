#include "lie/alphabet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "formula/source.hpp"

namespace liestep::detail {
namespace {

constexpr std::string_view all_letters = "TVWXYZabcdefghijklmnopqrstuvwxyz";
static_assert(all_letters.size() == limits::operators);

// A word can grow into a Lyndon word only by repeating its period, or by a greater letter, which
// makes the whole word the period. It is a Lyndon word when it is its own period.
class LyndonWalk {
 public:
  LyndonWalk(const Alphabet& alphabet, int degree, int fewest_others, int most_others)
      : alphabet_(alphabet), fewest_others_(fewest_others), most_others_(most_others) {
    extend(degree, 0, 0);
  }

  std::vector<std::string> found;

 private:
  void extend(int left, size_t period, int others) {
    if (others > most_others_ || others + left < fewest_others_) return;
    if (left == 0 && period == word_.size()) found.push_back(word_);
    const char repeated = word_.empty() ? '\0' : word_[word_.size() - period];
    for (const char letter : alphabet_.letters()) {
      if (letter < repeated || alphabet_.weight(letter) > left) continue;
      word_ += letter;
      extend(left - alphabet_.weight(letter), letter == repeated ? period : word_.size(),
             others + (letter == 'T' ? 0 : 1));
      word_.pop_back();
    }
  }

  const Alphabet& alphabet_;
  int fewest_others_;
  int most_others_;
  std::string word_;
};

}  // namespace

Alphabet::Alphabet(std::vector<std::string> names, std::vector<int> weights)
    : names_(std::move(names)), weights_(std::move(weights)) {
  weights_.resize(names_.size(), 1);
  for (const std::string& name : names_) {
    letters_ += letter_of(letters_.size());
    const auto runs_into = [&](const std::string& other) {
      return other.size() > name.size() && other.starts_with(name) && is_letter(other[name.size()]);
    };
    if (std::ranges::any_of(names_, runs_into)) gap_ = "_";
  }
}

int Alphabet::degree(std::string_view word) const {
  int sum = 0;
  for (const char letter : word) sum += weight(letter);
  return sum;
}

std::string Alphabet::word_text(std::string_view word) const {
  std::string text;
  for (const char letter : word) text += (text.empty() ? "" : gap_) + names_[place_of(letter)];
  return text;
}

std::string Alphabet::read_word(std::string_view text) const {
  std::string word;
  while (!text.empty()) {
    if (!word.empty() && text.starts_with(gap_)) text.remove_prefix(gap_.size());
    size_t longest = 0;
    word += ' ';
    for (size_t k = 0; k < names_.size(); ++k) {
      if (!text.starts_with(names_[k]) || names_[k].size() < longest) continue;
      longest = names_[k].size();
      word.back() = letters_[k];
    }
    if (longest == 0) return "";
    text.remove_prefix(longest);
  }
  return word;
}

std::string Alphabet::with_names(std::string_view brackets) const {
  std::string text;
  for (const char c : brackets) text += is_letter(c) ? names_[place_of(c)] : std::string(1, c);
  return text;
}

std::vector<std::string> Alphabet::lyndon_words(int degree) const {
  return LyndonWalk(*this, degree, 0, degree).found;
}

std::vector<std::string> Alphabet::lyndon_words(int degree, int others) const {
  return LyndonWalk(*this, degree, others, others).found;
}

// A word written round a circle of n places is a Lyndon word of some degree d that divides n,
// repeated, and turned in one of d ways.
double Alphabet::dimension(int degree) const {
  std::vector<double> words{1};  // by degree
  for (int n = 1; n <= degree; ++n) {
    double count = 0;
    for (const int weight : weights_) count += weight <= n ? words[n - weight] : 0;
    words.push_back(count);
  }
  double circles = 0;
  for (const int weight : weights_) {
    circles += weight <= degree ? weight * words[degree - weight] : 0;
  }
  for (int d = 1; d < degree; ++d) circles -= degree % d == 0 ? d * dimension(d) : 0;
  return std::round(circles / degree);
}

std::string content_of(std::string word) {
  std::ranges::sort(word);
  return word;
}

int count_of_others(std::string_view word) {
  return static_cast<int>(std::ssize(word) - std::ranges::count(word, 'T'));
}

}  // namespace liestep::detail

namespace liestep {

using namespace detail;

char letter_of(size_t place) {
  if (place >= all_letters.size()) {
    throw limit_error(fmt::format("a scheme may have {} operators at most", all_letters.size()));
  }
  return all_letters[place];
}

size_t place_of(char letter) {
  const size_t place = all_letters.find(letter);
  if (place == std::string_view::npos) {
    throw input_error(fmt::format("'{}' is no operator's letter", letter));
  }
  return place;
}

}  // namespace liestep
