// A product of real drifts and kicks whose logarithm is the corrector C, as far as C matters.
// There are many; Newton's method finds some, and the one with the smallest steps is kept.
#include <fmt/format.h>

#include <numeric>

#include "base/wording.hpp"
#include "emit/program.hpp"
#include "math/symbols.hpp"
#include "numeric/multistart.hpp"
#include "numeric/newton.hpp"
#include "numeric/random.hpp"
#include "order/correction.hpp"
#include "order/judge.hpp"

namespace liestep::detail {
namespace {

std::vector<double> smallest_zero(Function<double>& function) {
  Multistart multistart(300);
  multistart.enough = 12;
  const Arrivals zeros = multistart.run([function](long start) mutable -> std::optional<Arrival> {
    Random random(1, static_cast<uint64_t>(start));
    std::vector<double> point(function.columns());
    for (double& x : point) x = random.between(-0.7, 0.7);
    if (!find_zero(function, point, 200)) return {};
    return Arrival{start, point,
                   std::inner_product(point.begin(), point.end(), point.begin(), 0.0)};
  });
  if (zeros.found.empty()) return {};
  return std::ranges::min(zeros.found, {}, &Arrival::objective).point;
}

}  // namespace

Processor derive_processor(const Scheme& scheme, int digits) {
  require_numbers(scheme, "a corrector");
  if (is_complex(scheme)) {
    throw input_error("a corrector of real drifts and kicks needs a real scheme");
  }
  Judge judge(scheme);
  const int order = judge.effective_order(Algebra::rkn).value;
  if (order <= judge.order(Algebra::rkn).value) {
    throw input_error(
        worded("no corrector raises this scheme's order, which is {}; 'liestep conditions "
               "--algebra rkn --effective-order {}' shows what is in the way",
               order, order + 1));
  }
  // If it can, the processor serves any T as well.
  const Algebra algebra =
      judge.effective_order(Algebra::free).value == order ? Algebra::free : Algebra::rkn;

  Tape tape;
  Expansion<Node> kernel(tape, scheme, scheme.is_symmetric());
  const LieVector<Node> corrector =
      correct(kernel.through(algebra, order), kernel.algebra(algebra), tape.one()).corrector;
  size_t conditions = 0;
  for (const auto& degree : corrector) conditions += degree.size();
  std::vector<Factor> factors;
  for (size_t i = 0; i < 2 * (2 * conditions / 3 + 1); ++i) {
    factors.push_back({{i % 2 == 0 ? "V" : "T", symbol(fmt::format("@weight {}", i))}});
    tape.input(factors.back().begin()->second);
  }
  const LieVector<Node> logarithm =
      Expansion<Node>(tape, Scheme(factors), false).through(algebra, order - 1);
  std::vector<Node> equations;
  for (size_t n = 1; n < corrector.size(); ++n) {
    for (size_t i = 0; i < corrector[n].size(); ++i) {
      equations.push_back(logarithm[n][i] - corrector[n][i]);
    }
  }
  Function<double> function(tape, equations);
  const auto point =
      polish(tape, equations, to_balls(smallest_zero(function), 64), bits_for_digits(digits + 8));
  if (!point) {
    throw limit_error(fmt::format("Newton's method finds no processor of order {}", order));
  }
  Processor processor{{}, {}, order};
  for (size_t i = 0; i < point->size(); ++i) {
    (i % 2 == 0 ? processor.kicks : processor.drifts).push_back((*point)[i].to_exact());
  }
  return processor;
}

}  // namespace liestep::detail
