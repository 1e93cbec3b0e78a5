// Poisson brackets of T = p^2/2 and a general V(q) as sums such as p_i p_j V_ij.
#pragma once

#include "lie/rkn_tree.hpp"
#include "liestep/scheme.hpp"

namespace liestep::detail {

/// T is p_i p_i/2. One potential is the symbol V, and several have their operators' names.
class IndexNotation {
 public:
  explicit IndexNotation(const std::vector<std::string>& operators);

  /// {X,{Y,...}} for these letters.
  ex bracket(const std::string& letters);
  /// Whether a name is a potential's.
  bool is_potential(const std::string& name) const;
  /// Whether it is p, or a potential, with a subscript of index letters.
  bool is_indexed(const std::string& name) const;

  /// The formula with a symbol for each sum over indices, so that equal sums are equal and products
  /// of them share no index. Throws input_error unless each index of a term stands twice.
  ex contracted(const ex& formula) const;
  /// The same, but such a formula comes back as it is.
  ex contracted_if_closed(const ex& formula) const;
  /// The way back, with other indices for each sum of a term.
  ex spelled_out(const ex& formula) const;

 private:
  std::vector<std::string> names_;
  PoissonTrees trees_;
};

/// {X,{Y,...}} for potentials in q1, q2, ..., or in q: one for each operator but the first.
class ExplicitBrackets {
 public:
  explicit ExplicitBrackets(const std::vector<ex>& potentials);
  const ex& operator()(const std::string& letters);
  /// The positions, and then the momenta.
  std::vector<ex> variables() const;

 private:
  std::vector<ex> positions_;
  std::vector<ex> momenta_;
  std::map<std::string, ex> known_;
};

/// Throws input_error unless there is one for each operator but the first.
void check_potentials(const Scheme& scheme, const std::vector<ex>& potentials);

/// q1 to qN, where qN is the last that the potential has; or q alone.
std::vector<ex> positions_of(const ex& potential);

}  // namespace liestep::detail
