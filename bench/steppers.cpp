// An emitted stepper against a hand-written loop and Boost.Odeint, with the same coefficients.
#include <algorithm>
#include <array>
#include <boost/numeric/odeint/stepper/symplectic_rkn_sb3a_mclachlan.hpp>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <vector>

#include "sb3a.hpp"

namespace {

struct Kepler {
  using State = std::array<double, 2>;
  static constexpr const char* name = "Kepler";
  static constexpr long steps = 200000;
  static State start_q() { return {1.5, 0}; }
  static State start_p() { return {0, 0.6}; }
  void operator()(const State& q, State& f) const {
    const double r2 = q[0] * q[0] + q[1] * q[1];
    const double scale = -1 / (r2 * std::sqrt(r2));
    f = {scale * q[0], scale * q[1]};
  }
};

// Fermi, Pasta, Ulam and Tsingou's, with fixed ends.
struct Chain {
  using State = std::vector<double>;
  static constexpr const char* name = "chain of 100000";
  static constexpr long steps = 40;
  static State start_p() { return State(100000); }
  static State start_q() {
    State q = start_p();
    for (size_t i = 0; i < q.size(); ++i) q[i] = std::sin(0.3 * static_cast<double>(i));
    return q;
  }
  void operator()(const State& q, State& f) const {
    const auto tension = [](double stretch) { return stretch + stretch * stretch * stretch; };
    f.front() = f.back() = 0;
    for (size_t i = 1; i + 1 < q.size(); ++i) {
      f[i] = tension(q[i + 1] - q[i]) - tension(q[i] - q[i - 1]);
    }
  }
};

// As one would write it for speed: outer drifts merged, and each kick in one pass with its drift.
template <class Problem, class State>
void by_hand(const Problem& force, State& q, State& p, State& f, double h, long steps) {
  constexpr double a = 0.40518861839525227722;
  constexpr double b = -0.28714404081652408900;
  const std::array<double, 5> kicks{-3.0 / 73 * h, 17.0 / 59 * h, 2179.0 / 4307 * h, 17.0 / 59 * h,
                                    -3.0 / 73 * h};
  std::array<double, 5> drifts{b * h, (0.5 - a - b) * h, (0.5 - a - b) * h, b * h, 2 * a * h};
  for (size_t i = 0; i < q.size(); ++i) q[i] += a * h * p[i];
  for (long n = 1; n <= steps; ++n) {
    if (n == steps) drifts[4] = a * h;
    for (size_t stage = 0; stage < 5; ++stage) {
      force(q, f);
      const double kick = kicks[stage];
      const double drift = drifts[stage];
      for (size_t i = 0; i < q.size(); ++i) {
        p[i] += kick * f[i];
        q[i] += drift * p[i];
      }
    }
  }
}

template <class Problem>
bool compare() {
  using State = typename Problem::State;
  constexpr double h = 0.01;
  const Problem force;
  sb3a<State> emitted;
  boost::numeric::odeint::symplectic_rkn_sb3a_mclachlan<State> odeint;
  State f = Problem::start_q();
  std::array<double, 3> best{1e9, 1e9, 1e9};
  std::array<double, 3> ends{};
  for (size_t turn = 0; turn < 3 * 31; ++turn) {  // in turns, so that all meet the same machine
    State q = Problem::start_q();
    State p = Problem::start_p();
    const auto start = std::chrono::steady_clock::now();
    if (turn % 3 == 0) emitted.advance(force, q, p, h, Problem::steps);
    if (turn % 3 == 1) by_hand(force, q, p, f, h, Problem::steps);
    for (long n = 0; turn % 3 == 2 && n < Problem::steps; ++n) odeint.do_step(force, q, p, 0.0, h);
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    best[turn % 3] = std::min(best[turn % 3], time.count());
    ends[turn % 3] = q[1];
  }
  const bool same = std::abs(ends[0] - ends[1]) < 1e-6 && std::abs(ends[0] - ends[2]) < 1e-6;
  std::printf("| %s | %.3f | %.3f | %s |\n", Problem::name, best[0] / best[1], best[0] / best[2],
              same ? "yes" : "NO");
  return same;
}

}  // namespace

int main() try {
  std::puts(
      "| problem | time over a hand-written loop's | over Odeint's | same result "
      "|\n|---|---|---|---|");
  const bool kepler = compare<Kepler>();
  return compare<Chain>() && kepler ? 0 : 1;
} catch (const std::exception& problem) {
  std::puts(problem.what());
  return 2;
}
