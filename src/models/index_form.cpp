#include "models/index_form.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/limits.hpp"
#include "base/work.hpp"
#include "formula/source.hpp"
#include "liestep/lie.hpp"
#include "math/symbols.hpp"

namespace liestep::detail {
namespace {

constexpr std::string_view index_letters = "ijklmnrsuvwxyzabcdefg";

constexpr std::string_view sum_prefix = "@sum ";
// The name of p_i p_i, which has no vertex.
constexpr std::string_view momentum_squared = "pp";

// A canonical name has "(" for a vertex, "p" for each of its momenta, and then its branches. The
// indices are the letters after the first `used`.
ex tree_formula(std::string_view canonical_name, size_t& used,
                const std::vector<std::string>& names) {
  const auto next_index = [&] {
    if (used == index_letters.size()) {
      throw limit_error(fmt::format("a term may have {} indices at most", index_letters.size()));
    }
    return index_letters[used++];
  };
  if (canonical_name == momentum_squared) {
    return GiNaC::pow(symbol(std::string("p_") + next_index()), 2);
  }
  ex product = 1;
  struct Vertex {
    std::string indices;
    size_t potential = 1;
  };
  std::vector<Vertex> open;
  for (const char c : canonical_name) {
    if (c == ')') {
      auto& [indices, potential] = open.back();
      std::ranges::sort(indices, {}, [](char letter) { return index_letters.find(letter); });
      product *= symbol(names[potential] + (indices.empty() ? "" : "_" + indices));
      open.pop_back();
    } else if (open.empty()) {
      open.emplace_back();
    } else if (c != 'p' && c != '(') {
      open.back().potential = static_cast<size_t>(c - first_potential_mark);
    } else {
      const char index = next_index();
      open.back().indices += index;
      if (c == 'p') product *= symbol(std::string("p_") + index);
      if (c == '(') open.push_back({{index}});
    }
  }
  return product;
}

using IndexEnds = std::map<char, std::vector<size_t>>;

std::string stem_of(const std::string& factor) { return factor.substr(0, factor.rfind('_')); }
std::string indices_of(const std::string& factor) { return factor.substr(factor.rfind('_') + 1); }

// The canonical name of the tree that holds this factor. Its indices leave `ends`.
std::string take_tree(const std::vector<std::string>& factors, size_t root, IndexEnds& ends,
                      const std::vector<std::string>& names) {
  const auto letter = [&](size_t factor) {
    return letter_of(
        static_cast<size_t>(std::ranges::find(names, stem_of(factors[factor])) - names.begin()));
  };
  constexpr size_t most_factors = 16;
  RknTree tree{{0}, {-1}, {letter(root)}};
  std::vector<size_t> vertices{root};
  size_t reached = 1;
  for (size_t v = 0; v < vertices.size(); ++v) {
    for (const char index : indices_of(factors[vertices[v]])) {
      const auto link = ends.extract(index);
      if (link.empty()) continue;
      const size_t other = link.mapped()[0] + link.mapped()[1] - vertices[v];
      if (++reached > most_factors || std::ranges::count(vertices, other) != 0) {
        throw input_error(
            "a term's indices must join its factors into trees, as in a Poisson bracket");
      }
      if (stem_of(factors[other]) == "p") {
        ++tree.momenta[v];
      } else {
        vertices.push_back(other);
        tree.momenta.push_back(0);
        tree.parent.push_back(static_cast<int>(v));
        tree.potentials += letter(other);
      }
    }
  }
  return tree.canonical_name();
}

// The product of the sums that the factors' indices join them into.
ex contract_term(const std::vector<std::string>& factors, const std::vector<std::string>& names) {
  IndexEnds ends;
  for (size_t i = 0; i < factors.size(); ++i) {
    for (const char index : indices_of(factors[i])) ends[index].push_back(i);
  }
  for (const auto& [index, places] : ends) {
    if (places.size() != 2) {
      throw input_error(fmt::format("the index {} must stand twice in its term", index));
    }
  }
  const auto sum = [](std::string_view name) {
    return symbol(fmt::format("{}{}", sum_prefix, name));
  };
  ex product = 1;
  for (size_t i = 0; i < factors.size(); ++i) {
    if (stem_of(factors[i]) != "p" && ends.contains(indices_of(factors[i])[0])) {
      product *= sum(take_tree(factors, i, ends, names));
    }
  }
  return product * GiNaC::pow(sum(momentum_squared), ends.size());
}

// Rebuilds each term from its part without such symbols, and their names, each as often as its
// power.
ex map_terms(const ex& formula, const std::function<bool(const std::string&)>& chosen,
             const std::function<ex(const std::vector<std::string>&)>& rebuild) {
  if (std::ranges::none_of(names_of(symbols_of(formula)), chosen)) return formula;
  const ex expanded = formula.expand();
  GiNaC::exvector terms;
  for (ex term : GiNaC::is_a<GiNaC::add>(expanded) ? expanded : ex(GiNaC::lst{expanded})) {
    std::vector<std::string> factors;
    for (const ex& s : symbols_of(term)) {
      if (!chosen(name_of(s))) continue;
      if (!term.is_polynomial(s)) {
        throw input_error("a factor with an index may only be multiplied");
      }
      factors.insert(factors.end(), static_cast<size_t>(term.degree(s)), name_of(s));
      term = term.lcoeff(s);
    }
    terms.push_back(term * rebuild(factors));
  }
  return GiNaC::add(terms);
}

}  // namespace

IndexNotation::IndexNotation(const std::vector<std::string>& operators)
    : names_(operators.size() > 2 ? operators : std::vector<std::string>{"T", "V"}) {}

ex IndexNotation::bracket(const std::string& letters) {
  if (letters == "T") return GiNaC::pow(symbol("p_i"), 2) / 2;
  GiNaC::exvector terms;
  for (const auto& [name, term] : trees_(letters)) {
    size_t used = 0;
    terms.push_back(term.coefficient * tree_formula(name, used, names_));
  }
  return GiNaC::add(terms);
}

bool IndexNotation::is_potential(const std::string& name) const {
  return std::find(names_.begin() + 1, names_.end(), name) != names_.end();
}

bool IndexNotation::is_indexed(const std::string& name) const {
  const std::string indices = indices_of(name);
  const bool shaped = stem_of(name) == "p" ? indices.size() == 1 : is_potential(stem_of(name));
  return shaped && indices != name && !indices.empty() && !is_potential(name) &&
         indices.find_first_not_of(index_letters) == std::string::npos;
}

ex IndexNotation::contracted(const ex& formula) const {
  return map_terms(
      formula, [&](const std::string& name) { return is_indexed(name); },
      [&](const std::vector<std::string>& factors) { return contract_term(factors, names_); });
}

ex IndexNotation::contracted_if_closed(const ex& formula) const try {
  return contracted(formula);
} catch (const input_error&) {
  return formula;
}

ex IndexNotation::spelled_out(const ex& formula) const {
  const auto is_sum = [](const std::string& name) { return name.starts_with(sum_prefix); };
  return map_terms(formula, is_sum, [&](const std::vector<std::string>& sums) {
    ex product = 1;
    size_t used = 0;
    for (const std::string& name : sums) {
      product *= tree_formula(name.substr(sum_prefix.size()), used, names_);
    }
    return product;
  });
}

std::vector<ex> positions_of(const ex& potential) {
  long dimensions = 0;
  for (const std::string& name : names_of(symbols_of(potential))) {
    const bool numbered = name.size() > 1 && std::all_of(name.begin() + 1, name.end(), is_digit);
    if ((name[0] == 'p' && (numbered || name == "p")) || name == "h") {
      throw input_error(fmt::format("a potential cannot depend on {}", name));
    }
    if (name[0] != 'q' || !numbered) continue;
    if (name[1] == '0') throw input_error("a potential's positions are numbered from q1");
    dimensions =
        std::max(dimensions, name.size() > 5 ? limits::dimensions + 1L : std::stol(name.substr(1)));
  }
  if (dimensions > limits::dimensions) {
    throw limit_error(
        fmt::format("a potential may have {} dimensions at most", limits::dimensions));
  }
  if (potential.has(symbol("q")) == (dimensions > 0)) {
    throw input_error("a potential is a formula in q1, q2, ..., or in q alone");
  }
  if (dimensions == 0) return {symbol("q")};
  std::vector<ex> positions;
  for (long i = 1; i <= dimensions; ++i) positions.push_back(symbol(fmt::format("q{}", i)));
  return positions;
}

ExplicitBrackets::ExplicitBrackets(const std::vector<ex>& potentials) {
  const ex all = GiNaC::lst(potentials.begin(), potentials.end());
  positions_ = positions_of(all);
  if (all.has(GiNaC::abs(GiNaC::wild()))) {
    throw input_error("abs has no derivative at 0; write sqrt(x^2) for a distance");
  }
  ex& kinetic = known_["T"];
  for (const ex& q : positions_) {
    momenta_.push_back(symbol("p" + name_of(q).substr(1)));
    kinetic += momenta_.back() * momenta_.back() / 2;
  }
  for (size_t k = 0; k < potentials.size(); ++k) known_[{letter_of(k + 1)}] = potentials[k];
}

std::vector<ex> ExplicitBrackets::variables() const {
  std::vector<ex> all = positions_;
  all.insert(all.end(), momenta_.begin(), momenta_.end());
  return all;
}

const ex& ExplicitBrackets::operator()(const std::string& letters) {
  if (const auto found = known_.find(letters); found != known_.end()) return found->second;
  const ex inner = (*this)(letters.substr(1));
  // GiNaC takes about this long over each part of a formula that it differentiates.
  const auto parts = std::distance(inner.preorder_begin(), inner.preorder_end());
  spend(1500 * static_cast<double>(parts) * static_cast<double>(positions_.size()));
  ex sum;
  for (size_t i = 0; i < positions_.size(); ++i) {
    const auto& q = GiNaC::ex_to<GiNaC::symbol>(positions_[i]);
    const auto& p = GiNaC::ex_to<GiNaC::symbol>(momenta_[i]);
    sum += letters[0] == 'T' ? -momenta_[i] * inner.diff(q)
                             : known_[{letters[0]}].diff(q) * inner.diff(p);
  }
  return known_[letters] = simplify(sum);
}

}  // namespace liestep::detail
