"""lasso.py FOLDER KEPT LAMBDA...: scikit-learn's coordinate descent down the lambdas; answers with the last KEPT."""

from serve import ARGUMENTS, load, np, require, serve

lasso_path = require("sklearn.linear_model").lasso_path
kept, lambdas = int(ARGUMENTS[0]), np.array(ARGUMENTS[1:], dtype=float)
targets = load("targets")
features = load("features").reshape((len(targets), -1), order="F")


def solve(tolerance):
    return lasso_path(features, targets, alphas=lambdas, tol=tolerance or 1e-4, max_iter=100_000,
                      precompute=False, copy_X=False, check_input=False)


serve("sklearn", solve, lambda result: np.pad(result[1][:, -kept:].T, ((0, 0), (0, 1))))
