// Where a word is stored. The rank of a thing in dictionary order is the number of those before it.
// Those that first differ from it at one place have a smaller entry there and anything after it, so
// the rank is a sum with a term for each place, and the term depends only on what is left to place.
//
// Letters. Of the n!/(c0! c1! ...) arrangements of n letters with counts c, a share ci/n begins
// with letter i. So the letter i adds (c0 + ... + c(i-1))/n of all the arrangements of what is
// left.
//
// Copies of z. If m letters and K copies are left and the first letter takes j of those, the other
// m - 1 can share the rest in C(m - 2 + K - j, K - j) ways. So an exponent k adds those ways for
// each j < k.
//
// A child's word is a parent's word in which each x z^k is read as one letter. One letter of the
// child thus adds a term of each kind to the place in the parent. To the place in the child it adds
// one of the first kind, unless it is the child's own z: then it raises an exponent by one, and
// adds one term of the second kind.
#include "lie/elimination_plan.hpp"

#include <algorithm>
#include <numeric>
#include <span>

#include "lie/word.hpp"

namespace liestep::detail {
namespace {

using Letters = std::vector<ChildClass::Letter>;

uint64_t arrangements(std::span<const int> counts) {
  uint64_t result = 1;
  int total = 0;
  for (const int count : counts) result *= choose(total += count, count);
  return result;
}

// The ways to share copies among letters, each of which may get none.
uint64_t sharings(int copies, int letters) { return choose(letters - 1 + copies, copies); }

// For each letter, how many arrangements of the counts begin with a smaller one.
void arrangements_before(std::span<const int> counts, std::vector<uint64_t>& before) {
  const uint64_t all = arrangements(counts);
  const auto total = static_cast<uint64_t>(std::accumulate(counts.begin(), counts.end(), 0));
  before.clear();
  uint64_t smaller = 0;
  for (const int count : counts) {
    before.push_back(total == 0 ? 0 : all * smaller / total);
    smaller += static_cast<uint64_t>(count);
  }
}

// Shares out `copies` of z among the `left` occurrences of letter x, at least `least` each, and
// then among the later letters.
void list_children(EliminationPlan& plan, Letters& letters, size_t x, int left, int least,
                   int copies) {
  if (left == 0 && x + 2 < plan.counts.size()) {
    list_children(plan, letters, x + 1, plan.counts[x + 1], 0, copies);
  } else if (left == 0 && copies == 0 && (letters.size() > 1 || letters[0].count == 1)) {
    plan.children.push_back({letters, std::vector<ChildClass::Route>(letters.size())});
  }
  for (int each = least; left > 0 && each * left <= copies; ++each) {
    for (int count = 1; count <= left; ++count) {
      letters.push_back({static_cast<int>(x), each, count});
      list_children(plan, letters, x, left - count, each + 1, copies - each * count);
      letters.pop_back();
    }
  }
}

// A state is the child's letters that remain, and a step from it takes one of them and adds its
// terms to both places. The child's words are the paths from the full state to the empty one.
class RouteBuilder {
 public:
  RouteBuilder(const EliminationPlan& parent, const EliminationPlan& child, const Letters& letters)
      : parent_(parent), child_(child), letters_(letters) {
    size_t states = 1;
    for (const auto& letter : letters) {
      strides_.push_back(states);
      states *= static_cast<size_t>(letter.count) + 1;
    }
    std::vector<int> remaining(letters.size());
    for (size_t state = 0; state < states; ++state) {
      first_step_.push_back(steps_.size());
      add_steps(state, remaining);
      for (size_t i = 0; i < letters.size() && ++remaining[i] > letters[i].count; ++i) {
        remaining[i] = 0;
      }
    }
    first_step_.push_back(steps_.size());
  }

  std::vector<uint32_t> sources(bool anchored) const {
    // The last few letters of many words are the same: list those endings once.
    const size_t start = first_step_.size() - 2;
    std::vector<std::vector<Places>> endings(start + 1);
    endings[0] = {{0, 0}};
    for (size_t state = 1; state < start; ++state) {
      const auto is_listed = [&](const Step& step) {
        return !endings[step.next].empty() && endings[step.next].size() <= longest_ending;
      };
      if (!std::ranges::all_of(steps(state), is_listed)) continue;
      for (const Step& step : steps(state)) {
        for (const Places ending : endings[step.next]) {
          endings[state].push_back(step.places + ending);
        }
      }
    }
    std::vector<uint32_t> result(child_.size);
    // No word begins with z, the last letter, and an anchored one begins with the first.
    for (const Step& step : steps(start).first(anchored ? 1 : letters_.size() - 1)) {
      walk(step.next, step.places, endings, result);
    }
    return result;
  }

 private:
  static constexpr size_t longest_ending = 12;

  struct Places {
    uint32_t child;
    uint32_t parent;
    Places operator+(Places other) const { return {child + other.child, parent + other.parent}; }
  };
  struct Step {
    size_t next;
    Places places;
  };

  std::span<const Step> steps(size_t state) const {
    return {steps_.data() + first_step_[state], steps_.data() + first_step_[state + 1]};
  }

  void add_steps(size_t state, const std::vector<int>& remaining) {
    in_parent_.assign(parent_.counts.size() - 1, 0);
    int length = 0;
    int copies = 0;
    for (size_t i = 0; i < letters_.size(); ++i) {
      in_parent_[static_cast<size_t>(letters_[i].parent)] += remaining[i];
      length += remaining[i];
      copies += remaining[i] * letters_[i].copies;
    }
    arrangements_before(in_parent_, parent_before_);
    arrangements_before(std::span(remaining).first(remaining.size() - 1), child_before_);
    for (size_t i = 0; i < letters_.size(); ++i) {
      if (remaining[i] == 0) continue;
      // At a z, the words whose exponent ends here come first: their later letters take all the z.
      const bool is_z = i + 1 == letters_.size();
      const uint64_t child =
          is_z ? sharings(remaining[i], length - remaining[i]) * child_.width : child_before_[i];
      uint64_t parent = parent_before_[static_cast<size_t>(letters_[i].parent)];
      for (int fewer = 0; fewer < letters_[i].copies; ++fewer) {
        parent += sharings(copies - fewer, length - 1) * parent_.width;
      }
      steps_.push_back(
          {state - strides_[i], {static_cast<uint32_t>(child), static_cast<uint32_t>(parent)}});
    }
  }

  void walk(size_t state, Places places, const std::vector<std::vector<Places>>& endings,
            std::vector<uint32_t>& result) const {
    for (const Places ending : endings[state]) {
      result[places.child + ending.child] = places.parent + ending.parent;
    }
    if (!endings[state].empty()) return;
    for (const Step& step : steps(state)) walk(step.next, places + step.places, endings, result);
  }

  const EliminationPlan& parent_;
  const EliminationPlan& child_;
  const Letters& letters_;
  std::vector<size_t> strides_;  // a state is the remaining counts, in mixed radix
  std::vector<size_t> first_step_;
  std::vector<Step> steps_;
  std::vector<int> in_parent_;
  std::vector<uint64_t> parent_before_;
  std::vector<uint64_t> child_before_;
};

}  // namespace

const EliminationPlan& EliminationPlans::plan(const std::vector<int>& counts) {
  const std::lock_guard lock(mutex_);
  std::unique_ptr<EliminationPlan>& plan = plans_[counts];
  if (plan) return *plan;
  plan = std::make_unique<EliminationPlan>();
  plan->counts = counts;
  std::vector<int> others(counts.begin(), counts.end() - 1);
  plan->others = std::accumulate(others.begin(), others.end(), 0);
  if (anchored_) --others[0];
  plan->width = arrangements(others);
  plan->size = plan->width * sharings(plan->copies(), plan->others);
  Letters letters;
  list_children(*plan, letters, 0, counts[0], 0, plan->copies());
  return *plan;
}

void EliminationPlans::build(const EliminationPlan& parent, const ChildClass& child, size_t next,
                             ChildClass::Route& route) {
  Letters letters = child.letters;
  std::swap(letters[next], letters.back());
  std::vector<int> counts;
  for (const auto& letter : letters) counts.push_back(letter.count);
  route.plan = &plan(counts);
  route.sources = RouteBuilder(parent, *route.plan, letters).sources(anchored_);
}

}  // namespace liestep::detail
