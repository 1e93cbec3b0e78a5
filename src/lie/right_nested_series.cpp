// A series in an algebra's own basis.
#include "base/wording.hpp"
#include "lie/series_data.hpp"

namespace liestep::detail {
namespace {

// One of the two spellings of [T,[V,[T,V]]].
std::string respelled(std::string letters) {
  if (letters.ends_with("TVTV")) letters.replace(letters.size() - 4, 4, "VTTV");
  return letters;
}

class RightNestedSeries final : public LieSeries::Data {
 public:
  RightNestedSeries(GradedAlgebra& algebra, const LieVector<Fraction>& coordinates) {
    alphabet = algebra.alphabet();
    for (size_t n = 1; n < coordinates.size(); ++n) {
      const std::vector<BasisElement>& elements = algebra.basis(static_cast<int>(n)).elements;
      for (size_t i = 0; i < elements.size(); ++i) {
        places_.emplace(respelled(elements[i].letters), entries_.size());
        entries_.emplace_back(elements[i].letters, coordinates[n][i]);
      }
    }
  }

  size_t size() const override { return entries_.size(); }
  int degree(size_t index) const override { return alphabet.degree(entries_[index].first); }
  std::string letters(size_t index) const override { return entries_[index].first; }
  Fraction coefficient(size_t index) const override { return entries_[index].second; }
  std::string bracket_of_letters(size_t index) const override {
    return right_nested_text(entries_[index].first);
  }

  std::pair<size_t, size_t> factors(size_t index) const override {
    const std::string& own = entries_[index].first;
    if (own.size() == 1) return {index, 0};
    const auto inner = places_.find(respelled(own.substr(1)));
    if (inner != places_.end()) return {places_.at(own.substr(0, 1)), inner->second};
    throw input_error(worded(
        "a table needs each element to be a bracket of two others, and that of {} is not; use "
        "--basis lyndon or --basis hall",
        name(index)));
  }

 private:
  std::vector<std::pair<std::string, Fraction>> entries_;
  std::map<std::string, size_t> places_;
};

}  // namespace

SeriesPointer right_nested_series(GradedAlgebra& algebra, const LieVector<Fraction>& coordinates) {
  return std::make_shared<RightNestedSeries>(algebra, coordinates);
}

}  // namespace liestep::detail
