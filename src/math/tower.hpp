// The generators of a Field, and how they are found in formulas.
#pragma once

#include <map>

#include "math/field.hpp"
#include "math/radicals.hpp"

namespace liestep::detail {

struct Tower {
  template <class Value>
  using Map = std::map<ex, Value, GiNaC::ex_is_less>;

  /// A radical or a function as it was written: factor * generator^power.
  struct Spelling {
    ex factor;
    int generator;
    long power;
  };

  Ring ring{0};
  std::vector<ex> generators;
  std::vector<Polynomial> relations;
  Map<int> index;
  Map<Spelling> spellings;
};

std::shared_ptr<const Tower> build_tower(const std::vector<ex>& formulas);

}  // namespace liestep::detail
