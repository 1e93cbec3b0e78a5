#include "problem/lanes.hpp"

#include <cmath>

// The loader picks the wider registers where the processor has them. Nothing is fused or reordered,
// so both versions give the same doubles.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define LIESTEP_WIDE __attribute__((target_clones("avx2", "default")))
#else
#define LIESTEP_WIDE
#endif

namespace liestep::detail {
namespace {

using Pack [[gnu::vector_size(lanes_in_pack * sizeof(double)), gnu::aligned(8), gnu::may_alias]] =
    double;

}  // namespace

LIESTEP_WIDE void run_code(const LaneCode& code, double* rows, size_t lanes) {
  using Kind = LaneInstruction::Kind;
  const size_t packs = lanes / lanes_in_pack;
  auto* all = reinterpret_cast<Pack*>(rows);
  for (const LaneInstruction& step : code) {
    Pack* result = all + step.result * packs;
    const Pack* a = all + step.a * packs;
    const Pack* b = all + step.b * packs;
    const Pack* c = all + step.c * packs;
    double* numbers = rows + step.result * lanes;
    const double* arguments = rows + step.a * lanes;
    switch (step.kind) {
      case Kind::multiply_add:
        for (size_t i = 0; i < packs; ++i) result[i] = a[i] * b[i] + c[i];
        break;
      case Kind::multiply:
        for (size_t i = 0; i < packs; ++i) result[i] = a[i] * b[i];
        break;
      case Kind::add:
        for (size_t i = 0; i < packs; ++i) result[i] = c[i] + b[i];
        break;
      case Kind::subtract:
        for (size_t i = 0; i < packs; ++i) result[i] = c[i] - b[i];
        break;
      case Kind::inverse:
        for (size_t i = 0; i < packs; ++i) result[i] = 1.0 / a[i];
        break;
      case Kind::square_root:
        for (size_t i = 0; i < lanes; ++i) numbers[i] = std::sqrt(arguments[i]);
        break;
      case Kind::call:
        for (size_t i = 0; i < lanes; ++i) numbers[i] = step.function(arguments[i], step.exponent);
        break;
    }
  }
}

double cost_of_code(const LaneCode& code) {
  using Kind = LaneInstruction::Kind;
  double cost = 0;
  for (const LaneInstruction& step : code) {
    cost += step.kind == Kind::call          ? (step.exponent == 0 ? 10 : 20)
            : step.kind == Kind::square_root ? 2
            : step.kind == Kind::inverse     ? 0.8
                                             : 0.25;
  }
  return cost;
}

LIESTEP_WIDE void add_scaled(double* sum, double factor, const double* term, size_t count) {
  auto* sums = reinterpret_cast<Pack*>(sum);
  const auto* terms = reinterpret_cast<const Pack*>(term);
  for (size_t i = 0; i < count / lanes_in_pack; ++i) sums[i] += factor * terms[i];
}

LIESTEP_WIDE void add_compensated(double* sum, double* lost, double factor, const double* term,
                                  size_t count) {
  auto* sums = reinterpret_cast<Pack*>(sum);
  auto* losses = reinterpret_cast<Pack*>(lost);
  const auto* terms = reinterpret_cast<const Pack*>(term);
  for (size_t i = 0; i < count / lanes_in_pack; ++i) {
    const Pack change = factor * terms[i] + losses[i];
    const Pack next = sums[i] + change;
    losses[i] = (sums[i] - next) + change;
    sums[i] = next;
  }
}

LIESTEP_WIDE void add_dots(double* sum, double factor, const double* a, const double* b,
                           size_t count, size_t rows, size_t lanes) {
  const size_t packs = lanes / lanes_in_pack;
  auto* sums = reinterpret_cast<Pack*>(sum);
  const auto* left = reinterpret_cast<const Pack*>(a);
  const auto* right = reinterpret_cast<const Pack*>(b);
  for (size_t k = 0; k < count; ++k, sums += packs) {
    for (size_t row = 0; row < rows; ++row, right += packs) {
      for (size_t i = 0; i < packs; ++i) sums[i] += factor * left[row * packs + i] * right[i];
    }
  }
}

}  // namespace liestep::detail
