// Any symmetric step of order 2 is exp(h Y1 + h^3 Y3 + h^5 Y5 + ...), and nothing is known of the
// Y's. A composition that has an order in their free algebra has it for every such step.
#include "base/limits.hpp"
#include "lie/algebras.hpp"
#include "lie/free_algebra.hpp"

namespace liestep::detail {
namespace {

class SymmetricAlgebra final : public FreeAlgebra {
 public:
  using FreeAlgebra::FreeAlgebra;

  bool has_operators() const override { return false; }
  std::optional<std::vector<FactorOf<Rational>>> exponents_of(BasicStep step) const override {
    if (step != BasicStep::symmetric) return {};
    FactorOf<Rational> exponent;
    for (const char letter : alphabet().letters()) exponent[{letter}] = 1;
    return std::vector<FactorOf<Rational>>(1, exponent);
  }
};

}  // namespace

AlgebraPointer make_symmetric_algebra(const std::vector<std::string>& /*operators*/) {
  std::vector<std::string> names;
  std::vector<int> weights;
  for (int n = 1; n <= limits::right_nested_degree; n += 2) {
    names.push_back("Y" + std::to_string(weights.emplace_back(n)));
  }
  return std::make_shared<SymmetricAlgebra>(Alphabet(names, weights));
}

}  // namespace liestep::detail
