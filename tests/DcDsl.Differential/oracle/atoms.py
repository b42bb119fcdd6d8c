"""The simple costs that every problem is a sum of. Each has one factor for each row.

A kink is rounded by its logarithmic barrier of weight mu, with the barrier's own variable minimised out. That moves the
minimum by at most 2·mu for each row. `root` is a square root of the Hessian: a diagonal, or a sparse matrix.
"""

import numpy as np
from scipy import sparse
from scipy.special import expit


class Atom:
    def __init__(self, factors):
        self.factors = factors


class Linear(Atom):
    def value(self, z):
        return self.factors @ z

    def slope(self, z, mu):
        return self.factors

    def root(self, z, mu):
        return np.zeros_like(z)


class Huber(Atom):
    """Squared, if delta is infinite."""

    def __init__(self, factors, delta):
        super().__init__(factors)
        self.delta = delta

    def value(self, z):
        inner = np.clip(z, -self.delta, self.delta)
        return self.factors @ (inner * (z - inner / 2))

    def slope(self, z, mu):
        return self.factors * np.clip(z, -self.delta, self.delta)

    def root(self, z, mu):
        # The straight part borrows a barrier's curvature, which keeps Newton's system regular.
        beyond = np.maximum(abs(z) - self.delta, 0)
        return np.sqrt(self.factors * mu / (mu + self.factors * beyond**2))


class Logistic(Atom):
    def value(self, z):
        return self.factors @ np.logaddexp(0, z)

    def slope(self, z, mu):
        return self.factors * expit(z)

    def root(self, z, mu):
        return np.sqrt(self.factors * expit(z) * expit(-z) + np.minimum(mu, self.factors) / (1 + z**2))


class Absolute(Atom):
    """The least factor·t − mu·log(t² − z²), which is at t = m + √(m² + z²) with m = mu/factor."""

    def value(self, z):
        return self.factors @ abs(z)

    def slope(self, z, mu):
        m = mu / self.factors
        return self.factors * z / (m + np.hypot(m, z))

    def root(self, z, mu):
        m = mu / self.factors
        s = np.hypot(m, z)
        return np.sqrt(mu / (s * (m + s)))


class Hinge(Absolute):
    """Half of |z| + z."""

    def __init__(self, factors):
        super().__init__(factors / 2)

    def value(self, z):
        return self.factors @ (abs(z) + z)

    def slope(self, z, mu):
        m = mu / self.factors
        s = np.hypot(m, z)
        return self.factors * (m + np.where(z > 0, s + z, m * m / (s + abs(z)))) / (m + s)


class Margin(Hinge):
    """A hinge loss. Its barrier would push separable rows away for ever, so a pull in proportion to mu holds them."""

    # The barrier and the pull balance at this many margins.
    REACH = 100

    def slope(self, z, mu):
        return super().slope(z, mu) - np.minimum(mu, self.factors) / self.REACH


class Norms(Atom):
    """The same barrier as for |z|, on the norm of each group. All rows have one factor."""

    def __init__(self, factor, groups):
        super().__init__(np.full(len(groups), factor))
        self.factor, self.groups = factor, groups
        member = sparse.csr_matrix((np.ones(len(groups)), (np.arange(len(groups)), groups)))
        self.pairs = (member @ member.T).nonzero()

    def norms(self, z):
        return np.sqrt(np.bincount(self.groups, z * z))

    def value(self, z):
        return self.factor * self.norms(z).sum()

    def slope(self, z, mu):
        m = mu / self.factor
        return self.factor * z / (m + np.hypot(m, self.norms(z)))[self.groups]

    def root(self, z, mu):
        m, norms = mu / self.factor, self.norms(z)[self.groups]
        s = np.hypot(m, norms)
        unit = z / np.where(norms > 0, norms, 1)
        i, j = self.pairs
        entries = np.sqrt(self.factor / (m + s))[i] * ((i == j) - (1 - np.sqrt(m / s))[i] * unit[i] * unit[j])
        return sparse.csr_matrix((entries, self.pairs))


class Wall(Atom):
    """The constraint z < 0. As for a margin, a pull in proportion to mu keeps the barrier from pushing for ever."""

    # The barrier and the pull balance at this many times the slack that the path starts with.
    REACH = 1000

    def __init__(self, slacks):
        super().__init__(1 / (self.REACH * slacks))

    def value(self, z):
        return 0.0

    def slope(self, z, mu):
        return mu * (np.divide(-1, z, out=np.full_like(z, np.inf), where=z < 0) - self.factors)

    def root(self, z, mu):
        return np.sqrt(mu) / -z
