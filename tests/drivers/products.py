# Random products with powers within powers. Each stepper is compared with its product, written out
# and applied factor by factor, and its calls are counted. The argument is how many to try.
import random
import re
import subprocess
import sys
from fractions import Fraction

import numpy as np

NAMES = ["T", "V1", "V2"]
H, M = 0.05, 3


def product(depth):
    """The text, and the factors as (operator, weight, gradient)."""
    texts, factors = [], []
    for _ in range(random.randint(1 if depth < 2 else 2, 4)):
        if depth > 0 and random.random() < 0.4:
            text, inner = product(depth - 1)
            count = random.choice(["2", "4", "m"])
            texts.append(f"({text})^{count}")
            factors += inner * (M if count == "m" else int(count))
            continue
        k, weight = random.choice([0, 0, 1, 2]), Fraction(random.randint(1, 9), 16)
        gradient = Fraction(1, 8) if k > 0 and random.random() < 0.3 else 0
        texts.append(f"{NAMES[k]}({weight}" + (f", {gradient})" if gradient else ")"))
        factors.append((k, float(weight), float(gradient)))
    return " ".join(texts), factors


class Potential:
    def __init__(self, k):
        self.k, self.forces, self.gradients = k, [], []

    def force(self, q, t):
        self.forces.append(t)
        return -np.sin(self.k * q + t)

    def force_gradient(self, q, t, f):
        self.gradients.append(t)
        return -2 * self.k * np.cos(self.k * q + t) * f


def stated(source, heading):
    """The counts in a paragraph of the opening comment, by noun and operator."""
    text = re.search(f"# {heading}: (.*?) a step", source.replace("\n#  ", ""))[1]
    return {(noun, part.split()[-1]): eval(count.replace("^", "**"), {"m": M})
            for part in text.split(", ")
            for count, noun in re.findall(r"(?:^|and )(.*?) (force|gradient|call)", part)}


def check(text, factors):
    source = subprocess.run(
        ["liestep", "emit", text, "--operators", "T,V1,V2", "--time-dependent", "--lang", "python",
         "--name", "probe"], capture_output=True, text=True, check=True).stdout
    module = {}
    exec(source, module)
    stepper = module["probe"](*[M] * ("m" in text))

    def on_forces(steps):
        parts, q, p = [Potential(1), Potential(2)], np.array([0.7]), np.array([0.2])
        return parts, stepper.advance(*parts, q, p, 0.0, H, steps), q[0], p[0]

    t, q, p = 0.0, 0.7, 0.2
    for k, weight, gradient in 3 * factors:
        if k == 0:
            t, q = t + H * weight, q + H * weight * p
        else:
            p += -H * weight * np.sin(k * q + t) + H**3 * gradient * k * np.sin(2 * (k * q + t))
    three, two = on_forces(3), on_forces(2)
    assert np.allclose(three[1:], (t, q, p), rtol=0, atol=1e-11)
    cost = stated(source, "Cost")
    for name, more, fewer in zip(NAMES[1:], three[0], two[0]):
        # All drifts are forward, so the time tells the positions apart.
        assert len(set(more.forces)) == len(more.forces)
        assert len(more.forces) - len(fewer.forces) == cost["force", name]
        assert len(more.gradients) - len(fewer.gradients) == cost.get(("gradient", name), 0)

    def on_flows(steps):
        calls = []
        stepper.advance_flows(*(lambda dt, u=0, k=k: calls.append((k, dt, u / H**2))
                                for k in range(3)), H, steps)
        return calls

    joined = []
    for k, weight, gradient in 3 * factors:
        _, dt, u = joined.pop() if joined and joined[-1][0] == k else (k, 0, 0)
        joined.append((k, dt + H * weight, u + H * gradient))
    assert np.shape(on_flows(3)) == np.shape(joined) and np.allclose(on_flows(3), joined)
    for k, name in enumerate(NAMES):
        more, fewer = (sum(call[0] == k for call in on_flows(steps)) for steps in (3, 2))
        assert more - fewer == stated(source, "On flows")["call", name]


random.seed(1)
tried = 0
while tried < int(sys.argv[1]):
    text, factors = product(2)
    if len({k for k, _, _ in factors}) == 3 and "^" in text:
        print(text, file=sys.stderr)
        check(text, factors)
        tried += 1
print(tried)
