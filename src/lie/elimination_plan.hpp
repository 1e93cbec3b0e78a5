// The bookkeeping of Lazard elimination, which depends only on how often each letter occurs.
//
// A class is the words with given counts of each letter. The last letter, z, is to be eliminated.
// A word x1 z^k1 x2 z^k2 ... is stored at (rank of k) * width + (rank of x1 x2 ...), both in
// dictionary order. Words that begin with z are not stored.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

namespace liestep::detail {

struct EliminationPlan;

/// A class in the new letters [x, z, ..., z].
struct ChildClass {
  struct Letter {
    int parent;  // x
    int copies;  // of z
    int count;
  };
  /// For one choice of the letter to eliminate next.
  struct Route {
    std::once_flag built;
    const EliminationPlan* plan = nullptr;
    std::vector<uint32_t> sources;  // for each of the child's words, its place in the parent
  };

  std::vector<Letter> letters;  // in dictionary order
  mutable std::vector<Route> routes;
};

struct EliminationPlan {
  std::vector<int> counts;
  int others = 0;
  size_t width = 0;
  size_t size = 0;
  /// Those that hold a Lie element: all but the powers of one letter.
  std::vector<ChildClass> children;

  int copies() const { return counts.back(); }
};

/// Makes each plan once, for any number of threads.
class EliminationPlans {
 public:
  /// Anchored classes hold only the words that begin with letter 0.
  explicit EliminationPlans(bool anchored) : anchored_(anchored) {}
  const EliminationPlan& plan(const std::vector<int>& counts);
  /// The way into a child whose letter `next` is moved to the end, to be eliminated.
  const ChildClass::Route& route(const EliminationPlan& parent, const ChildClass& child,
                                 size_t next) {
    ChildClass::Route& route = child.routes[next];
    std::call_once(route.built, [&] { build(parent, child, next, route); });
    return route;
  }

 private:
  void build(const EliminationPlan& parent, const ChildClass& child, size_t next,
             ChildClass::Route& route);

  bool anchored_;
  std::mutex mutex_;
  std::map<std::vector<int>, std::unique_ptr<EliminationPlan>> plans_;
};

}  // namespace liestep::detail
