// The gradient weight that lets a corrector raise leapfrog to order 4, and what it then gives.
#include <iostream>
#include <liestep/liestep.hpp>

int main() {
  using namespace liestep;
  try {
    const Scheme family = read_scheme("T(1/2) V(1, alpha) T(1/2)");
    std::cout << "e_VTV = " << to_string(expand(family, 3).coefficient("e_VTV")) << '\n';

    SolveOptions options;
    options.effective_order = 4;
    const Solutions found = solve(family, options);
    const Scheme kernel = member_of(family, only_solution(found));
    std::cout << to_string(kernel) << '\n';
    std::cout << "omega_4 = " << to_string(oscillator(kernel, 4).frequency[4]) << '\n';
  } catch (const error& problem) {
    std::cerr << problem.what() << '\n';
    return 2;
  }
}
