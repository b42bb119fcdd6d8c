"""Reads a term of a problem."""

import numpy as np
from scipy import sparse

RANKED = ("LargestL1", "SortedL1")


def read(part):
    """The matrix, offsets and row weights. The residuals are matrix·x − offsets."""
    return matrix(part["matrix"]), np.array(part["offsets"], float), np.array(part["weights"], float)


def matrix(stored):
    return sparse.csr_matrix(
        (np.array(stored["values"], float), stored["indices"], stored["starts"]), (stored["rows"], stored["columns"]))


def levels(cost):
    """A ranked cost as pairs (K, factor): it is the sum of factor · (the sum of the K largest sizes)."""
    drops = -np.diff(cost["ranks"] + [0])
    return [(rank + 1, cost["lambda"] * drops[rank]) for rank in np.flatnonzero(drops)]
