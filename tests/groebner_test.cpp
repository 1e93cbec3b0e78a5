// Gröbner bases of random ideals.
#include "math/groebner.hpp"

#include "dice.hpp"

using namespace liestep::detail;

BOOST_AUTO_TEST_SUITE(groebner_test)

using Ideal = std::vector<Polynomial>;

std::string text_of(const Ideal& ideal) {
  std::string text;
  for (const Polynomial& p : ideal) {
    for (const auto& [coefficient, exponents] : p.terms()) {
      text += " + " + coefficient.str();
      for (size_t i = 0; i < 3; ++i) {
        text += std::string("*") + "xyz"[i] + "^" + std::to_string(exponents[i]);
      }
    }
    text += "\n";
  }
  return text;
}

Polynomial random_polynomial(Dice& dice, const Ring& ring, int terms, long degree) {
  Polynomial sum(ring);
  for (int i = 0; i < terms; ++i) {
    Monomial exponents(3);
    for (long k = dice.between(0, degree); k > 0; --k) ++exponents[dice.word() % 3];
    sum += Polynomial(ring, {{dice.nonzero(5), exponents}});
  }
  return sum;
}

Ideal basis_of(Ideal ideal) {
  Budget budget(1e12);
  complete_basis(ideal, budget);
  return ideal;
}

// Adding multiples of one generator to another leaves the ideal as it is.
Ideal scrambled(Dice& dice, Ideal ideal) {
  for (size_t i = 0; i < ideal.size(); ++i) {
    ideal[i] += ideal[(i + 1) % ideal.size()] * random_polynomial(dice, ideal[i].ring(), 2, 1);
  }
  return ideal;
}

bool is_multiple(const Monomial& a, const Monomial& b) {
  return a[0] >= b[0] && a[1] >= b[1] && a[2] >= b[2];
}

Integer value_at(const Polynomial& p, const std::array<Integer, 3>& point) {
  Integer sum;
  for (auto [term, exponents] : p.terms()) {
    for (size_t i = 0; i < 3; ++i) term *= pow(point[i], static_cast<long>(exponents[i]));
    sum += term;
  }
  return sum;
}

BOOST_AUTO_TEST_CASE(the_ideal_of_n_points_leaves_n_monomials) {
  Dice dice(1);
  for (int trial = 0; trial < 40; ++trial) {
    const Ring ring(3, trial % 2 == 0 ? ORD_LEX : ORD_DEGREVLEX);
    const auto variable = [&](int i) { return Polynomial::variable(ring, i); };
    const Polynomial z = variable(2);
    const Integer a = dice.nonzero(4);
    const Integer b = dice.nonzero(4);
    Ideal ideal{variable(0) - z * z * a, variable(1) - z * z * z - z * b, Polynomial(ring, 1)};
    std::vector<std::array<Integer, 3>> points;
    for (long root = -5; root < 5; root += dice.between(2, 5)) {
      ideal[2] = ideal[2] * (z - Polynomial(ring, root));
      points.push_back({a * root * root, b * root + root * root * root, root});
    }
    ideal = scrambled(dice, ideal);
    BOOST_TEST_INFO_SCOPE(text_of(ideal));
    const Ideal basis = basis_of(ideal);
    for (const Polynomial& p : basis) {
      for (const auto& point : points) BOOST_TEST(value_at(p, point).is_zero());
    }
    size_t left = 0;
    for (ulong k = 0; k < 7 * 7 * 7; ++k) {
      const auto leads = [&](const Polynomial& p) {
        return is_multiple({k / 49, k / 7 % 7, k % 7}, p.monomial(0));
      };
      left += std::ranges::none_of(basis, leads) ? 1 : 0;
    }
    BOOST_TEST(left == points.size());
  }
}

BOOST_AUTO_TEST_CASE(every_pair_meets_buchbergers_criterion) {
  Dice dice(2);
  const Ring ring(3, ORD_DEGREVLEX);
  for (int trial = 0; trial < 200; ++trial) {
    Ideal ideal;
    for (long i = dice.between(2, 3); i > 0; --i) {
      ideal.push_back(random_polynomial(dice, ring, 2 + trial % 2, 5));
    }
    std::erase_if(ideal, std::mem_fn(&Polynomial::is_zero));
    BOOST_TEST_INFO_SCOPE(text_of(ideal));
    const Ideal basis = basis_of(ideal);
    for (const Polynomial& p : ideal) BOOST_TEST(reduce(p, basis).remainder.is_zero());
    // The leading term of q, without what it shares with that of p.
    const auto cofactor = [&](const Polynomial& p, const Polynomial& q) {
      Monomial exponents = q.monomial(0);
      for (size_t i = 0; i < 3; ++i) exponents[i] -= std::min(exponents[i], p.monomial(0)[i]);
      return Polynomial(ring, {{q.leading_integer(), exponents}});
    };
    for (const Polynomial& p : basis) {
      for (const Polynomial& q : basis) {
        if (&p == &q) continue;
        BOOST_TEST(!is_multiple(p.monomial(0), q.monomial(0)));
        BOOST_TEST(reduce(p * cofactor(p, q) - q * cofactor(q, p), basis).remainder.is_zero());
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_hidden_one_is_found_unless_the_budget_ends) {
  Dice dice(3);
  const Ring ring(3, ORD_DEGREVLEX);
  for (int trial = 0; trial < 20; ++trial) {
    const Polynomial p =
        random_polynomial(dice, ring, 3, 2) + pow(Polynomial::variable(ring, 0), 3);
    const Polynomial q =
        random_polynomial(dice, ring, 3, 2) + pow(Polynomial::variable(ring, 1), 3);
    Ideal ideal = scrambled(dice, {p * p, p * q + Polynomial(ring, 1)});
    BOOST_TEST_INFO_SCOPE(text_of(ideal));
    const Ideal basis = basis_of(ideal);
    BOOST_TEST((basis.size() == 1 && basis[0].is_one()));
    Budget little(10);
    BOOST_CHECK_THROW(complete_basis(ideal, little), Budget::Exhausted);
  }
}

BOOST_AUTO_TEST_SUITE_END()
