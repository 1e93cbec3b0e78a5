// Any method of order 1 is M = exp(h Y1 + h^2 Y2 + ...). Its adjoint undoes a step of -h, and so
// has the other sign at the even powers. Half a step of each makes a symmetric step.
#include "base/limits.hpp"
#include "lie/algebras.hpp"
#include "lie/free_algebra.hpp"

namespace liestep::detail {
namespace {

class AdjointAlgebra final : public FreeAlgebra {
 public:
  using FreeAlgebra::FreeAlgebra;

  bool has_operators() const override { return false; }
  std::optional<std::vector<FactorOf<Rational>>> exponents_of(BasicStep step) const override {
    const Rational size = step == BasicStep::symmetric ? Rational(1, 2) : 1;
    FactorOf<Rational> method;
    FactorOf<Rational> adjoint;
    Rational power = 1;
    for (const char letter : alphabet().letters()) {
      method[{letter}] = power = power * size;
      adjoint[{letter}] = alphabet().weight(letter) % 2 == 0 ? -power : power;
    }
    if (step == BasicStep::symmetric) return std::vector{method, adjoint};
    return std::vector<FactorOf<Rational>>(1, step == BasicStep::method ? method : adjoint);
  }
};

}  // namespace

AlgebraPointer make_adjoint_algebra(const std::vector<std::string>& /*operators*/) {
  std::vector<std::string> names;
  std::vector<int> weights;
  for (int n = 1; n <= limits::right_nested_degree; ++n) {
    names.push_back("Y" + std::to_string(weights.emplace_back(n)));
  }
  return std::make_shared<AdjointAlgebra>(Alphabet(names, weights));
}

}  // namespace liestep::detail
