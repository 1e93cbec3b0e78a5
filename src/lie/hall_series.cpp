// The fast path to the Lyndon or the Hall basis, on the narrowest integers that hold it.
#include "lie/fast_path.hpp"
#include "lie/hall_set.hpp"
#include "lie/lazard.hpp"
#include "lie/ratio_writer.hpp"

namespace liestep::detail {
namespace {

template <class CoefficientRing>
class HallSeries final : public LieSeries::Data {
 public:
  using Value = typename CoefficientRing::Value;

  HallSeries(const IntegerProduct& product, std::shared_ptr<const HallSet> set,
             Buffer<Value> coordinates)
      : field_(product.field), set_(std::move(set)), coordinates_(std::move(coordinates)) {
    for (int length = 0; length <= set_->word(size() - 1).length; ++length) {
      for (int count_v = 0; count_v <= length; ++count_v) {
        denominators_.push_back(product.denominator(length, count_v));
        if constexpr (fixed_width) writers_.emplace_back(denominators_.back().leading_integer());
      }
    }
  }

  size_t size() const override { return set_->size(); }
  int degree(size_t index) const override { return set_->word(index).length; }
  std::string letters(size_t index) const override { return to_letters(set_->word(index)); }
  std::string bracket_of_letters(size_t index) const override { return set_->bracket(index); }
  std::pair<size_t, size_t> factors(size_t index) const override { return set_->factors(index); }

  Fraction coefficient(size_t index) const override {
    return field_.fraction(CoefficientRing::to_polynomial(coordinates_[index], field_.ring()),
                           denominators_[bidegree(index)]);
  }

  void append_coefficient(size_t index, std::string& text) const override {
    if (coordinates_[index].is_zero()) {
      text += "0/1";
    } else if constexpr (fixed_width) {
      writers_[bidegree(index)].append(coordinates_[index].limb, text);
    } else {
      Data::append_coefficient(index, text);
    }
  }

 private:
  static constexpr bool fixed_width = requires(Value value) { value.limb; };

  size_t bidegree(size_t index) const {
    const Word letters = set_->word(index);
    const int place = letters.length * (letters.length + 1) / 2 + letters.count_v();
    return static_cast<size_t>(place);
  }

  Field field_;
  std::shared_ptr<const HallSet> set_;
  Buffer<Value> coordinates_;
  std::vector<Polynomial> denominators_;
  std::vector<RatioWriter> writers_;
};

// Null if a fixed width proves too narrow.
template <class CoefficientRing, class Set>
SeriesPointer expand_over(const IntegerProduct& product, const CoefficientRing& ring,
                          const std::shared_ptr<const Set>& set, const WordOptions& options) {
  auto words = WordLogarithm(product, ring, options).compute();
  Buffer<typename CoefficientRing::Value> coordinates(set->size(), ring.from(Integer()));
  coordinates[0] = ring.from(product.sum_of(Word{1, 0}));
  coordinates[1] = ring.from(product.sum_of(Word{1, 1}));
  if (!eliminate_all(product, words, *set, options, coordinates)) return nullptr;
  auto series = std::make_shared<HallSeries<CoefficientRing>>(product, set, std::move(coordinates));
  if (product.is_rational()) series->threads = options.threads;
  return series;
}

template <class Set>
SeriesPointer expand_in(const IntegerProduct& product, int degree, WordOptions options) {
  const auto set = std::make_shared<const Set>(degree);
  options.swapped = Set::eliminates_t_first;
  if (!product.is_rational()) {
    return expand_over(product, PolynomialRing(product.field), set, options);
  }
  // The words provably fit. Elimination checks each of its sums, and a wider type takes over.
  const size_t bytes = fixed_width_bytes(product.bound_in_bits());
  SeriesPointer series;
  const auto attempt = [&]<size_t Limbs>(WideRing<Limbs> ring) {
    if (!series && bytes != 0 && bytes <= sizeof(Wide<Limbs>)) {
      series = expand_over(product, ring, set, options);
    }
  };
  attempt(WideRing<2>());
  attempt(WideRing<3>());
  attempt(WideRing<5>());
  return series ? series : expand_over(product, IntegerRing(), set, options);
}

}  // namespace

size_t fixed_width_bytes(long bits) {
  if (bits < Wide<2>::bits) return sizeof(Wide<2>);
  if (bits < Wide<3>::bits) return sizeof(Wide<3>);
  return bits < Wide<5>::bits ? sizeof(Wide<5>) : 0;
}

SeriesPointer expand_in_hall_set(const IntegerProduct& product, int degree, Basis basis,
                                 WordOptions options) {
  return basis == Basis::lyndon ? expand_in<LyndonSet>(product, degree, std::move(options))
                                : expand_in<ClassicalHallSet>(product, degree, std::move(options));
}

}  // namespace liestep::detail
