#include "cli/output.hpp"

namespace liestep {
namespace {

int run_hamiltonian(const Arguments& arguments) {
  const auto [scheme, potential] = arguments.scheme_and_potential(true);
  const ModifiedHamiltonian result = modified_hamiltonian(
      scheme, arguments.integer("--degree").value_or(5), potential, arguments.algebra());
  deliver(
      arguments, [&](Page& page) { print(page, result); }, [&] { return to_json(result); });
  return 0;
}

}  // namespace

Command hamiltonian_command() {
  return {"hamiltonian",
          "The modified Hamiltonian: in Poisson brackets, in index form, and for a potential",
          "SCHEME",
          {{"--degree", "N", "The most letters in a bracket (5)"},
           {"--potential", "EXPR", "A formula in q1, q2, ..., or in q"},
           algebra_option()},
          {},
          {"hamiltonian leapfrog --degree 3 --potential '-1/sqrt(q1^2+q2^2)'"},
          run_hamiltonian};
}

}  // namespace liestep
