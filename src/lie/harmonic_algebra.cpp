// The two operators are p^2/2 and q^2/2, so that every commutator is a 2 x 2 matrix.
#include <fmt/format.h>

#include "lie/algebras.hpp"
#include "lie/quotient_algebra.hpp"
#include "lie/sl2.hpp"

namespace liestep::detail {
namespace {

class HarmonicAlgebra final : public QuotientAlgebra {
 public:
  using QuotientAlgebra::QuotientAlgebra;

 private:
  Combination image(const std::string& letters) override {
    const Sl2 matrix = harmonic_commutator(letters);
    Combination parts{{"pp", matrix.drift}, {"qq", matrix.kick}, {"qp", matrix.diagonal}};
    std::erase_if(parts, [](const auto& part) { return part.second == 0; });
    return parts;
  }
};

}  // namespace

AlgebraPointer make_harmonic_algebra(const std::vector<std::string>& operators) {
  if (operators.size() != 2) {
    throw input_error(
        fmt::format("the oscillator has two operators, and this scheme has {}", operators.size()));
  }
  return std::make_shared<HarmonicAlgebra>(graded_algebra(Algebra::free, operators));
}

}  // namespace liestep::detail
