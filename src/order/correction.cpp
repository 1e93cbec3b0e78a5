#include "order/correction.hpp"

#include "math/matrix.hpp"

namespace liestep {
namespace {

size_t dimension(Algebra algebra, int degree) {
  return right_nested_basis(algebra, degree).elements.size();
}

// The coordinates of the bracket of element i of degree m with element j of degree n.
const std::map<size_t, Rational>& structure(Algebra algebra, int m, size_t i, int n, size_t j) {
  static std::map<std::tuple<Algebra, int, size_t, int, size_t>, std::map<size_t, Rational>> known;
  static std::map<std::pair<Algebra, std::string>, SparseVector> coordinates;
  const auto [entry, added] = known.try_emplace({algebra, m, i, n, j});
  if (!added) return entry->second;
  for (const auto& [letters, times] : commute(right_nested_basis(algebra, m).elements[i].letters,
                                              right_nested_basis(algebra, n).elements[j].letters)) {
    const auto [vector, fresh] = coordinates.try_emplace({algebra, letters});
    if (fresh) vector->second = right_nested_basis(algebra, m + n).coordinates(letters);
    for (const auto& [k, weight] : vector->second) entry->second[k] += weight * times;
  }
  return entry->second;
}

// Rows that turn R into the coordinates of C, and rows that must take R to zero.
struct Splitting {
  std::map<size_t, SparseVector> corrector;
  std::vector<SparseVector> conditions;
};

Splitting split(Algebra algebra, int degree) {
  const size_t rows = dimension(algebra, degree);
  const size_t unknowns = dimension(algebra, degree - 1);
  Matrix matrix(rows, unknowns + rows);
  for (size_t j = 0; j < unknowns; ++j) {
    for (const size_t letter : {size_t{0}, size_t{1}}) {
      for (const auto& [i, weight] : structure(algebra, 1, letter, degree - 1, j)) {
        Rational sum = matrix(i, j);
        matrix.set(i, j, sum += weight);
      }
    }
  }
  for (size_t i = 0; i < rows; ++i) matrix.set(i, unknowns + i, 1);
  // What commutes with T + V does not change the conditions, so those coordinates stay zero.
  Splitting result;
  const std::vector<size_t> pivots = matrix.reduce();
  for (size_t row = 0; row < rows; ++row) {
    SparseVector& weights =
        pivots[row] < unknowns ? result.corrector[pivots[row]] : result.conditions.emplace_back();
    for (size_t i = 0; i < rows; ++i) {
      if (!matrix(row, unknowns + i).is_zero()) weights.emplace_back(i, matrix(row, unknowns + i));
    }
  }
  return result;
}

template <class Scalar>
void add_bracket(std::vector<Scalar>& sum, Algebra algebra, int m, const std::vector<Scalar>& a,
                 int n, const std::vector<Scalar>& b) {
  for (size_t i = 0; i < a.size(); ++i) {
    for (size_t j = 0; j < b.size() && !a[i].is_zero(); ++j) {
      if (b[j].is_zero()) continue;
      const Scalar product = a[i] * b[j];
      for (const auto& [k, weight] : structure(algebra, m, i, n, j)) sum[k] += product * weight;
    }
  }
}

}  // namespace

template <class Scalar>
Correction<Scalar> correct(const LieVector<Scalar>& series, Algebra algebra, const Scalar& one) {
  const Scalar zero = one * 0;
  const auto at = [](int index) { return static_cast<size_t>(index); };
  const int order = static_cast<int>(series.size()) - 1;
  Correction<Scalar> result{{{}, {series[1][0] - one, series[1][1] - one}}, {{}}};
  // powers[k] is (-ad C)^k (T + V) / k!.
  std::vector<LieVector<Scalar>> powers(at(order), LieVector<Scalar>(at(order) + 1));
  powers[0][1] = {one, one};
  for (int n = 2; n <= order; ++n) {
    const auto next_power = [&](int k) -> const std::vector<Scalar>& {
      std::vector<Scalar> sum(dimension(algebra, n), zero);
      for (int m = 1; m <= n - k; ++m) {
        add_bracket(sum, algebra, m, result.corrector[at(m)], n - m, powers[at(k - 1)][at(n - m)]);
      }
      for (Scalar& value : sum) value = value * Rational(-1, k);
      return powers[at(k)][at(n)] = std::move(sum);
    };
    std::vector<Scalar> rest = series[at(n)];
    for (int k = 2; k < n; ++k) {
      const std::vector<Scalar>& known = next_power(k);
      for (size_t i = 0; i < rest.size(); ++i) rest[i] -= known[i];
    }
    const auto combine = [&](const SparseVector& weights) {
      Scalar sum = zero;
      for (const auto& [i, weight] : weights) sum += rest[i] * weight;
      return sum;
    };
    const Splitting splitting = split(algebra, n);
    result.corrector.emplace_back(dimension(algebra, n - 1), zero);
    for (const auto& [j, weights] : splitting.corrector) {
      result.corrector.back()[j] = combine(weights);
    }
    result.conditions.emplace_back();
    for (const auto& weights : splitting.conditions) {
      result.conditions.back().push_back(combine(weights));
    }
    if (n < order) next_power(1);
  }
  return result;
}

template Correction<Fraction> correct(const LieVector<Fraction>&, Algebra, const Fraction&);
template Correction<Node> correct(const LieVector<Node>&, Algebra, const Node&);

}  // namespace liestep
