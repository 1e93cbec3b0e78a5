// The residuals are the samples' errors, then the conditions, and for a forward scheme a barrier.
//
// The conditions are combined so that each measures a distance in the symbols, and weighted far
// above what such a distance could gain in the errors. The minimum then all but meets them.
#include "tuning/fit.hpp"

#include <numeric>

#include "numeric/newton.hpp"
#include "numeric/valley.hpp"

namespace liestep::detail {
namespace {

using Numbers = std::vector<double>;

double dot(const Numbers& a, const Numbers& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add_multiple(Numbers& sum, double factor, const Numbers& term) {
  for (size_t i = 0; i < sum.size(); ++i) sum[i] += factor * term[i];
}

// Combinations of a matrix's rows that are orthonormal in these units, and span all the rows.
std::vector<Numbers> orthonormal_mixtures(const Numbers& matrix, const Numbers& units) {
  const size_t rows = matrix.size() / units.size();
  std::vector<Numbers> basis;
  std::vector<Numbers> mixtures;
  for (size_t i = 0; i < rows; ++i) {
    Numbers row = units;
    for (size_t j = 0; j < row.size(); ++j) row[j] *= matrix[i * row.size() + j];
    const double whole = std::sqrt(dot(row, row));
    Numbers mixture(rows);
    mixture[i] = 1;
    for (size_t k = 0; k < basis.size(); ++k) {
      const double share = dot(row, basis[k]);
      add_multiple(row, -share, basis[k]);
      add_multiple(mixture, -share, mixtures[k]);
    }
    const double rest = std::sqrt(dot(row, row));
    if (!(rest > 1e-7 * whole + 1e-14)) continue;
    add_multiple(basis.emplace_back(row.size()), 1 / rest, row);
    add_multiple(mixtures.emplace_back(rows), 1 / rest, mixture);
  }
  return mixtures;
}

// Of a QR factorisation, with the solves that follow it.
double cost_of_algebra(double rows, double columns) {
  return rows * columns * (0.35 * columns + 12) + 1.5 * columns * columns * columns + 20000;
}

class Misfit {
 public:
  Misfit(const FitTarget& target, const Contender& contender, size_t samples)
      : target_(target),
        family_(contender.ansatz->numeric()),
        steps_(contender.steps),
        samples_(samples),
        cost_(static_cast<double>(samples) * target.testbed->cost(family_.shape.kernel, steps_)) {
    const Numbers& point = contender.point;
    set_units(point);
    double steepest = 0;
    const std::vector<Numbers> slopes = error_slopes(point);
    for (size_t j = 0; j < slopes.size(); ++j) {
      steepest = std::max(steepest, units[j] * std::sqrt(dot(slopes[j], slopes[j])));
    }
    family_.conditions(point);
    for (const Numbers& mixture : orthonormal_mixtures(family_.conditions.jacobian(), units)) {
      add_multiple(mixtures_.emplace_back(mixture.size()), 10 * steepest, mixture);
    }
    const Numbers first = errors(point);
    barrier_ =
        1e-3 * std::sqrt(dot(first, first)) / static_cast<double>(family_.shape.kernel.size());
  }

  Numbers residuals(const Numbers& point) {
    Numbers values = errors(point);
    const Numbers conditions = family_.conditions(point);
    spent += family_.cost;
    for (const Numbers& mixture : mixtures_) values.push_back(dot(mixture, conditions));
    for (const Flow& flow : target_.forward ? family_.flows_at(point) : Flows()) {
      values.push_back(barrier_ / std::sqrt(flow.weight.real() + touch));
    }
    return values;
  }

  Numbers slopes(const Numbers& point) {
    const size_t n = point.size();
    std::vector<Numbers> columns = error_slopes(point);
    family_.conditions(point);
    const Numbers conditions = family_.conditions.jacobian();
    const Flows flows = family_.flows_at(point);
    const Numbers weights = family_.weights.jacobian();
    Numbers all;
    for (size_t j = 0; j < n; ++j) {
      all.insert(all.end(), columns[j].begin(), columns[j].end());
      for (const Numbers& mixture : mixtures_) {
        double sum = 0;
        for (size_t i = 0; i < mixture.size(); ++i) sum += mixture[i] * conditions[i * n + j];
        all.push_back(sum);
      }
      for (size_t i = 0; target_.forward && i < flows.size(); ++i) {
        const double weight = flows[i].weight.real() + touch;
        all.push_back(-barrier_ / (2 * weight * std::sqrt(weight)) * weights[2 * i * n + j]);
      }
    }
    spent += family_.cost * static_cast<double>(family_.conditions.rows()) +
             cost_of_algebra(static_cast<double>(columns[0].size()), static_cast<double>(n));
    return all;
  }

  Numbers units;
  double spent = 0;

 private:
  /// A weight that the family fixes at zero must not make the barrier infinite.
  static constexpr double touch = 1e-30;

  void set_units(const Numbers& point) {
    family_.weights(point);
    const Numbers slopes = family_.weights.jacobian();
    units.resize(point.size());
    for (size_t i = 0; i < slopes.size(); ++i) {
      const double slope = slopes[i] / (i / point.size() % 2 == 0 ? 1 : family_.gradient_unit());
      units[i % point.size()] += slope * slope;
    }
    for (double& unit : units) unit = unit > 0 ? 1 / std::sqrt(unit) : 1;
  }

  Numbers weighted(Numbers values) const {
    const size_t rows = values.size() / samples_;
    for (size_t k = 0; k < samples_; ++k) {
      for (size_t i = 0; i < rows; ++i) values[k * rows + i] *= target_.weights[k];
    }
    return values;
  }

  Numbers errors(const Numbers& point) {
    spent += cost_;
    return weighted(
        target_.testbed->residuals({family_.flows_at(point), steps_, target_.energy, samples_}));
  }

  std::vector<Numbers> error_slopes(const Numbers& point) {
    const Flows flows = family_.flows_at(point);
    const Numbers by_weight = target_.testbed->slopes({flows, steps_, target_.energy, samples_});
    if (by_weight.empty()) return differences(point);
    spent += static_cast<double>(samples_) * target_.testbed->cost_of_slopes(flows, steps_);
    const Numbers weights = family_.weights.jacobian();
    const size_t rows = by_weight.size() / (2 * flows.size());
    std::vector columns(point.size(), Numbers(rows));
    for (size_t i = 0; i < weights.size(); ++i) {
      if (weights[i] == 0) continue;
      const double* term = &by_weight[i / point.size() * rows];
      Numbers& column = columns[i % point.size()];
      for (size_t row = 0; row < rows; ++row) column[row] += weights[i] * term[row];
    }
    for (Numbers& column : columns) column = weighted(std::move(column));
    return columns;
  }

  std::vector<Numbers> differences(const Numbers& point) {
    std::vector<Numbers> columns;
    for (size_t j = 0; j < point.size(); ++j) {
      const double step = 1e-5 * units[j] / static_cast<double>(family_.shape.kernel.size());
      for (const double sign : {1.0, -1.0}) {
        Numbers moved = point;
        moved[j] += sign * step;
        const Numbers values = errors(moved);
        if (sign > 0) columns.emplace_back(values.size());
        add_multiple(columns.back(), sign / (2 * step), values);
      }
    }
    return columns;
  }

  const FitTarget& target_;
  Ansatz::Numeric family_;
  long steps_;
  size_t samples_;
  double cost_;
  std::vector<Numbers> mixtures_;
  double barrier_ = 0;
};

}  // namespace

double FitTarget::cost_of_step(const Contender& contender, size_t samples) const {
  constexpr double evaluations = 4;
  constexpr double usual_rows = 6;
  const Ansatz::Numeric& family = contender.ansatz->numeric();
  const auto count = static_cast<double>(samples);
  const auto columns = static_cast<double>(contender.point.size());
  const double once = testbed->cost(family.shape.kernel, contender.steps);
  const double slopes = testbed->cost_of_slopes(family.shape.kernel, contender.steps);
  return count * (evaluations * once + (slopes > 0 ? slopes : 2 * columns * once)) +
         family.cost * (evaluations + static_cast<double>(family.conditions.rows())) +
         cost_of_algebra(usual_rows * count, columns);
}

double FitTarget::fit(Contender& contender, size_t samples, double budget) const {
  Misfit misfit(*this, contender, samples);
  const Numbers used(weights.begin(), weights.begin() + static_cast<long>(samples));
  const double least = floor * std::sqrt(dot(used, used));
  int steps = 0;
  const Valley valley{
      [&](const Numbers& point) { return misfit.residuals(point); },
      [&](const Numbers& point) { return misfit.slopes(point); }, misfit.units,
      [&](double norm) { return norm > least && (steps++ < 2 || misfit.spent < budget); }};
  Numbers point = contender.point;
  contender.damping = std::min(10 * contender.damping, 1e-3);
  valley.descend(point, contender.damping);
  Ansatz::Numeric family = contender.ansatz->numeric();
  if (find_zero(family.conditions, point, 20) &&
      (!forward || are_forward(family.flows_at(point)))) {
    contender.point = point;
  }
  return misfit.spent;
}

}  // namespace liestep::detail
