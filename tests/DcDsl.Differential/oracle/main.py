"""Reads one convex problem from each line of the input, and writes the points that independent solvers reach.

The caller evaluates the points itself and keeps the best, so a solver that fails can only weaken the reference.
"""

import json
import os
import sys

import numpy as np

import barrier
import highs
from model import Model


def answer(parts):
    points, seconds = {}, None
    model = Model(parts)
    if model.is_linear:
        points["HiGHS"], seconds = highs.solve(parts)
    points |= barrier.solve(model)
    usable = {name: x.tolist() for name, x in points.items() if x is not None and np.isfinite(x).all()}
    return {"points": usable, "highsSeconds": seconds}


if __name__ == "__main__":
    # HiGHS prints some remarks whatever its options say, and they must not mix with the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), file=answers, flush=True)
