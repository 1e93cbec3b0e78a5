# A splitting integrator for 3 operators, written by liestep 0.1.0.
# It depends on none of liestep's libraries.
#
# Operators: T, V1, V2. On forces, T is p^2/2m and the others are potentials.
# Product: V1(1/2) (V2(1/(2*m)) T(1/m) V2(1/(2*m)))^m V1(1/2)
# Order: 2.
# Cost: 1 force of V1, m forces of V2 a step.
# On flows: m calls of T, 1 call of V1, m + 1 calls of V2 a step.
# Leading errors:
#   e_TTV1 = 1/12
#   e_TTV2 = 1/(12*m^2)
#   e_V1TV1 = 1/24
#   e_V1TV2 = 1/12
#   e_V2TV2 = 1/(24*m^2)
# Command: liestep emit 'V1(1/2) (V2(1/(2*m)) T(1/m) V2(1/(2*m)))^m V1(1/2)' --operators
#   T,V1,V2 --name respa --time-dependent --lang python
from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np


class respa:
    """A system has force(q, t), which returns F, or is that function. Each potential has one."""

    def __init__(
        self,
        par_m: int,
        masses: Any = 1.0,
    ) -> None:
        self.masses = np.asarray(masses)  # along the first axes of q
        # The weights of the first flow (t), the others (v) and the gradients (u).
        self.t: list[Any] = [0.0] * 1
        self.v: list[Any] = [0.0] * 4
        self.counts = [1] * 1
        tmp1 = 1.0 / par_m
        self.counts[0] = self._count_of(par_m)
        self.t[0] = tmp1
        self.v[0] = 1.0 / 2
        self.v[1] = 1.0 / 2 * tmp1
        self.v[2] = tmp1
        self.v[3] = 1.0
        if not np.isfinite(self.t).all():
            raise ValueError("respa: a weight is not finite")
        if not np.isfinite(self.v).all():
            raise ValueError("respa: a weight is not finite")

    @staticmethod
    def _count_of(value: Any) -> int:
        if not (1 <= value.real <= 1000000000 and value == int(value.real)):
            raise ValueError("a count is no whole number from 1 to 1000000000")
        return int(value.real)

    def advance_flows(
        self,
        flow_T: Callable[[Any], Any],
        flow_V1: Callable[[Any], Any],
        flow_V2: Callable[[Any], Any],
        h: float, n_steps: int
    ) -> None:
        """flow_X(dt) is exp(dt X)."""
        if n_steps < 1:
            return
        flow_V1(self.v[0] * h)
        for n in range(1, n_steps + 1):
            flow_V2(self.v[1] * h)
            flow_T(self.t[0] * h)
            for i1 in range(1, self.counts[0]):
                flow_V2(self.v[2] * h)
                flow_T(self.t[0] * h)
            flow_V2(self.v[1] * h)
            if n == n_steps:
                break  # what follows joins two rounds
            flow_V1(self.v[3] * h)
        flow_V1(self.v[0] * h)

    def advance(
        self,
        system_V1: Any,
        system_V2: Any,
        q: Any, p: Any, t: float, h: float, n_steps: int
    ) -> float:
        """Changes the arrays q and p in place, and returns the time."""
        if n_steps < 1:
            return t
        self._prepare(q, p)
        f = self._force(system_V1, q, t)
        self._kick(p, self.v[0] * h * f)
        f = self._force(system_V2, q, t)
        self._kick(p, self.v[1] * h * f)
        self._drift(q, p, self.t[0] * h)
        t = self._later(t, self.t[0] * h)
        for n in range(1, n_steps + 1):
            for i1 in range(1, self.counts[0]):
                f = self._force(system_V2, q, t)
                self._kick(p, self.v[2] * h * f)
                self._drift(q, p, self.t[0] * h)
                t = self._later(t, self.t[0] * h)
            if n == n_steps:
                break  # what follows joins two rounds
            f = self._force(system_V1, q, t)
            self._kick(p, self.v[3] * h * f)
            f = self._force(system_V2, q, t)
            self._kick(p, self.v[2] * h * f)
            self._drift(q, p, self.t[0] * h)
            t = self._later(t, self.t[0] * h)
        f = self._force(system_V1, q, t)
        self._kick(p, self.v[0] * h * f)
        f = self._force(system_V2, q, t)
        self._kick(p, self.v[1] * h * f)
        return t

    def _prepare(self, q: Any, p: Any) -> None:
        if not (isinstance(q, np.ndarray) and isinstance(p, np.ndarray) and q.shape == p.shape):
            raise TypeError("respa: q and p must be NumPy arrays of one shape")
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
