"""Reads one convex problem from each line of the input, and writes the points that independent solvers reach.

The caller evaluates the points itself and keeps the best, so a solver that fails can only weaken the reference.
"""

import json
import os
import sys

import numpy as np

import barrier
import highs
from model import ConstrainedModel, Model, NoInterior
from region import Region


def answer(question):
    """A question is a list of terms, or those and a region."""
    parts, region = (question, None) if isinstance(question, list) else (question["parts"], Region(question["region"]))
    if region and region.is_empty:
        if not highs.is_empty(region):
            raise ValueError("HiGHS does not confirm that the region is empty.")
        return {"points": {}, "infeasible": True}

    points, seconds = {}, None
    try:
        model = ConstrainedModel(parts, region) if region else Model(parts)
    except NoInterior:
        return {"points": {}}

    if model.is_linear:
        points["HiGHS"], seconds = highs.solve(parts, region)
        if region and points["HiGHS"] is not None:
            # HiGHS meets constraints only to its tolerance, and a point outside them can be below the optimum.
            points["HiGHS"] = model.point(model.feasible(model.coordinates(points["HiGHS"])))
    points |= barrier.solve(model)
    usable = {name: x.tolist() for name, x in points.items() if x is not None and np.isfinite(x).all()}
    return {"points": usable, "highsSeconds": seconds}


if __name__ == "__main__":
    # HiGHS prints some remarks whatever its options say, and they must not mix with the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), file=answers, flush=True)
