#include "liestep/expand.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/limits.hpp"
#include "base/memory.hpp"
#include "base/wording.hpp"
#include "lie/right_nested.hpp"
#include "lie/series_data.hpp"
#include "scheme/factors.hpp"

namespace liestep {
namespace {

double estimate_bytes(const IntegerProduct& product, Basis basis) {
  const long bits = product.bound_in_bits();
  const double integer = bits < 62 ? 8 : 48 + static_cast<double>(bits) / 8;
  const size_t fixed = basis == Basis::right_nested ? 0 : fixed_width_bytes(bits);
  const double exponents = 8 * std::ceil(product.field.ring().variables() / 8.0);
  const auto terms = product.estimate_terms();
  double bytes = 0;
  for (int n = 1; n <= product.degree; ++n) {
    // The share of the words that is held at once, counting working copies and the result.
    double share = product.has_degree(n) ? 1.25 + 2.0 / n : 0.1;
    if (basis == Basis::hall) share *= 1.5;
    if (basis == Basis::right_nested) share = std::min(2.0, 12.0 / n);
    for (int b = 0; b < n; ++b) {
      const double count = terms[static_cast<size_t>(n)][static_cast<size_t>(b)];
      double value = fixed != 0 ? static_cast<double>(fixed) + 2 : integer;
      if (!product.is_rational()) value = 100 + count * (integer + exponents);
      bytes += share * static_cast<double>(choose(n - 1, b)) * value;
    }
  }
  return bytes;
}

LieSeries expand_in(const Field& field, const Scheme& scheme, int degree,
                    const ExpandOptions& options) {
  if (degree < 1 || degree > limits::degree) {
    throw limit_error(
        fmt::format("the degree must be from 1 to {}, not {}", limits::degree, degree));
  }
  if (options.basis == Basis::right_nested) {
    check_right_nested_degree(degree);
  } else if (options.algebra != Algebra::free) {
    throw input_error(fmt::format(
        "Lyndon and Hall are bases of the free algebra; the {} algebra has the right-nested basis",
        to_string(options.algebra)));
  }
  const IntegerProduct product(scheme, degree, field);
  const double bytes = estimate_bytes(product, options.basis);
  const bool small = bytes < 1e6;
  const double limit = options.memory_limit > 0 ? options.memory_limit
                       : small                  ? bytes
                                                : available_memory();
  if (bytes > limit) {
    throw limit_error(worded(
        "degree {} would need about {:.3g} GB of memory, and the limit is {:.3g} GB; lower the "
        "degree, give symbols values with --set, or lift the limit with --memory-limit GB",
        degree, bytes / 1e9, limit / 1e9));
  }
  WordOptions words;
  words.threads = bytes < 1e5 ? 1 : thread_count(options.threads);
  words.progress = options.progress;
  return LieSeries(options.basis == Basis::right_nested
                       ? expand_right_nested(product, degree, options.algebra, words)
                       : expand_in_hall_set(product, degree, options.basis, words));
}

}  // namespace

LieSeries expand(const Scheme& scheme, int degree, const ExpandOptions& options) {
  return expand_in(Field(coefficients_of(scheme.factors())), scheme, degree, options);
}

std::vector<Fraction> coefficients_of_degree(const Scheme& scheme, const Field& field,
                                             Algebra algebra, int degree) {
  ExpandOptions options;
  options.algebra = algebra;
  const LieSeries series = expand_in(field, scheme, degree, options);
  std::vector<Fraction> result;
  for (size_t i = 0; i < series.size(); ++i) {
    if (series.data().word(i).length == degree) result.push_back(series.data().coefficient(i));
  }
  return result;
}

}  // namespace liestep
