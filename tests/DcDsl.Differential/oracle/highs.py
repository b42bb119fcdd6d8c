"""Solves a linear program by HiGHS, stated as a user would state it: sparse, and in the data's own units."""

import time

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

import terms

# Twice the time after which the suite cancels a solve.
MOST_SECONDS = 20

# The status by which linprog says so.
INFEASIBLE = 2


class Program:
    """Variables come in blocks, and a constraint maps the blocks that it uses to their matrices."""

    def __init__(self):
        self.costs, self.floors, self.equalities, self.inequalities = [], [], [], []

    def block(self, costs, floor=0.0):
        self.costs.append(costs)
        self.floors.append(np.full(len(costs), floor))
        return len(self.costs) - 1

    def stack(self, constraints):
        if not constraints:
            return None, None
        rows = [
            [used.get(k, sparse.csr_matrix((len(side), len(costs)))) for k, costs in enumerate(self.costs)]
            for used, side in constraints]
        return sparse.bmat(rows, "csc"), np.concatenate([side for _, side in constraints])


def solve(parts, region):
    """The point, or None if HiGHS fails, and the processor time that it took."""
    unknowns = parts[0]["matrix"]["columns"]
    program = Program()
    x = program.block(np.zeros(unknowns), -np.inf)
    for part in parts:
        add(program, x, part["cost"], *terms.read(part))

    floors = np.concatenate(program.floors)
    bounds = np.c_[floors, np.full_like(floors, np.inf)]
    if region:
        bounds[:unknowns] = np.c_[region.lower, region.upper]
        for kind, (matrix, sides) in (program.equalities, region.equalities), (program.inequalities, region.rows):
            if len(sides):
                kind.append(({x: matrix}, sides))

    constraints = program.stack(program.inequalities) + program.stack(program.equalities)
    began = time.process_time()
    result = linprog(
        np.concatenate(program.costs), *constraints, bounds=bounds, method="highs",
        options={"time_limit": MOST_SECONDS})
    return None if result.x is None else result.x[:unknowns], time.process_time() - began


def is_empty(region):
    """Whether HiGHS proves that no point is in a region. Its tolerances are absolute, so all is scaled to size 1."""
    units, constraints = abs(region.witness), []
    for matrix, sides in region.rows, region.equalities:
        sizes = abs(matrix) @ units
        constraints += [matrix.multiply(units).multiply(1 / sizes[:, None]), sides / sizes]
    bounds = np.c_[region.lower / units, region.upper / units]
    return linprog(np.zeros(len(units)), *constraints, bounds=bounds, method="highs").status == INFEASIBLE


def add(program, x, cost, matrix, offsets, weights):
    rows = len(offsets)
    identity = sparse.identity(rows)
    slopes = np.zeros(rows) if cost["kind"] in terms.RANKED else cost["lambda"] * weights
    above = program.block(slopes)
    if cost["kind"] == "Hinge":
        program.inequalities.append(({x: matrix, above: -identity}, offsets))
        return

    below = program.block(slopes)
    program.equalities.append(({x: matrix, above: -identity, below: identity}, offsets))

    # The sum of the K largest sizes is the least K·t + Σ max(size − t, 0).
    for count, factor in terms.levels(cost):
        threshold, excess = program.block([factor * count]), program.block(np.full(rows, factor))
        sizes = {above: sparse.diags(weights), below: sparse.diags(weights)}
        beyond = {threshold: sparse.csr_matrix(-np.ones((rows, 1))), excess: -identity}
        program.inequalities.append((sizes | beyond, np.zeros(rows)))
