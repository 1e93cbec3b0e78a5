// The free algebra, less all that some realisation of the operators takes to zero. Its basis is
// those elements of the free one whose images do not depend on the images before them.
#pragma once

#include "lie/graded_algebra.hpp"
#include "math/matrix.hpp"

namespace liestep::detail {

class QuotientAlgebra : public GradedAlgebra {
 public:
  explicit QuotientAlgebra(AlgebraPointer free)
      : GradedAlgebra(free->alphabet()), free_(std::move(free)) {}

  bool is_free() const override { return false; }

 private:
  /// A commutator in the realisation, as a combination of any independent things.
  virtual Combination image(const std::string& letters) = 0;
  GradedBasis build(int degree) override;

  AlgebraPointer free_;
};

/// A column for each combination, and a row for each thing in them.
Matrix matrix_of(const std::vector<Combination>& columns);

}  // namespace liestep::detail
