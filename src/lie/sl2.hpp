// The oscillator's algebra. With omega = 1, T and V are 2 x 2 matrices that act on the row (q, p),
// so that the leftmost factor of a product acts first.
#pragma once

#include <array>
#include <string_view>

namespace liestep::detail {

/// The matrix [[diagonal, -kick], [drift, -diagonal]], which is the flow of the Hamiltonian
/// drift p^2/2 + kick q^2/2 + diagonal q p.
struct Sl2 {
  long drift = 0;
  long kick = 0;
  long diagonal = 0;
};

/// The right-nested commutator of these letters. At most one of its three parts is not zero.
inline Sl2 harmonic_commutator(std::string_view letters) {
  if (letters.size() == 1) return letters[0] == 'T' ? Sl2{1, 0, 0} : Sl2{0, 1, 0};
  const Sl2 inner = harmonic_commutator(letters.substr(1));
  if (letters[0] == 'T') return {2 * inner.diagonal, 0, inner.kick};
  return {0, -2 * inner.diagonal, -inner.drift};
}

}  // namespace liestep::detail
