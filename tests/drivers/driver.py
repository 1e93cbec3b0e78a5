# See driver.cpp.
import numpy as np

from driven import driven, driven_system
from nested import nested, nested_system_V1, nested_system_V2
from pairs import pairs
from processed import processed
from shaken import shaken, shaken_system_V1, shaken_system_V2
from suzuki import suzuki

rate = np.array([0.5, 1, 1.5])
y = np.array([1, 0.75, -0.5])


def turn(i):
    def flow(dt):
        angle, j, k = rate[i] * y[i] * dt, (i + 1) % 3, (i + 2) % 3
        y[[j, k]] = y[[j, k]] * np.cos(angle) + np.array([y[k], -y[j]]) * np.sin(angle)
    return flow


def theta_method(theta):
    def step(dt):
        start = y.copy()
        for _ in range(60):
            x = start + theta * (y - start)
            y[:] = start + dt * ((rate * x)[[2, 0, 1]] * x[[1, 2, 0]]
                                 - (rate * x)[[1, 2, 0]] * x[[2, 0, 1]])
    return step


def show_body(name):
    print(name, n, *y)
    y[:] = 1, 0.75, -0.5


class Counting:
    def __init__(self, system):
        self.system, self.counts = system, [0, 0]

    def force(self, q):
        self.counts[0] += 1
        return self.system.force(q)

    def force_gradient(self, q, f):
        self.counts[1] += 1
        return self.system.force_gradient(q, f)


def start():
    return np.array([1, 0.5]), np.array([-0.25, 0.75])


turns, midpoint = [turn(i) for i in range(3)], theta_method(0.5)
for n in 8, 16:
    h = 1 / n
    pairs().advance_flows(*turns, h, n)
    show_body("flows")
    pairs().advance_adjoint(theta_method(0), theta_method(1), h, n)
    show_body("adjoint")
    suzuki().advance_symmetric(midpoint, h, n)
    show_body("symmetric")
    s = processed()
    s.preprocess_symmetric(midpoint, h)
    s.advance_symmetric(midpoint, h, n)
    s.postprocess_symmetric(midpoint, h)
    show_body("processed-steps")
    s.preprocess_flows(*turns, h)
    s.advance_flows(*turns, h, n)
    s.postprocess_flows(*turns, h)
    show_body("processed-flows")

    q, p = start()
    slow, fast = Counting(nested_system_V1()), Counting(nested_system_V2())
    nested(3).advance(slow, fast, q, p, h, n)
    print("nested", n, *q, *p, *slow.counts, *fast.counts)

    q, p = start()
    s, system = driven(), driven_system()
    t = s.preprocess(system, q, p, 0.25, h)
    t = s.advance(system, q, p, t, h, n)
    t = s.postprocess(system, q, p, t, h)
    print("driven", n, *q, *p, t)

    q, p = start()
    t = shaken(2).advance(shaken_system_V1().force, shaken_system_V2().force, q, p, 0.25, h, n)
    print("shaken", n, *q, *p, t)

for count in -1, 2.5:
    try:
        nested(count)
        raise SystemExit(f"{count} is taken for a count")
    except ValueError:
        pass
