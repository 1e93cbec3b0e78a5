#include "lie/rkn_tree.hpp"

#include <algorithm>

namespace liestep {
namespace {

std::string rooted_name(const RknTree& tree, int root, int from) {
  const auto at = static_cast<size_t>(root);
  std::vector<std::string> branches;
  for (int v = 0; v < std::ssize(tree.parent); ++v) {
    const bool adjacent = tree.parent[static_cast<size_t>(v)] == root || tree.parent[at] == v;
    if (adjacent && v != from) branches.push_back(rooted_name(tree, v, root));
  }
  std::ranges::sort(branches);
  std::string name = "(" + std::string(static_cast<size_t>(tree.momenta[at]), 'p');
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

const std::map<std::string, TreeTerm>& poisson_bracket_trees(const std::string& letters) {
  static std::map<std::string, std::map<std::string, TreeTerm>> known;
  if (const auto found = known.find(letters); found != known.end()) return found->second;

  std::map<std::string, TreeTerm> sum;
  const auto add = [&](const RknTree& tree, long coefficient) {
    sum.try_emplace(tree.canonical_name(), TreeTerm{tree, 0}).first->second.coefficient +=
        coefficient;
  };
  if (letters.size() == 1) {
    add({{0}, {-1}}, 1);
    return known[letters] = sum;
  }
  for (const auto& [name, term] : poisson_bracket_trees(letters.substr(1))) {
    for (size_t v = 0; v < term.tree.momenta.size(); ++v) {
      RknTree tree = term.tree;
      if (letters[0] == 'T') {  // {T, f} = -p_i df/dq_i
        ++tree.momenta[v];
        add(tree, -term.coefficient);
      } else if (tree.momenta[v] > 0) {  // {V, f} = V_i df/dp_i
        const long ways = tree.momenta[v]--;
        tree.momenta.push_back(0);
        tree.parent.push_back(static_cast<int>(v));
        add(tree, ways * term.coefficient);
      }
    }
  }
  return known[letters] = sum;
}

}  // namespace liestep
