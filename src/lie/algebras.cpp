#include "lie/algebras.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <list>

#include "formula/source.hpp"

namespace liestep::detail {
namespace {

using AlgebraKey = std::pair<Algebra, std::vector<std::string>>;
using RecentAlgebras = std::list<std::pair<AlgebraKey, AlgebraPointer>>;

// The latest first.
RecentAlgebras& recent_algebras() {
  static RecentAlgebras recent;
  return recent;
}

const AlgebraKind& kind_of(Algebra algebra) {
  return algebra_kinds.at(std::ranges::find(algebra_kinds, algebra, &AlgebraKind::algebra) -
                          algebra_kinds.begin());
}

}  // namespace

AlgebraPointer graded_algebra(Algebra algebra, const std::vector<std::string>& operators) {
  constexpr size_t most_kept = 2 * algebra_kinds.size();  // all that two schemes can need
  RecentAlgebras& recent = recent_algebras();
  const AlgebraKey key(algebra, operators);
  const auto found = std::ranges::find(recent, key, &RecentAlgebras::value_type::first);
  if (found != recent.end()) {
    recent.splice(recent.begin(), recent, found);
  } else {
    recent.emplace_front(key, kind_of(algebra).make(operators));
    if (recent.size() > most_kept) recent.pop_back();
  }
  return recent.front().second;
}

}  // namespace liestep::detail

namespace liestep {

using namespace detail;

void release_algebras() { recent_algebras().clear(); }

Algebra parse_algebra(std::string_view name) {
  std::vector<std::string_view> names;
  for (const AlgebraKind& kind : algebra_kinds) {
    if (lower_case(name) == names.emplace_back(kind.name)) return kind.algebra;
  }
  throw input_error(fmt::format("unknown algebra '{}'; there are {} and {}", name,
                                fmt::join(names.begin(), names.end() - 1, ", "), names.back()));
}

std::string to_string(Algebra algebra) { return std::string(kind_of(algebra).name); }

}  // namespace liestep
