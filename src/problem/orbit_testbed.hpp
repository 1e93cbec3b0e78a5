#pragma once

#include "problem/reference.hpp"
#include "problem/testbed.hpp"

namespace liestep::detail {

/// Starts of a mechanical system. Its errors are those of q and p, and not of x and y.
class OrbitTestbed final : public Testbed {
 public:
  OrbitTestbed(std::shared_ptr<const ForceField> field, double time, std::vector<Phase> starts,
               const std::vector<TrueEnd>& ends);

  size_t size() const override { return starts_.size(); }
  std::vector<ErrorPair> squared_errors(const Stepping& stepping, long steps, size_t first,
                                        size_t count) const override;
  std::vector<double> residuals(const FitRequest& request) const override;
  std::vector<double> slopes(const FitRequest& request) const override;
  double cost(const Flows& kernel, long steps) const override;
  double cost_of_slopes(const Flows& kernel, long steps) const override;

  /// Whether some start has no energy, so that its error is not relative to that.
  bool has_zero_energy() const { return has_zero_energy_; }

 private:
  Flight flight_from(size_t first, size_t end, Flight::Mode mode) const;
  /// Calls visit(flight, first sample, samples, row within a sample) for each row of residuals.
  template <class Visit>
  void for_each_row(const FitRequest& request, Flight::Mode mode, const Visit& visit) const;
  size_t rows_of(const FitRequest& request) const;

  std::shared_ptr<const ForceField> field_;
  double time_;
  std::vector<Phase> starts_;
  std::vector<Phase> ends_;
  /// From an entry of the state to its share of the root mean square in q and p.
  std::vector<double> units_;
  std::vector<double> energies_;
  /// What the error of each energy is multiplied by.
  std::vector<double> energy_units_;
  bool has_zero_energy_ = false;
};

}  // namespace liestep::detail
