#include "lie/rkn_tree.hpp"

#include <algorithm>

#include "liestep/lie.hpp"

namespace liestep::detail {
namespace {

std::string rooted_name(const RknTree& tree, int root, int from) {
  const auto at = static_cast<size_t>(root);
  std::vector<std::string> branches;
  for (int v = 0; v < std::ssize(tree.parent); ++v) {
    const bool adjacent = tree.parent[static_cast<size_t>(v)] == root || tree.parent[at] == v;
    if (adjacent && v != from) branches.push_back(rooted_name(tree, v, root));
  }
  std::ranges::sort(branches);
  std::string name = "(";
  if (tree.potentials[at] != 'V') {
    name += static_cast<char>(first_potential_mark + place_of(tree.potentials[at]));
  }
  name.append(static_cast<size_t>(tree.momenta[at]), 'p');
  for (const std::string& branch : branches) name += branch;
  return name + ")";
}

}  // namespace

std::string RknTree::canonical_name() const {
  std::string name;
  for (int root = 0; root < std::ssize(parent); ++root) {
    name = std::max(name, rooted_name(*this, root, -1));
  }
  return name;
}

const PoissonTrees::Sum& PoissonTrees::operator()(const std::string& letters) {
  if (const auto found = known_.find(letters); found != known_.end()) return found->second;

  Sum sum;
  const auto add = [&](const RknTree& tree, long coefficient) {
    sum.try_emplace(tree.canonical_name(), TreeTerm{tree, 0}).first->second.coefficient +=
        coefficient;
  };
  if (letters.size() == 1) {
    add({{0}, {-1}, letters}, 1);
    return known_[letters] = sum;
  }
  for (const auto& [name, term] : (*this)(letters.substr(1))) {
    for (size_t v = 0; v < term.tree.momenta.size(); ++v) {
      RknTree tree = term.tree;
      if (letters[0] == 'T') {  // {T, f} = -p_i df/dq_i
        ++tree.momenta[v];
        add(tree, -term.coefficient);
      } else if (tree.momenta[v] > 0) {  // {V, f} = V_i df/dp_i
        const long ways = tree.momenta[v]--;
        tree.momenta.push_back(0);
        tree.parent.push_back(static_cast<int>(v));
        tree.potentials += letters[0];
        add(tree, ways * term.coefficient);
      }
    }
  }
  return known_[letters] = sum;
}

Combination PoissonTrees::by_name(const std::string& letters) {
  Combination sum;
  for (const auto& [name, term] : (*this)(letters)) {
    sum.emplace_hint(sum.end(), name, term.coefficient);
  }
  return sum;
}

}  // namespace liestep::detail
