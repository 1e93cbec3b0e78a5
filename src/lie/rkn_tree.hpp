// Poisson brackets of T = p^2/2 and a general V(q), in any number of dimensions.
//
// Each is a sum of products such as p_i p_j V_ijk V_k, and such a product is a tree: a vertex is a
// derivative of V, an edge an index that two of them share, and a vertex carries its factors of p.
// Different trees are independent functions, so the trees tell exactly which brackets vanish.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace liestep {

struct RknTree {
  std::vector<int> momenta;  // at each vertex
  std::vector<int> parent;   // of each vertex, always an earlier one; -1 for the first

  /// The same text for all numberings of the same tree.
  std::string canonical_name() const;
};

struct TreeTerm {
  RknTree tree;
  long coefficient = 0;
};

/// {X,{Y,...}} for letters that end in V, as trees by their canonical names.
const std::map<std::string, TreeTerm>& poisson_bracket_trees(const std::string& letters);

}  // namespace liestep
