"""nonnegative.py FOLDER nnls|bvls|trf: min |Ax - y| over x >= 0."""

from serve import ARGUMENTS, load, np, require, serve

optimize, method = require("scipy.optimize"), ARGUMENTS[0]
y = load("targets")
A = load("features").reshape(-1, len(y)).T

if method == "nnls":
    serve("scipy", lambda _: optimize.nnls(A, y)[0])
else:
    serve("scipy", lambda tolerance: optimize.lsq_linear(A, y, (0, np.inf), method=method, tol=tolerance).x)
