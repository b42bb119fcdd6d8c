"""Solves a region's equalities for some unknowns, by Gauss-Jordan elimination in extended precision."""

import numpy as np
from scipy import sparse

# An entry that falls to this share of the terms that made it has cancelled, as all of a dependent row's do.
CANCELLED = 1e-15


def solve(region, norms):
    """The free unknowns, and x as origin + change·x[free]. A pivot is large beside its column's norm in the costs."""
    matrix, sides = region.equalities
    origin = np.where(region.fixed, region.lower, 0).astype(np.longdouble)
    table = matrix.toarray().astype(np.longdouble)
    sides = sides - table @ origin
    table[:, region.fixed] = 0
    sizes, pivots = abs(table), {}
    for i, row in enumerate(table):
        row[abs(row) <= CANCELLED * sizes[i]] = 0
        if not row.any():
            continue
        j = pivots[i] = np.argmax(abs(row) / np.where(norms > 0, norms, 1))
        factors = table[:, j] / row[j]
        factors[i] = 0
        sizes += np.outer(abs(factors), sizes[i])
        sides -= factors * sides[i]
        table -= np.outer(factors, row)
        table[factors != 0, j] = 0

    free = np.setdiff1d(np.flatnonzero(~region.fixed), list(pivots.values()))
    change = sparse.identity(len(origin), np.longdouble, "csr")[:, free].tolil()
    for i, j in pivots.items():
        origin[j], change[j] = sides[i] / table[i, j], -table[i, free] / table[i, j]
    return free, origin, change.tocsr()
