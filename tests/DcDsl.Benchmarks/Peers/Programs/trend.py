"""trend.py FOLDER primal|dual METHOD LAMBDA: min |x - y|_1 + lambda |Dx|_1 as a linear program, by HiGHS."""

from serve import ARGUMENTS, load, np, require, serve

sparse, linprog = require("scipy.sparse"), require("scipy.optimize").linprog
form, method, weight = ARGUMENTS[0], ARGUMENTS[1], float(ARGUMENTS[2])
y = load("series")
n = len(y)
D = sparse.diags([-1.0, 1.0], [0, 1], shape=(n - 1, n))

if form == "primal":  # x = y + p - m and Dx = s - t, with p, m, s, t >= 0
    identity = sparse.identity(n - 1)
    program = dict(c=np.r_[np.ones(2 * n), np.full(2 * n - 2, weight)],
                   A_eq=sparse.hstack([D, -D, -identity, identity], format="csc"), b_eq=-(D @ y))
else:  # max y'r with r = D'q, |r| <= 1 and |q| <= lambda; x is the multiplier
    limits = np.r_[np.ones(n), np.full(n - 1, weight)]
    program = dict(c=np.r_[-y, np.zeros(n - 1)], bounds=np.c_[-limits, limits],
                   A_eq=sparse.hstack([-sparse.identity(n), D.T], format="csc"), b_eq=np.zeros(n))


def trend(result):
    return y + result.x[:n] - result.x[n:2 * n] if form == "primal" else result.eqlin.marginals


serve("scipy", lambda _: linprog(method=method, **program), trend)
