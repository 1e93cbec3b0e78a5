#include "numeric/iteration.hpp"

#include <algorithm>

namespace liestep::detail {
namespace {

enum class Proposal { good, none, only_round_off };

// The power 3/2 tames the rows that repeat others only at a zero, and still converges
// quadratically.
Proposal propose_near(Linearization& function) {
  return function.propose({.factor = 1, .power = 1.5}) < 0.98 ? Proposal::good : Proposal::none;
}

// Raises the caution until a step leaves less than the allowed share, and then lowers it a little.
Proposal propose_with_caution(Linearization& function, double distance, double allowed,
                              double& caution) {
  for (; caution <= 1e4; caution *= 8) {
    const double share = function.propose({.factor = caution, .power = 1});
    if (distance < 1e-12 && share > 0.5) return Proposal::only_round_off;
    if (share < allowed) {
      caution = std::max(caution / 4, 1e-6);
      return Proposal::good;
    }
  }
  return distance < 1e-11 ? Proposal::only_round_off : Proposal::none;
}

}  // namespace

bool Iteration::run(Linearization& function) const {
  double caution = 1e-2;
  double best_bits = 0;
  int slow_steps = 0;
  double bits_to_pass = -HUGE_VAL;
  int waited = 0;
  for (int step = 0; step < most_steps && slow_steps < most_slow_steps && waited < patience;
       ++step) {
    const std::optional<double> bits = function.linearize();
    if (!bits) return false;
    if (*bits == Linearization::arrived) return true;

    if (*bits < best_bits + 2) ++slow_steps;
    best_bits = std::max(best_bits, *bits);
    waited = *bits > bits_to_pass ? 0 : waited + 1;
    if (waited == 0) bits_to_pass = *bits - std::log2(0.8);

    // Far from a zero, steps uphill get out of the many local minima: they make a start at order 8
    // succeed some fifty times as often.
    const double distance = std::exp2(-*bits);
    const bool roaming = distance > 1e-3 && step < 0.75 * most_steps;
    const Proposal proposal =
        start == Start::near
            ? propose_near(function)
            : propose_with_caution(function, distance, roaming ? 30 : 1 - 1e-4, caution);
    if (proposal != Proposal::good) return proposal == Proposal::only_round_off;
    function.move();
  }
  return false;
}

}  // namespace liestep::detail
