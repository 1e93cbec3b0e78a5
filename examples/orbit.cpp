// A hundred Kepler periods with a stepper that the build wrote.
#include <cmath>
#include <cstdio>
#include <exception>

#include "chin_c.hpp"

int main() try {
  using State = std::array<double, 2>;
  const chin_c_system<State> kepler;
  chin_c<State> stepper;
  State q{1.5, 0};  // the semi-major axis is 1, and the eccentricity 0.5
  State p{0, std::sqrt(1.0 / 3)};
  const double period = 2 * std::acos(-1.0);
  stepper.advance(kepler, q, p, period / 500, 50000);
  std::printf("x = %.4f, energy = %.8f\n", q[0], kepler.energy(q, p));
} catch (const std::exception& problem) {
  std::puts(problem.what());
  return 2;
}
