"""Samples Poisson brackets of phi^4 theory on a 16 x 16 lattice, for `liestep tune --brackets`."""
import sys

import numpy as np

MASS2, COUPLING, CHAINS = 0.5, 0.5, 200
random = np.random.default_rng(1)


def total(x):
    return x.sum(axis=(1, 2))


def hop(x):
    """The gradient of V2, the hopping term. V1 is MASS2 phi^2/2 + COUPLING phi^4/4."""
    return 4 * x - sum(np.roll(x, step, axis) for step in (1, -1) for axis in (1, 2))


def local(phi):
    return MASS2 * phi + COUPLING * phi**3


def energy(phi, p):
    return total(p**2 / 2 + phi * hop(phi) / 2 + MASS2 * phi**2 / 2 + COUPLING * phi**4 / 4)


def update(phi, h, steps=10):
    """One trajectory of plain HMC, for every chain."""
    p = random.normal(size=phi.shape)
    before, new = energy(phi, p), phi.copy()
    for _ in range(steps):
        new += h / 2 * p
        p -= h * (local(new) + hop(new))
        new += h / 2 * p
    accepted = np.log(random.random(CHAINS)) < before - energy(new, p)
    return np.where(accepted[:, None, None], new, phi)


phi = np.zeros((CHAINS, 16, 16))
for _ in range(30):
    phi = update(phi, random.uniform(0.03, 0.1))
p = random.normal(size=phi.shape)
brackets = {
    "{T,{T,V1}}": total((MASS2 + 3 * COUPLING * phi**2) * p**2),
    "{T,{T,V2}}": total(p * hop(p)),
    "{V1,{T,V1}}": -total(local(phi) ** 2),
    "{V1,{T,V2}}": -total(local(phi) * hop(phi)),
    "{V2,{T,V2}}": -total(hop(phi) ** 2),
}
np.savetxt(sys.stdout, np.transpose(list(brackets.values())), "%.6g", ",", header=",".join(brackets))
