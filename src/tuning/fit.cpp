// The residuals are the samples' errors, and for a forward scheme a barrier. The conditions hold
// throughout: the slopes are taken along their surface, and each step is brought back to it.
#include "tuning/fit.hpp"

#include <numeric>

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

// The directions across the conditions' surface, orthonormal in the given units, and for each the
// mixture of the conditions that measures the distance along it.
struct Normals {
  std::vector<Numbers> directions;
  std::vector<Numbers> mixtures;
};

Normals normals_of(const Numbers& slopes, const Numbers& units) {
  const size_t rows = slopes.size() / units.size();
  Normals normals;
  for (size_t i = 0; i < rows; ++i) {
    Numbers row = units;
    for (size_t j = 0; j < row.size(); ++j) row[j] *= slopes[i * row.size() + j];
    const double whole = std::sqrt(dot(row, row));
    Numbers mixture(rows);
    mixture[i] = 1;
    const size_t known = normals.directions.size();
    for (size_t k = 0; k < 2 * known; ++k) {  // twice, since the rows are nearly dependent
      const double share = dot(row, normals.directions[k % known]);
      add_multiple(row, -share, normals.directions[k % known]);
      add_multiple(mixture, -share, normals.mixtures[k % known]);
    }
    const double rest = std::sqrt(dot(row, row));
    if (!(rest > 1e-7 * whole + 1e-14)) continue;
    add_multiple(normals.directions.emplace_back(row.size()), 1 / rest, row);
    add_multiple(normals.mixtures.emplace_back(rows), 1 / rest, mixture);
  }
  return normals;
}

// Of a QR factorisation, with the solves that follow it.
double cost_of_algebra(double rows, double columns) {
  return rows * columns * (0.45 * columns + 16) + 1.5 * columns * columns * columns + 20000;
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
    const Numbers first = errors(point);
    barrier_ =
        1e-3 * std::sqrt(dot(first, first)) / static_cast<double>(family_.shape.kernel.size());
  }

  Numbers residuals(const Numbers& point) {
    Numbers values = errors(point);
    for (const Flow& flow : target_.forward ? family_.flows_at(point) : Flows()) {
      values.push_back(barrier_ / std::sqrt(flow.weight.real() + touch));
    }
    return values;
  }

  Numbers slopes(const Numbers& point) {
    const size_t n = point.size();
    std::vector<Numbers> columns = error_slopes(point);
    if (target_.forward) add_barrier_slopes(point, columns);
    family_.conditions(point);
    normals_ = normals_of(family_.conditions.jacobian(), units);
    measure_noise(point);
    if (normals_.directions.size() >= n) return Numbers(n * columns[0].size());
    for (const Numbers& direction : normals_.directions) {
      Numbers across(columns[0].size());
      for (size_t j = 0; j < n; ++j) add_multiple(across, direction[j] * units[j], columns[j]);
      for (size_t j = 0; j < n; ++j) add_multiple(columns[j], -direction[j] / units[j], across);
    }
    Numbers all;
    for (const Numbers& column : columns) all.insert(all.end(), column.begin(), column.end());
    spent += family_.cost * static_cast<double>(family_.conditions.rows()) / 2 +
             static_cast<double>(all.size() * normals_.directions.size()) +
             cost_of_algebra(static_cast<double>(columns[0].size()), static_cast<double>(n));
    return all;
  }

  /// By Newton's method with the slopes that were taken last. A condition of a high degree hardly
  /// depends on the weights, so its round-off would be a long way: that part is left alone.
  bool settle(Numbers& point) {
    constexpr int most_steps = 12;
    double last = HUGE_VAL;
    for (int steps = 0; steps < most_steps; ++steps) {
      const Numbers conditions = family_.conditions(point);
      spent += family_.cost;
      Numbers step(point.size());
      for (size_t k = 0; k < normals_.directions.size(); ++k) {
        const double distance = dot(normals_.mixtures[k], conditions);
        if (!(std::abs(distance) <= noise_[k])) {
          add_multiple(step, distance, normals_.directions[k]);
        }
      }
      const double length = std::sqrt(dot(step, step));
      if (length == 0) return true;
      if (!(length < (steps < 3 ? 10 : 1) * last)) return false;
      for (size_t j = 0; j < point.size(); ++j) point[j] -= units[j] * step[j];
      last = length;
    }
    return false;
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

  // From how the distances jump when the point moves in its last bits.
  void measure_noise(Numbers point) {
    constexpr int trials = 4;
    const Numbers centre = family_.conditions(point);
    noise_.clear();
    for (const Numbers& mixture : normals_.mixtures) {
      noise_.push_back(1e-15 * std::sqrt(dot(mixture, mixture)));
    }
    for (int trial = 0; trial < trials; ++trial) {
      for (size_t j = trial % 2; j < point.size(); j += 2) point[j] = std::nextafter(point[j], 0);
      Numbers jump = family_.conditions(point);
      add_multiple(jump, -1, centre);
      for (size_t k = 0; k < noise_.size(); ++k) {
        noise_[k] = std::max(noise_[k], 5 * std::abs(dot(normals_.mixtures[k], jump)));
      }
    }
    spent += (trials + 1) * family_.cost;
  }

  void add_barrier_slopes(const Numbers& point, std::vector<Numbers>& columns) {
    const Flows flows = family_.flows_at(point);
    const Numbers weights = family_.weights.jacobian();
    for (size_t i = 0; i < flows.size(); ++i) {
      const double slope = -barrier_ / 2 * std::pow(flows[i].weight.real() + touch, -1.5);
      for (size_t j = 0; j < point.size(); ++j) {
        columns[j].push_back(slope * weights[2 * i * point.size() + j]);
      }
    }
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
  Normals normals_;
  /// For each of them, the distance that round-off alone makes.
  Numbers noise_;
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
         family.cost * (4 * evaluations + static_cast<double>(family.conditions.rows()) / 2) +
         cost_of_algebra(usual_rows * count, columns);
}

void FitTarget::fit(Contender& contender, size_t samples, double budget) const {
  Misfit misfit(*this, contender, samples);
  const Numbers used(weights.begin(), weights.begin() + static_cast<long>(samples));
  const double least = floor * std::sqrt(dot(used, used));
  int steps = 0;
  const Valley valley{
      [&](const Numbers& point) { return misfit.residuals(point); },
      [&](const Numbers& point) { return misfit.slopes(point); },
      [&](Numbers& point) { return misfit.settle(point); }, misfit.units,
      [&](double norm) { return norm > least && (steps++ < 2 || misfit.spent < budget); }};
  contender.damping = std::min(10 * contender.damping, 1e-3);
  valley.descend(contender.point, contender.damping);
}

}  // namespace liestep::detail
