"""A problem as a sum of atoms of the residuals matrix·v − offsets, where v is x and then any thresholds."""

import numpy as np
from scipy import sparse

import atoms
import elimination
import terms


class Model:
    def __init__(self, parts):
        self.unknowns = parts[0]["matrix"]["columns"]
        self.is_linear = all(part["cost"]["kind"] in ("L1", "Hinge", *terms.RANKED) for part in parts)
        self.columns = self.unknowns + sum(len(terms.levels(part["cost"])) for part in parts)
        self.atoms, self._matrices, self._offsets, self._next_threshold = [], [], [], self.unknowns
        for part in parts:
            self._add_term(part["cost"], *terms.read(part))

        # Extended precision keeps weight × entry from rounding away what tells two columns apart.
        self.matrix, self.offsets = sparse.vstack(self._matrices, "csr"), np.concatenate(self._offsets)
        ends = np.cumsum([len(offsets) for offsets in self._offsets])
        self._rows = [slice(start, end) for start, end in zip([0, *ends], ends)]
        self.start = np.zeros(self.columns, np.longdouble)

    def feasible(self, v):
        return v

    def interior(self, v):
        """A point near v from which a path can start."""
        return v

    def point(self, v):
        return v[:self.unknowns].astype(float)

    def residuals(self, v):
        return (self.matrix @ v - self.offsets).astype(float)

    def value(self, z):
        return sum(atom.value(z[rows]) for atom, rows in zip(self.atoms, self._rows))

    def slope(self, z, mu):
        return np.concatenate([atom.slope(z[rows], mu) for atom, rows in zip(self.atoms, self._rows)])

    def root(self, z, mu):
        """A sparse square root of the Hessian in z."""
        roots = [atom.root(z[rows], mu) for atom, rows in zip(self.atoms, self._rows)]
        if any(sparse.issparse(root) for root in roots):
            return sparse.block_diag([root if sparse.issparse(root) else diagonal(root) for root in roots], "csr")
        return diagonal(np.concatenate(roots))

    def _add_term(self, cost, matrix, offsets, weights):
        kind, kept = cost["kind"], np.flatnonzero(weights)
        groups = kept % (len(weights) // cost["size"]) if cost["strided"] else kept // cost["size"]
        matrix.resize(len(weights), self.columns)
        matrix, offsets, weights = matrix[kept].astype(np.longdouble), offsets[kept], weights[kept]
        factors = cost["lambda"] * weights
        if kind == "GroupNorm":
            self._add(atoms.Norms(cost["lambda"], groups), diagonal(weights) @ matrix, weights * offsets)
        elif kind in terms.RANKED:
            for count, factor in terms.levels(cost):
                self._add_largest(min(count, len(kept)), factor, diagonal(weights) @ matrix, weights * offsets)
        elif kind in ("Squared", "Huber"):
            self._add(atoms.Huber(factors, cost["delta"] if kind == "Huber" else np.inf), matrix, offsets)
        else:
            atom = {"L1": atoms.Absolute, "Hinge": atoms.Margin, "Logistic": atoms.Logistic}[kind]
            self._add(atom(factors), matrix, offsets)

    def _add_largest(self, count, factor, matrix, offsets):
        """The sum of the K largest |z| is the least K·t + Σ max(z − t, 0) + Σ max(−z − t, 0)."""
        rows = len(offsets)
        threshold = sparse.csr_matrix(
            (np.ones(2 * rows), np.full(2 * rows, self._next_threshold), np.arange(2 * rows + 1)),
            (2 * rows, self.columns))
        self._next_threshold += 1
        self._add(atoms.Linear(np.array([factor * count])), threshold[0], np.zeros(1))
        self._add(
            atoms.Hinge(np.full(2 * rows, factor)), sparse.vstack([matrix, -matrix]) - threshold,
            np.r_[offsets, -offsets])

    def _add(self, atom, matrix, offsets):
        self.atoms.append(atom)
        self._matrices.append(matrix)
        self._offsets.append(offsets)


class NoInterior(ValueError):
    """Rounding has put the witness on a wall, as in one box around unknowns of very different sizes."""


class ConstrainedModel(Model):
    """Here v is the unknowns that the equalities leave free, and then any thresholds. Each inequality is a wall."""

    # A path starts this share of the way from a point to the witness, since it cannot start on a wall.
    CLEARANCE = 1e-6

    def __init__(self, parts, region):
        super().__init__(parts)
        self.region = region
        norms = np.sqrt(np.bincount(self.matrix.indices, self.matrix.data.astype(float)**2, self.columns))
        self.free, self.origin, self.change = elimination.solve(region, norms[:self.unknowns])
        self.thresholds = self.columns - self.unknowns
        self.columns = len(self.free) + self.thresholds
        self.start = self.coordinates(region.witness)

        walls, sides = region.inequalities
        self._walls = slice(len(self.offsets), None)
        self._rows.append(self._walls)
        on_x = sparse.vstack([self.matrix[:, :self.unknowns], walls.astype(np.longdouble)], "csr")
        on_thresholds = self.matrix[:, self.unknowns:]
        on_thresholds.resize(on_x.shape[0], self.thresholds)
        self.matrix = sparse.hstack([on_x @ self.change, on_thresholds], "csr")
        self.offsets = np.r_[self.offsets, sides] - on_x @ self.origin
        self.slacks = -self.residuals(self.start)[self._walls]
        if not (self.slacks > 0).all():
            raise NoInterior("The witness is not strictly inside the inequalities.")
        self.atoms.append(atoms.Wall(self.slacks))

    def coordinates(self, x):
        return np.r_[x[self.free], np.zeros(self.thresholds)].astype(np.longdouble)

    def feasible(self, v):
        """The first point on the way to the witness that is behind no wall."""
        beyond = np.maximum(self.residuals(v)[self._walls], 0)
        return v + (beyond / (beyond + self.slacks)).max(initial=0) * (self.start - v)

    def interior(self, v):
        return v + self.CLEARANCE * (self.start - v)

    def point(self, v):
        x = self.origin + self.change @ v[:len(self.free)]
        return np.clip(x.astype(float), self.region.lower, self.region.upper)


def diagonal(entries):
    rows = len(entries)
    return sparse.csr_matrix((entries, np.arange(rows), np.arange(rows + 1)), (rows, rows))
