// A family of schemes whose symbols are to be fitted, and the conditions that they must keep.
#pragma once

#include "liestep/scheme.hpp"
#include "numeric/function.hpp"
#include "problem/stepping.hpp"

namespace liestep::detail {

class Ansatz {
 public:
  /// The family must be of real drifts and kicks. The order is at least 1.
  Ansatz(const Scheme& family, int order, Algebra algebra);

  const Scheme& family() const { return family_; }
  /// The member at the nearest point where the conditions hold to all digits; none if there is
  /// none.
  std::optional<GiNaC::exmap> values_near(const std::vector<double>& point);

  /// What a thread needs of it, in a copy of its own.
  struct Numeric {
    /// The flows, without their weights.
    Stepping shape;
    /// For each flow its weight, and its gradient's.
    Function<double> weights;
    Function<double> conditions;
    /// About the nanoseconds of an evaluation of the conditions.
    double cost = 0;

    Flows flows_at(const std::vector<double>& point);
    /// The point whose weights are those of the flows, for a pattern of their shape.
    std::vector<double> point_of(const Flows& flows);
    /// A gradient's weight that does as much as a weight of 1.
    double gradient_unit() const;
  };
  const Numeric& numeric() const { return *numeric_; }

 private:
  Scheme family_;
  Tape tape_;
  std::vector<Node> conditions_;
  std::optional<Numeric> numeric_;
};

/// The family with a symbol for each weight of the flows; one for both ends, if they are symmetric.
Scheme pattern_of(const Flows& flows);
bool are_symmetric(const Flows& flows);
bool are_forward(const Flows& flows);
bool have_gradient(const Flows& flows);

}  // namespace liestep::detail
