"""Reads the bounds and linear constraints of a problem."""

import numpy as np
from scipy import sparse

import terms


class Region:
    """Each system is a matrix and its sides: `equalities` are =, and `rows` are ≤. `inequalities` adds the bounds."""

    def __init__(self, stated):
        self.lower, self.upper, self.witness = (np.array(stated[key], float) for key in ("lower", "upper", "witness"))
        self.is_empty, self.fixed = stated["isEmpty"], self.lower == self.upper
        unknowns = len(self.witness)
        none = sparse.csr_matrix((0, unknowns)), np.zeros(0)
        equalities, rows = [none], [none]
        for limit in stated["limits"]:
            matrix, kept = terms.matrix(limit["matrix"]), np.flatnonzero(limit["weights"])
            matrix.resize(matrix.shape[0], unknowns)
            matrix, sides = matrix[kept], np.array(limit["sides"], float)[kept]
            low, high = float(limit["low"]), float(limit["high"])
            if low == high:
                equalities.append((matrix, sides + low))
            else:
                rows += between(matrix, sides + low, sides + high)

        loose = ~self.fixed
        bounds = between(sparse.identity(unknowns, format="csr")[loose], self.lower[loose], self.upper[loose])
        self.equalities, self.rows, self.inequalities = stack(equalities), stack(rows), stack(rows + bounds)


def between(matrix, low, high):
    """low ≤ matrix·x ≤ high as two systems of ≤, without the ends that are infinite."""
    return [(signed[np.isfinite(ends)], ends[np.isfinite(ends)]) for signed, ends in ((matrix, high), (-matrix, -low))]


def stack(systems):
    matrices, sides = zip(*systems)
    return sparse.vstack(matrices, "csr"), np.concatenate(sides)
