"""Changes of variables v = T·u under which Newton's systems can be solved in doubles.

`matrix` is the model's matrix times T, `point` gives v, and `factorise` solves with (root·matrix)ᵀ(root·matrix).
"""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

# Past this many columns a sparse matrix is too costly to treat as dense.
MOST_DENSE_COLUMNS = 220

# A matrix with a longer row than this is dense, however many columns it has.
MOST_SPARSE_ROW = 16

# A unit column this close to the span of the others is a copy: QR in doubles cannot place it any closer.
DEPENDENT = 1e-14

# Added to a unit diagonal, so that rounding cannot make a pivot negative.
RIDGE = 1e-14

# Conjugate gradients win back what the ridge and the squared condition number lose.
MOST_REFINEMENTS, REFINED = 30, 1e-6


def choose(model, root):
    is_dense = model.columns <= MOST_DENSE_COLUMNS or np.diff(model.matrix.indptr).max() > MOST_SPARSE_ROW
    return Orthonormal(model.matrix, root) if is_dense else Sparse(model.matrix)


class Orthonormal:
    """T inverts a pivoted QR factor. It need not be exact, since the product with it is in extended precision."""

    def __init__(self, matrix, root):
        weighted = (root @ matrix.astype(float)).toarray()
        norms = np.linalg.norm(weighted, axis=0)
        norms[norms == 0] = 1
        triangle, order = linalg.qr(weighted / norms, mode="r", pivoting=True)
        rank = np.count_nonzero(abs(np.diag(triangle)) > DEPENDENT)
        self.change = np.zeros((matrix.shape[1], rank), np.longdouble)
        if rank > 0:
            self.change[order[:rank]] = linalg.solve_triangular(triangle[:rank, :rank], np.eye(rank))
        self.change /= norms[:, None]
        self.matrix = (matrix @ self.change).astype(float)

    def point(self, u):
        return self.change @ u

    def factorise(self, root):
        weighted = root @ self.matrix
        ridge = np.diag(RIDGE * np.linalg.norm(weighted, axis=0))
        triangle = linalg.qr(np.vstack([weighted, ridge]), mode="r", check_finite=False)[0][:len(ridge)]
        return lambda side: linalg.cho_solve((triangle, False), side, check_finite=False)


class Sparse:
    """T is the identity, and each system is scaled to a unit diagonal."""

    def __init__(self, matrix):
        self.matrix = matrix.astype(float)

    def point(self, u):
        return u

    def factorise(self, root):
        weighted = root @ self.matrix
        norms = np.sqrt(np.bincount(weighted.indices, weighted.data**2, weighted.shape[1]))
        norms[norms == 0] = 1
        weighted.data /= norms[weighted.indices]
        normal = weighted.T @ weighted + RIDGE * sparse.identity(len(norms))
        factor = splu(normal.tocsc(), diag_pivot_thresh=0, options={"SymmetricMode": True})
        return lambda side: refine(weighted, factor, side / norms) / norms


def refine(weighted, factor, side):
    """Preconditioned conjugate gradients on weightedᵀ·weighted, with a ridge that only copies of columns feel."""
    solution, direction = np.zeros_like(side), factor.solve(side)
    first = size = side @ direction
    for _ in range(MOST_REFINEMENTS):
        if not size > REFINED * first:
            break
        image = weighted.T @ (weighted @ direction) + RIDGE**1.5 * direction
        step = size / (direction @ image)
        solution, side = solution + step * direction, side - step * image
        preconditioned = factor.solve(side)
        size, previous = side @ preconditioned, size
        direction = preconditioned + size / previous * direction
    return solution
