// Poisson brackets of T = p^2/2 and a general V(q) as sums such as p_i p_j V_ij.
#pragma once

#include "liestep/formula.hpp"

namespace liestep {

/// {X,{Y,...}} for these letters. T is p_i p_i/2, and V is the symbol V.
ex index_form(const std::string& letters);

/// Whether a name is p, or V, with a subscript of index letters.
bool is_indexed(const std::string& name);

/// The formula with a symbol for each sum over indices, so that equal sums are equal and products
/// of them share no index. Throws input_error unless each index of a term stands twice; if it may
/// be open, such a formula comes back as it is.
ex contracted(const ex& formula, bool may_be_open = false);
/// The way back, with other indices for each sum of a term.
ex spelled_out(const ex& formula);

/// {X,{Y,...}} for a potential in q1, q2, ..., or in q.
class ExplicitBrackets {
 public:
  explicit ExplicitBrackets(const ex& potential);
  const ex& operator()(const std::string& letters);
  /// The positions, and then the momenta.
  std::vector<ex> variables() const;

 private:
  std::vector<ex> positions_;
  std::vector<ex> momenta_;
  std::map<std::string, ex> known_;
};

/// q1 to qN, where qN is the last that the potential has; or q alone.
std::vector<ex> positions_of(const ex& potential);

}  // namespace liestep
