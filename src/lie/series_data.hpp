// What stands behind a LieSeries.
#pragma once

#include "lie/integer_product.hpp"
#include "lie/word_logarithm.hpp"
#include "liestep/expand.hpp"

namespace liestep {

struct LieSeries::Data {
  virtual ~Data() = default;
  virtual size_t size() const = 0;
  virtual Word word(size_t index) const = 0;
  virtual std::string bracket(size_t index) const = 0;
  /// As HallSet::factors. Throws input_error for an element that is no single bracket.
  virtual std::pair<size_t, size_t> factors(size_t index) const = 0;
  virtual Fraction coefficient(size_t index) const = 0;
  /// Appends "n/d", or a formula. Threads may call it if there is more than one.
  virtual void append_coefficient(size_t index, std::string& text) const;

  std::string name(size_t index) const { return "e_" + to_letters(word(index)); }

  /// How many threads may write the table.
  size_t threads = 1;
};

using SeriesPointer = std::shared_ptr<const LieSeries::Data>;

SeriesPointer expand_right_nested(const IntegerProduct& product, int degree, Algebra algebra,
                                  WordOptions options);
SeriesPointer expand_in_hall_set(const IntegerProduct& product, int degree, Basis basis,
                                 WordOptions options);

/// One degree of the default basis, in a field that holds the scheme's coefficients.
std::vector<Fraction> coefficients_of_degree(const Scheme& scheme, const Field& field,
                                             Algebra algebra, int degree);

/// The bytes of one value of the narrowest fixed width that holds so many bits, or 0.
size_t fixed_width_bytes(long bits);

}  // namespace liestep
