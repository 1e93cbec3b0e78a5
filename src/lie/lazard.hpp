// From the coefficients of words to coordinates in a Hall set, by Lazard elimination.
//
// A Lie polynomial in z and other letters x is one in the letters [x, z, ..., z]. Write the word
// x1 z^k1 ... xm z^km as s1^k1 ... sm^km. The same word in the new letters is then
// d1^k1 ... dm^km with si = d1 + ... + di, so the change of letters is m - 1 Taylor shifts, which
// take additions only. It is repeated until one letter is left: a basis element.
#pragma once

#include <array>
#include <deque>

#include "base/limits.hpp"
#include "lie/elimination_plan.hpp"
#include "lie/word_logarithm.hpp"

namespace liestep::detail {

/// One thread's share of the work.
template <class Value, class Set>
class LazardElimination {
 public:
  using Letter = typename Set::Letter;

  LazardElimination(const Set& set, EliminationPlans& plans, Buffer<Value>& coordinates)
      : set_(set), plans_(plans), coordinates_(coordinates) {}

  /// Uses up the values of a class. False if a sum did not fit a fixed width.
  bool run(const EliminationPlan& plan, Value* values) {
    const std::array letters{Set::letter(Set::eliminates_t_first ? 1 : 0),
                             Set::letter(Set::eliminates_t_first ? 0 : 1)};
    eliminate(plan, letters.data(), values, 0);
    return !overflow_;
  }

 private:
  void eliminate(const EliminationPlan& plan, const Letter* letters, Value* values, size_t depth) {
    shift(values, plan.others, plan.copies(), plan.width);
    if (scratch_.size() == depth) scratch_.emplace_back();
    Buffer<Value>& scratch = scratch_[depth];
    const Letter z = letters[plan.counts.size() - 1];
    for (const ChildClass& child : plan.children) {
      std::array<Letter, limits::degree> joined;
      const size_t count = child.letters.size();
      for (size_t i = 0; i < count; ++i) {
        joined[i] = letters[child.letters[i].parent];
        for (int k = 0; k < child.letters[i].copies; ++k) joined[i] = set_.join(joined[i], z);
      }
      if (count == 1) {
        coordinates_[set_.index(joined[0])] = std::move(values[0]);
        continue;
      }
      const size_t next = Set::next_to_eliminate({joined.data(), count});
      std::swap(joined[next], joined[count - 1]);
      const ChildClass::Route& route = plans_.route(plan, child, next);
      if (route.plan->others == 1) {  // x z^k is the only word
        for (int k = 0; k < route.plan->copies(); ++k) joined[0] = set_.join(joined[0], joined[1]);
        coordinates_[set_.index(joined[0])] = std::move(values[route.sources[0]]);
        continue;
      }
      if (scratch.size() < route.sources.size()) scratch = Buffer<Value>(route.sources.size());
      Value* gathered = scratch.data();
      for (const uint32_t source : route.sources) *gathered++ = std::move(values[source]);
      eliminate(*route.plan, joined.data(), scratch.data(), depth + 1);
    }
  }

  // Rewrites a form of degree `copies` in s1 ... sm in terms of s1, d2, ..., dm. Each coefficient
  // is a row of `width` values.
  void shift(Value* values, int m, int copies, size_t width) {
    if (m == 1 || copies == 0) return;
    if (copies == 1) {  // the rows are those of sm, ..., s1
      add(values + width, values, static_cast<size_t>(m - 1) * width);
      return;
    }
    // starts[k] is where the terms with s1^k begin.
    std::array<Value*, limits::degree + 1> starts;
    for (int k = 0; k <= copies; ++k) {
      starts[static_cast<size_t>(k)] = values;
      if (m > 2) shift(values, m - 1, copies - k, width);
      values += choose(m - 2 + copies - k, m - 2) * width;
    }
    // s2 = s1 + d2, among the terms of degree `total` in those two. They end each range above.
    for (int total = m == 2 ? copies : 1; total <= copies; ++total) {
      const size_t length = (m == 2 ? 1 : choose(m - 3 + copies - total, m - 3)) * width;
      const size_t from_end = choose(m - 2 + copies - total, m - 2) * width;
      const auto block = [&](int k) {
        return (k == copies ? values : starts[static_cast<size_t>(k) + 1]) - from_end;
      };
      for (int pass = total; pass >= 1; --pass) {
        for (int k = 0; k < pass; ++k) add(block(k + 1), block(k), length);
      }
    }
  }

  // The ranges may overlap: each sum is there for the next to read.
  void add(Value* sums, const Value* terms, size_t count) {
    bool overflow = false;
    for (size_t i = 0; i < count; ++i) overflow |= add_overflows(sums[i], terms[i]);
    overflow_ |= overflow;
  }

  const Set& set_;
  EliminationPlans& plans_;
  Buffer<Value>& coordinates_;
  std::deque<Buffer<Value>> scratch_;  // by depth
  bool overflow_ = false;
};

/// Sets the coordinates of degree 2 and up. False if a fixed width did not hold them.
template <class Value, class Set>
bool eliminate_all(const IntegerProduct& product, WordClasses<Value>& words, const Set& set,
                   const WordOptions& options, Buffer<Value>& coordinates) {
  EliminationPlans plans(Set::anchored);
  std::vector<std::pair<int, int>> classes;  // length and copies of z, the largest first
  double total = 0;
  for (int length = product.degree; length >= 2; --length) {
    if (!product.has_degree(length)) continue;
    for (int copies = 1; copies < length; ++copies) classes.emplace_back(length, copies);
    total += std::ldexp(1, length - 1);
  }
  const auto size = [](std::pair<int, int> c) { return choose(c.first - 1, c.second); };
  std::ranges::stable_sort(classes, std::greater(), size);

  std::atomic<bool> fits = true;
  std::atomic<uint64_t> done = 0;
  std::vector<LazardElimination<Value, Set>> workers(options.threads, {set, plans, coordinates});
  parallel_for(classes.size(), options.threads, [&](size_t task, size_t worker) {
    if (worker == 0 && options.progress) {
      options.progress("basis", static_cast<double>(done) / total);
    }
    const auto [length, copies] = classes[task];
    if (fits &&
        !workers[worker].run(plans.plan({length - copies, copies}), words.of(length, copies))) {
      fits = false;
    }
    done += size(classes[task]);
  });
  return fits;
}

}  // namespace liestep::detail
