// Where the fits start.
#pragma once

#include "liestep/tune.hpp"
#include "numeric/random.hpp"
#include "problem/entrants.hpp"
#include "tuning/fit.hpp"

namespace liestep::detail {

class Seedbed {
 public:
  Seedbed(const TuneOptions& options, const Testbed& testbed, uint64_t seed);

  /// Whether a scheme of the catalogue meets the options' constraints.
  bool allows(const Entrant& entrant) const;
  Algebra algebra() const { return algebra_; }

  /// At most so many, the most promising first: from published schemes, which must be allowed and
  /// come best first, and from patterns.
  std::vector<Contender> sow(const std::vector<const Entrant*>& published, long work, size_t count);
  /// From the user's own. Throws input_error if none can meet the constraints.
  std::vector<Contender> sow_given(const std::vector<Scheme>& schemes, long work, size_t count);

 private:
  bool allows_shape(const Flows& flows) const;
  std::shared_ptr<Ansatz> ansatz_for(const Flows& flows);
  std::optional<Contender> settled(std::shared_ptr<Ansatz> ansatz, std::vector<double> point,
                                   long work, std::string origin) const;
  std::optional<Contender> from_flows(Flows flows, long work, const std::string& origin);
  std::optional<Contender> from_published(const Entrant& entrant, long repeats, long work);
  std::optional<Contender> from_pattern(size_t number, long work);
  std::vector<double> random_point(const Ansatz& ansatz);
  void shake(Flows& flows, double share);

  const TuneOptions& options_;
  const Testbed& testbed_;
  Algebra algebra_;
  Random random_;
  std::map<std::string, std::shared_ptr<Ansatz>> patterns_;
};

}  // namespace liestep::detail
