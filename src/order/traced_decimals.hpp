// A scheme as a function of the decimals that may have been rounded, recorded on a tape.
#pragma once

#include "numeric/residuals.hpp"
#include "order/expansion.hpp"
#include "scheme/rounding.hpp"

namespace liestep::detail {

class TracedDecimals {
 public:
  /// The scheme must have a record of its decimals.
  explicit TracedDecimals(const Scheme& scheme);

  /// Its inputs are the decimals that are not exact.
  Tape& tape() { return tape_; }
  /// Their places in the scheme's record, their standings and their values as written.
  const std::vector<size_t>& places() const { return places_; }
  const std::vector<Standing>& standings() const { return standings_; }
  const std::vector<Ball>& centre() const { return centre_; }
  /// The scheme and its factors, with symbols for those decimals alone.
  const Scheme& family() const { return samples_[0].scheme(); }
  const std::vector<Factor>& factors() const { return family().factors(); }

  /// The nodes that `conditions` makes of the expansion. What is to hold for all values of a
  /// scheme's symbols is asked at several, one after the other.
  template <class Conditions>
  std::vector<Node> trace(const Conditions& conditions) {
    std::vector<Node> nodes;
    for (Expansion<Node>& sample : samples_) {
      std::ranges::copy(conditions(sample), std::back_inserter(nodes));
    }
    return nodes;
  }
  size_t samples() const { return samples_.size(); }
  Residuals residuals(const std::vector<Node>& nodes);

  /// For each rounded decimal so many units of its last place, or the floor if that is more.
  /// For a short one, so many of the coarsest unit.
  Radii radii(double units, const Ball& floor = 0) const;
  /// The same, but the doubtful decimals may move too, by half a unit.
  Radii with_doubtful(Radii radii) const;
  /// Of the rounded decimal with the fewest places; zero if there is none.
  const Ball& coarsest_unit() const { return coarsest_unit_; }
  /// The digits of that decimal, and how many of them the coefficients lose by cancelling.
  int written_digits() const { return written_digits_; }
  int lost_digits() const { return lost_digits_; }

 private:
  int digits_of_coefficients();

  Tape tape_;
  std::vector<size_t> places_;
  std::vector<Standing> standings_;
  std::vector<Ball> centre_;
  std::vector<Ball> units_;
  std::vector<Expansion<Node>> samples_;
  Ball coarsest_unit_;
  int written_digits_ = 0;
  int lost_digits_ = 0;
};

}  // namespace liestep::detail
