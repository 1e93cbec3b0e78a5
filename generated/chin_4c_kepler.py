# A splitting integrator for H = p^2/2m + V(q), written by liestep 0.1.0.
# It depends on none of liestep's libraries.
#
# Scheme: chin-4c. Chin's algorithm C: 4ACB with t0 = 1/6 and alpha = 0
# Source: Chin, Phys. Lett. A 226, 344, 1997
# Product: T(1/6) V(3/8) T(1/3) V(1/4, 1/192) T(1/3) V(3/8) T(1/6)
# Order: 4.
# Cost: 3 forces and 1 gradient a step.
# Leading errors:
#   e_TTTTV = -7/51840
#   e_VTTTV = -1/8640
#   e_TTVTV = -1/1920
#   e_VTVTV = -7/15360
# Command: liestep emit chin-4c --lang python --potential '-1/sqrt(q1^2+q2^2)' --self-test
from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np


class chin_4c:
    """A system has force(q), which returns F, or is that function.
    force_gradient(q, f) returns 2 (dF/dq) f: that is grad |F|^2. With masses f is F/m."""

    def __init__(self, masses: Any = 1.0) -> None:
        self.masses = np.asarray(masses)  # along the first axes of q
        # The weights of the drifts (t), the kicks (v) and the gradients (u).
        self.t: list[Any] = [0.0] * 2
        self.v: list[Any] = [0.0] * 2
        self.u: list[Any] = [0.0] * 1
        self.t[0] = 1.0 / 6
        self.t[1] = 1.0 / 3
        self.v[0] = 3.0 / 8
        self.v[1] = 1.0 / 4
        self.u[0] = 1.0 / 192

    def advance_flows(
        self,
        drift: Callable[[Any], Any],
        kick: Callable[[Any, Any], Any],
        h: float, n_steps: int
    ) -> None:
        """drift(dt) is exp(dt T); kick(dt, gradient_dt) is exp(dt V + gradient_dt [V,[T,V]])."""
        if n_steps < 1:
            return
        h3 = h * h * h
        drift(self.t[0] * h)
        for n in range(1, n_steps + 1):
            kick(self.v[0] * h, 0.0)
            drift(self.t[1] * h)
            kick(self.v[1] * h, self.u[0] * h3)
            drift(self.t[1] * h)
            if n == n_steps:
                break  # what follows joins two rounds
            kick(self.v[0] * h, 0.0)
            drift(self.t[1] * h)
        kick(self.v[0] * h, 0.0)
        drift(self.t[0] * h)

    def advance(
        self,
        system: Any,
        q: Any, p: Any, h: float, n_steps: int
    ) -> None:
        """Changes the arrays q and p in place."""
        if n_steps < 1:
            return
        self._prepare(q, p)
        h3 = h * h * h
        self._drift(q, p, self.t[0] * h)
        for n in range(1, n_steps + 1):
            f = self._force(system, q)
            self._kick(p, self.v[0] * h * f)
            self._drift(q, p, self.t[1] * h)
            f = self._force(system, q)
            g = system.force_gradient(q, f / self._masses)
            self._kick(p, self.v[1] * h * f + self.u[0] * h3 * g)
            self._drift(q, p, self.t[1] * h)
            if n == n_steps:
                break  # what follows joins two rounds
            f = self._force(system, q)
            self._kick(p, self.v[0] * h * f)
            self._drift(q, p, self.t[1] * h)
        f = self._force(system, q)
        self._kick(p, self.v[0] * h * f)
        self._drift(q, p, self.t[0] * h)

    def _prepare(self, q: Any, p: Any) -> None:
        if not (isinstance(q, np.ndarray) and isinstance(p, np.ndarray) and q.shape == p.shape):
            raise TypeError("chin_4c: q and p must be NumPy arrays of one shape")
        self._masses = self.masses.reshape(self.masses.shape + (1,) * (q.ndim - self.masses.ndim))

    @staticmethod
    def _force(system: Any, q: Any) -> Any:
        return getattr(system, "force", system)(q)

    def _drift(self, q: Any, p: Any, t: float) -> None:
        q += t * (p / self._masses)

    def _kick(self, p: Any, impulse: Any) -> None:
        p += impulse


class chin_4c_system:
    """The potential, for arrays whose first axis has length 2."""

    def force(self, q: Any) -> Any:
        if len(q) != 2:
            raise ValueError("chin_4c: the potential has 2 coordinates")
        f = np.empty_like(q * 1.0)
        tmp1 = 1.0 / np.sqrt(q[0] * q[0] + q[1] * q[1])
        tmp2 = tmp1 * tmp1 * tmp1
        f[0] = -q[0] * tmp2
        f[1] = -q[1] * tmp2
        return f

    def force_gradient(self, q: Any, f: Any) -> Any:
        g = np.empty_like(q * 1.0)
        tmp1 = 1.0 / np.sqrt(q[0] * q[0] + q[1] * q[1])
        tmp2 = tmp1 * tmp1
        tmp3 = tmp1 * tmp2
        tmp4 = -q[0] * f[0] * 2.0 - q[1] * f[1] * 2.0
        tmp5 = tmp2 * (tmp2 * tmp4 + tmp1 * tmp4 * tmp1 * 2.0) * tmp1
        g[0] = -f[0] * tmp3 * 2.0 - q[0] * tmp5
        g[1] = -f[1] * tmp3 * 2.0 - q[1] * tmp5
        return g

    def energy(self, q: Any, p: Any) -> Any:
        """For masses of 1."""
        total = -1.0 / np.sqrt(q[0] * q[0] + q[1] * q[1])
        return total + np.sum(p * p, axis=0) / 2


def self_test() -> bool:
    """Halves the step until round-off shows. Fails unless the last changes fall as h^4."""
    method = chin_4c()
    problems: Any = [
        chin_4c_system(),
    ]

    def energy(q: Any, p: Any) -> Any:
        return sum(part.energy(q, 0 * p) for part in problems) + p @ p / 2

    index = np.arange(2)
    coarse, change, rates = np.zeros(2), 0.0, [0.0]
    print(" steps energy error  change in q  order")
    for n in 2 ** np.arange(13):
        q, p = 1 - 0.7 * index / 2, np.where(index % 2 == 0, 0.5, -0.6)
        start = energy(q, p)
        method.advance(
            problems[0], q, p, 1 / n, n)
        drift = abs(energy(q, p) - start)
        earlier, change, coarse = change, float(np.linalg.norm(q - coarse)), q
        if n > 1 and change < max(1e-29, 1000 * float(np.finfo(float).eps)):
            break
        if n >= 4:
            rates.append(np.log2(np.divide(earlier, change)))
            print(f"{n:6} {drift:12.3e} {change:12.3e} {rates[-1]:6.2f}")
    if len(rates) == 1 and drift < 0.01:
        print("the error is at round-off at once, so no order shows")
        return True
    passed = bool(max(rates[-2:]) > 4 - 0.5 and drift < 0.01)
    print("order 4:", "confirmed" if passed else "NOT confirmed")
    return passed


if __name__ == "__main__":
    raise SystemExit(0 if self_test() else 1)
