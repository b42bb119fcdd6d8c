"""The Python side of the protocol in Peer.cs."""

import importlib
import os
import sys
import time
import warnings

FOLDER, ARGUMENTS = sys.argv[1], sys.argv[2:]


def require(name):
    """Imports a module, or tells the harness that it is absent."""
    try:
        return importlib.import_module(name)
    except ImportError:
        print("absent", name.split(".")[0], flush=True)
        sys.exit()


np = require("numpy")


def load(name):
    return np.fromfile(os.path.join(FOLDER, name))


def serve(package, solve, answer=lambda result: result):
    """Times solve(tolerance); turning its result into the answer is not timed."""
    warnings.simplefilter("ignore")
    print(package, require(package).__version__, flush=True)
    for line in sys.stdin:
        tolerance = float(line)
        began = time.perf_counter()
        result = solve(tolerance)
        elapsed = time.perf_counter() - began
        np.ravel(answer(result)).tofile(os.path.join(FOLDER, "answer"))
        print(elapsed, flush=True)
