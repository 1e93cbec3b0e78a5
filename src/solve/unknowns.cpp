#include "solve/unknowns.hpp"

#include <algorithm>

#include "math/convert.hpp"
#include "math/symbols.hpp"
#include "numeric/function.hpp"
#include "numeric/random.hpp"
#include "scheme/factors.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {

int role_of(const Scheme& scheme, const ex& symbol) {
  int role = 0;
  for_each_step(scheme.product(), [&](const Step& part) {
    for (const auto& [letters, weight] : part.exponent) {
      if (letters.size() == 1 && weight.has(symbol)) role = std::max(role, letters == "T" ? 2 : 1);
    }
  });
  return role;
}

std::vector<double> usual_sizes(const Scheme& scheme, const std::vector<ex>& symbols) {
  const std::vector<ex> coefficients = coefficients_of(scheme);
  std::vector<double> sizes;
  for (const ex& symbol : symbols) {
    const bool gradient = role_of(scheme, symbol) == 0 && contains(coefficients, symbol);
    sizes.push_back(gradient ? 1.0 / 64 : 1);
  }
  return sizes;
}

Unknowns::Unknowns(Tape& tape, std::vector<ex> symbols, const std::vector<double>& sizes,
                   bool complex)
    : symbols_(std::move(symbols)), sizes_(sizes), parts_(complex ? 2 : 1) {
  for (size_t i = 0; i < symbols_.size(); ++i) {
    Node value = tape.input(symbol("@re " + name_of(symbols_[i])));
    if (complex) {
      value.add_product(tape.input(symbol("@im " + name_of(symbols_[i]))), tape.constant(GiNaC::I));
    }
    tape.bind(symbols_[i], value * to_rational(exactly(sizes[i])));
  }
}

std::vector<double> Unknowns::start(uint64_t seed, long index, bool positive) const {
  Random random(seed, static_cast<uint64_t>(index));
  const double root = random.between(0.45, positive ? 0.7 : 1.3);  // no libm, which may differ
  const double spread = root * root;
  std::vector<double> point(inputs());
  for (size_t i = 0; i < point.size(); ++i) {
    const bool weight = i % parts_ == 0 && sizes_[i / parts_] == 1;
    point[i] = weight ? random.between(positive ? 0 : 0.15 - spread, spread + (positive ? 0 : 0.15))
                      : random.between(-spread, spread);
  }
  return point;
}

BallValues Unknowns::values(const std::vector<Ball>& point) const {
  BallValues result;
  for (size_t i = 0; i < symbols_.size(); ++i) {
    result[symbols_[i]] = output_value(point, i, parts_) * Ball(std::complex(sizes_[i]), 64);
  }
  return result;
}

bool are_close(const std::vector<double>& a, const std::vector<double>& b, double tolerance) {
  return std::ranges::equal(
      a, b, [&](double x, double y) { return std::abs(x - y) <= tolerance * (1 + std::abs(x)); });
}

}  // namespace liestep::detail
