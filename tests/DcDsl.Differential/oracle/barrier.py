"""Follows the central path of a model by Newton steps with exact line searches."""

import contextlib

import numpy as np

import bases

# The path ends when its bound on the gap is this share of the objective: far inside the suite's 1e-6.
GAP = 1e-10

# Each stage divides mu by this. An exact fit never meets the gap, and ends after the last stage.
SHRINK, MOST_STAGES = 8, 45

# A stage ends when the squared Newton decrement is this share of mu, which is where convergence turns quadratic.
CENTRED, MOST_STEPS = 0.05, 60

# A line search ends when the slope has fallen to this share of the first.
LEVEL, MOST_TRIALS = 0.01, 60

# The relative change in mu from which the path's tangent is taken.
NUDGE = 1e-4

# The share of the objective by which the path's own residuals may be off before it is followed again.
DRIFT = 1e-9

EPSILON = np.finfo(float).eps


def solve(model):
    """One point by name, or two if rounding on a long first path has made it worth following again from its end."""
    end, believed = follow(model, model.start)
    points = {"barrier": end}
    if abs(model.value(model.residuals(end)) - believed) > DRIFT * believed:
        # Rounding can leave the new start on a wall, where the factor is singular. The first path then stands alone.
        with contextlib.suppress(RuntimeError):
            points["restarted"], _ = follow(model, model.interior(end))
    return {name: model.point(v) for name, v in points.items()}


def follow(model, start):
    """The lowest point on the path, and its objective."""
    path = Path(model, start)
    rows = len(path.z)
    mu = path.first_mu
    best, lowest = path.u, model.value(path.z)
    for _ in range(MOST_STAGES):
        solver = path.centre(mu)
        value = model.value(path.z)
        if value < lowest:
            best, lowest = path.u, value
        if not 2 * rows * mu > GAP * value or value <= path.noise():
            break
        tangent = (model.slope(path.z, mu * (1 - NUDGE)) - model.slope(path.z, mu)) / NUDGE
        mu /= SHRINK
        path.move(-solver(path.basis.matrix.T @ tangent) * (1 - 1 / SHRINK), mu)
    return model.feasible(start + path.basis.point(best)), lowest


class Path:
    """The residuals z are moved along with u and not worked out anew, so that tiny ones keep their digits."""

    def __init__(self, model, start):
        self.model, self.z = model, model.residuals(start)
        self.first_mu = abs(model.value(self.z)) / len(self.z) or 1.0
        self.basis = bases.choose(model, model.root(self.z, self.first_mu))
        self.u = np.zeros(self.basis.matrix.shape[1], np.longdouble)

    def noise(self):
        """An objective that is 0 but for rounding."""
        blur = EPSILON / 10 * self.model.offsets.astype(float)
        return self.model.value(blur) - self.model.value(0 * blur)

    def centre(self, mu):
        """Minimises at one mu, and returns the solver of the last Newton system."""
        for _ in range(MOST_STEPS):
            gradient = self.basis.matrix.T @ self.model.slope(self.z, mu)
            solver = self.basis.factorise(self.model.root(self.z, mu))
            direction = -solver(gradient)
            if not self.move(direction, mu) or -gradient @ direction <= CENTRED * mu:
                break
        return solver

    def move(self, direction, mu):
        image = self.basis.matrix @ direction
        step = search(lambda t: self.model.slope(self.z + t * image, mu) @ image)
        if step > 0:
            self.u, self.z = self.u + np.longdouble(step) * direction, self.z + step * image
        return step > 0


def search(slope):
    """A step near the root of a rising slope, by doubling and then bisection."""
    first = slope(0)
    if not first < 0:
        return 0
    low, high, step = 0, np.inf, 1.0
    for _ in range(MOST_TRIALS):
        here = slope(step)
        if abs(here) <= -LEVEL * first:
            return step
        low, high = (step, high) if here < 0 else (low, step)
        step = min(2 * step, (low + high) / 2)
    return low
