// The first operator is p^2/2 and the others are potentials, in any number of dimensions.
#include "lie/algebras.hpp"
#include "lie/quotient_algebra.hpp"
#include "lie/rkn_tree.hpp"

namespace liestep::detail {
namespace {

class RknAlgebra final : public QuotientAlgebra {
 public:
  using QuotientAlgebra::QuotientAlgebra;

 private:
  Combination image(const std::string& letters) override {
    return letters == "T" ? Combination{{letters, 1}} : trees_.by_name(letters);
  }

  PoissonTrees trees_;
};

}  // namespace

AlgebraPointer make_rkn_algebra(const std::vector<std::string>& operators) {
  return std::make_shared<RknAlgebra>(graded_algebra(Algebra::free, operators));
}

}  // namespace liestep::detail
