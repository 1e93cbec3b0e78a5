#include "math/groebner.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace liestep::detail {
namespace {

long degree_of(const Monomial& monomial) {
  return static_cast<long>(std::accumulate(monomial.begin(), monomial.end(), ulong{0}));
}

Monomial common_multiple(Monomial a, const Monomial& b) {
  for (size_t i = 0; i < a.size(); ++i) a[i] = std::max(a[i], b[i]);
  return a;
}

class Buchberger {
 public:
  explicit Buchberger(Budget& budget) : budget_(budget) {}

  void add(const Polynomial& polynomial, long sugar) {
    const std::vector<Polynomial> divisors = basis();
    const Remainder reduced = reduce(polynomial, divisors);
    const Polynomial& rest = reduced.remainder;
    // Each term may take a multiple of a divisor, whose numbers meet the scaled ones of the rest.
    double work = words_of(polynomial);
    for (const Polynomial& divisor : divisors) work += words_of(divisor);
    const auto terms = static_cast<double>(polynomial.size() + rest.size());
    const auto length = static_cast<double>(reduced.multiplier.bits() + polynomial.bits()) / 64;
    budget_.spend(work * std::sqrt(terms) * (8 + length));
    if (rest.is_zero()) return;
    members_.push_back({rest.primitive(), rest.monomial(0), std::max(sugar, rest.total_degree())});
    update_pairs();
  }

  void run(long highest_degree) {
    while (!pairs_.empty()) {
      const auto next = std::ranges::min_element(pairs_, {}, [](const Pair& pair) {
        return std::pair(pair.sugar, degree_of(pair.multiple));
      });
      const Pair pair = *next;
      pairs_.erase(next);
      if (degree_of(pair.multiple) > highest_degree) continue;
      const Member& a = members_[pair.first];
      const Member& b = members_[pair.second];
      add(lifted(a, pair.multiple, b) - lifted(b, pair.multiple, a), pair.sugar);
    }
  }

  std::vector<Polynomial> basis() const {
    std::vector<Polynomial> result;
    for (const Member& member : members_) {
      if (member.active) result.push_back(member.polynomial);
    }
    std::ranges::stable_sort(result, {}, words_of);
    return result;
  }

 private:
  struct Member {
    Polynomial polynomial;
    Monomial leader;
    long sugar;
    bool active = true;
  };
  struct Pair {
    size_t first;
    size_t second;
    Monomial multiple;
    long sugar;
  };

  static Polynomial lifted(const Member& member, Monomial multiple, const Member& other) {
    for (size_t i = 0; i < multiple.size(); ++i) multiple[i] -= member.leader[i];
    const Integer theirs = other.polynomial.leading_integer();
    const Integer weight = exact_quotient(theirs, gcd(theirs, member.polynomial.leading_integer()));
    return member.polynomial * Polynomial(member.polynomial.ring(), {{weight, multiple}});
  }

  // Gebauer and Möller's criteria.
  void update_pairs() {
    const size_t last = members_.size() - 1;
    const Member& added = members_[last];
    const auto with_added = [&](size_t i) {
      return common_multiple(members_[i].leader, added.leader);
    };
    std::erase_if(pairs_, [&](const Pair& pair) {
      return divides(added.leader, pair.multiple) && with_added(pair.first) != pair.multiple &&
             with_added(pair.second) != pair.multiple;
    });
    const auto coprime = [&](const Pair& pair) {
      return degree_of(pair.multiple) ==
             degree_of(members_[pair.first].leader) + degree_of(added.leader);
    };
    std::vector<Pair> fresh;
    for (size_t i = 0; i < last; ++i) {
      Member& member = members_[i];
      if (!member.active) continue;
      const long excess =
          std::max(member.sugar - degree_of(member.leader), added.sugar - degree_of(added.leader));
      fresh.push_back({i, last, with_added(i), excess + degree_of(with_added(i))});
      member.active = !divides(added.leader, member.leader);
    }
    std::ranges::stable_sort(fresh, {}, [&](const Pair& pair) {
      return std::pair(degree_of(pair.multiple), !coprime(pair));
    });
    for (auto pair = fresh.begin(); pair != fresh.end(); ++pair) {
      const auto covers = [&](const Pair& other) {
        return divides(other.multiple, pair->multiple);
      };
      if (!coprime(*pair) && std::none_of(fresh.begin(), pair, covers)) pairs_.push_back(*pair);
    }
  }

  Budget& budget_;
  std::vector<Member> members_;
  std::vector<Pair> pairs_;
};

}  // namespace

double words_of(const Polynomial& polynomial) {
  return static_cast<double>(polynomial.size()) * (2 + static_cast<double>(polynomial.bits()) / 64);
}

bool divides(const Monomial& a, const Monomial& b) {
  return std::ranges::equal(a, b, std::less_equal());
}

void complete_basis(std::vector<Polynomial>& basis, Budget& budget, long highest_degree) {
  std::ranges::stable_sort(basis, {}, &Polynomial::total_degree);
  Buchberger work(budget);
  for (const Polynomial& polynomial : basis) work.add(polynomial, polynomial.total_degree());
  work.run(highest_degree);
  basis = work.basis();
}

}  // namespace liestep::detail
