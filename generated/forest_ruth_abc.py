# A splitting integrator for 3 operators, written by liestep 0.1.0.
# It depends on none of liestep's libraries.
#
# Scheme: forest-ruth. The triple jump: three leapfrog steps
# Source: Forest, Ruth, Physica D 43, 105, 1990
# Operators: A, B, C. On forces, A is p^2/2m and the others are potentials.
# Product: S((4 + 2*2^(1/3) + 2^(2/3))/6) S(-(1 + 2*2^(1/3) + 2^(2/3))/3) S((4 + 2*2^(1/3) +
#   2^(2/3))/6)
# Potential: (q1^3*cos(3*t) + q1*q2^2*cos(3*t) - 4*sqrt(q1^2 + q2^2))/(4*(q1^2 + q2^2));
#   cos((2*q1 - q2)/2)/2.
# Order: 4.
# Cost: 3 forces of B, 3 forces of C a step.
# On flows: 3 calls of A, 6 calls of B, 3 calls of C a step.
# On your own symmetric step: order 4; 3 calls of it a step.
# On your own method and its adjoint: order 4; 3 calls of M, 3 calls of M* a step.
# Leading errors: 48 coefficients of norm 0.253, which liestep check lists.
# Command: liestep emit forest-ruth --operators A,B,C --time-dependent --self-test --lang
#   python
from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np


class forest_ruth:
    """A system has force(q, t), which returns F, or is that function. Each potential has one."""

    def __init__(self, masses: Any = 1.0) -> None:
        self.masses = np.asarray(masses)  # along the first axes of q
        # The weights of the first flow (t), the others (v), the gradients (u), your steps (w).
        self.t: list[Any] = [0.0] * 3
        self.v: list[Any] = [0.0] * 4
        self.w: list[Any] = [0.0] * 4
        self.t[0] = 0.6756035959798288170238439
        self.t[1] = -0.1756035959798288170238439
        self.t[2] = 1.351207191959657634047688
        self.v[0] = 1.351207191959657634047688
        self.v[1] = -1.702414383919315268095376
        self.v[2] = 0.6756035959798288170238439
        self.v[3] = -0.8512071919596576340476878
        self.w[0] = 1.351207191959657634047688
        self.w[1] = -1.702414383919315268095376
        self.w[2] = 0.6756035959798288170238439
        self.w[3] = -0.8512071919596576340476878

    def advance_flows(
        self,
        flow_A: Callable[[Any], Any],
        flow_B: Callable[[Any], Any],
        flow_C: Callable[[Any], Any],
        h: float, n_steps: int
    ) -> None:
        """flow_X(dt) is exp(dt X)."""
        if n_steps < 1:
            return
        flow_A(self.t[0] * h)
        for n in range(1, n_steps + 1):
            flow_B(self.v[2] * h)
            flow_C(self.v[0] * h)
            flow_B(self.v[2] * h)
            flow_A(self.t[1] * h)
            flow_B(self.v[3] * h)
            flow_C(self.v[1] * h)
            flow_B(self.v[3] * h)
            flow_A(self.t[1] * h)
            flow_B(self.v[2] * h)
            flow_C(self.v[0] * h)
            if n == n_steps:
                break  # what follows joins two rounds
            flow_B(self.v[2] * h)
            flow_A(self.t[2] * h)
        flow_B(self.v[2] * h)
        flow_A(self.t[0] * h)

    def advance_symmetric(
        self,
        own_step: Callable[[Any], Any],
        h: float, n_steps: int
    ) -> None:
        """own_step(dt) is any symmetric step of order 2."""
        if n_steps < 1:
            return
        for n in range(1, n_steps + 1):
            own_step(self.w[0] * h)
            own_step(self.w[1] * h)
            own_step(self.w[0] * h)

    def advance_adjoint(
        self,
        own_method: Callable[[Any], Any],
        own_adjoint: Callable[[Any], Any],
        h: float, n_steps: int
    ) -> None:
        """own_method(dt) is any method of order 1, and own_adjoint(dt) undoes own_method(-dt)."""
        if n_steps < 1:
            return
        for n in range(1, n_steps + 1):
            own_method(self.w[2] * h)
            own_adjoint(self.w[2] * h)
            own_method(self.w[3] * h)
            own_adjoint(self.w[3] * h)
            own_method(self.w[2] * h)
            own_adjoint(self.w[2] * h)

    def advance(
        self,
        system_B: Any,
        system_C: Any,
        q: Any, p: Any, t: float, h: float, n_steps: int
    ) -> float:
        """Changes the arrays q and p in place, and returns the time."""
        if n_steps < 1:
            return t
        self._prepare(q, p)
        self._drift(q, p, self.t[0] * h)
        t = self._later(t, self.t[0] * h)
        for n in range(1, n_steps + 1):
            f = self._force(system_B, q, t)
            self._kick(p, self.v[0] * h * f)
            f = self._force(system_C, q, t)
            self._kick(p, self.v[0] * h * f)
            self._drift(q, p, self.t[1] * h)
            t = self._later(t, self.t[1] * h)
            f = self._force(system_B, q, t)
            self._kick(p, self.v[1] * h * f)
            f = self._force(system_C, q, t)
            self._kick(p, self.v[1] * h * f)
            self._drift(q, p, self.t[1] * h)
            t = self._later(t, self.t[1] * h)
            if n == n_steps:
                break  # what follows joins two rounds
            f = self._force(system_B, q, t)
            self._kick(p, self.v[0] * h * f)
            f = self._force(system_C, q, t)
            self._kick(p, self.v[0] * h * f)
            self._drift(q, p, self.t[2] * h)
            t = self._later(t, self.t[2] * h)
        f = self._force(system_B, q, t)
        self._kick(p, self.v[0] * h * f)
        f = self._force(system_C, q, t)
        self._kick(p, self.v[0] * h * f)
        self._drift(q, p, self.t[0] * h)
        t = self._later(t, self.t[0] * h)
        return t

    def _prepare(self, q: Any, p: Any) -> None:
        if not (isinstance(q, np.ndarray) and isinstance(p, np.ndarray) and q.shape == p.shape):
            raise TypeError("forest_ruth: q and p must be NumPy arrays of one shape")
        self._masses = self.masses.reshape(self.masses.shape + (1,) * (q.ndim - self.masses.ndim))
        self._t_carry = 0.0

    def _later(self, t: float, dt: float) -> float:
        """Kahan's summation."""
        self._t_carry += dt
        later = t + self._t_carry
        self._t_carry += t - later
        return later

    @staticmethod
    def _force(system: Any, q: Any, t: float) -> Any:
        return getattr(system, "force", system)(q, t)

    def _drift(self, q: Any, p: Any, t: float) -> None:
        q += t * (p / self._masses)

    def _kick(self, p: Any, impulse: Any) -> None:
        p += impulse


class forest_ruth_system_B:
    """The potential B, for arrays whose first axis has length 2."""

    def force(self, q: Any, t: float) -> Any:
        if len(q) != 2:
            raise ValueError("forest_ruth: the potential has 2 coordinates")
        f = np.empty_like(q * 1.0)
        tmp1 = 1.0 / np.sqrt(q[0] * q[0] + q[1] * q[1])
        tmp2 = tmp1 * tmp1 * tmp1
        f[0] = -1.0 / 4 * np.cos(t * 3.0) - q[0] * tmp2
        f[1] = -q[1] * tmp2
        return f

    def force_gradient(self, q: Any, t: float, f: Any) -> Any:
        g = np.empty_like(q * 1.0)
        tmp1 = 1.0 / np.sqrt(q[0] * q[0] + q[1] * q[1])
        tmp2 = tmp1 * tmp1
        tmp3 = tmp1 * tmp2
        tmp4 = -q[0] * f[0] * 2.0 - q[1] * f[1] * 2.0
        tmp5 = tmp2 * (tmp2 * tmp4 + tmp1 * tmp4 * tmp1 * 2.0) * tmp1
        g[0] = -f[0] * tmp3 * 2.0 - q[0] * tmp5
        g[1] = -f[1] * tmp3 * 2.0 - q[1] * tmp5
        return g

    def energy(self, q: Any, p: Any, t: float) -> Any:
        """For masses of 1, and this potential alone."""
        tmp1 = -1.0 / np.sqrt(q[0] * q[0] + q[1] * q[1]) + 1.0 / 4 * (q[0] * np.cos(t * 3.0))
        total = tmp1
        return total + np.sum(p * p, axis=0) / 2


class forest_ruth_system_C:
    """The potential C, for arrays whose first axis has length 2."""

    def force(self, q: Any, t: float) -> Any:
        if len(q) != 2:
            raise ValueError("forest_ruth: the potential has 2 coordinates")
        f = np.empty_like(q * 1.0)
        tmp1 = np.sin(q[0] - 1.0 / 2 * q[1])
        f[0] = 1.0 / 2 * tmp1
        f[1] = -1.0 / 4 * tmp1
        return f

    def force_gradient(self, q: Any, t: float, f: Any) -> Any:
        g = np.empty_like(q * 1.0)
        tmp1 = np.cos(q[0] - 1.0 / 2 * q[1]) * (-1.0 / 2 * f[1] + f[0])
        g[0] = tmp1
        g[1] = -1.0 / 2 * tmp1
        return g

    def energy(self, q: Any, p: Any, t: float) -> Any:
        """For masses of 1, and this potential alone."""
        total = 1.0 / 2 * np.cos(q[0] - 1.0 / 2 * q[1])
        return total + np.sum(p * p, axis=0) / 2


def self_test() -> bool:
    """Halves the step until round-off shows. Fails unless the last changes fall as h^4."""
    method = forest_ruth()
    problems: Any = [
        forest_ruth_system_B(),
        forest_ruth_system_C(),
    ]

    def energy(q: Any, p: Any, t: float) -> Any:
        return sum(part.energy(q, 0 * p, t) for part in problems) + p @ p / 2

    index = np.arange(2)
    coarse, change, rates = np.zeros(2), 0.0, [0.0]
    print(" steps  change in H  change in q  order")
    for n in 2 ** np.arange(13):
        q, p = 1 - 0.7 * index / 2, np.where(index % 2 == 0, 0.5, -0.6)
        t = 0.0
        start = energy(q, p, t)
        t = method.advance(
            problems[0], problems[1], q, p, t, 1 / n, n)
        drift = abs(energy(q, p, t) - start)
        earlier, change, coarse = change, float(np.linalg.norm(q - coarse)), q
        if n > 1 and change < max(1e-29, 1000 * float(np.finfo(float).eps)):
            break
        if n >= 4:
            rates.append(np.log2(np.divide(earlier, change)))
            print(f"{n:6} {drift:12.3e} {change:12.3e} {rates[-1]:6.2f}")
    if len(rates) == 1:
        print("the error is at round-off at once, so no order shows")
        return True
    passed = bool(max(rates[-2:]) > 4 - 0.5)
    print("order 4:", "confirmed" if passed else "NOT confirmed")
    return passed


if __name__ == "__main__":
    raise SystemExit(0 if self_test() else 1)
