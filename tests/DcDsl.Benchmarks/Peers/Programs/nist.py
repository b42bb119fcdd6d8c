"""nist.py FOLDER exact|differenced NAME...: NIST's fits by SciPy's least_squares, method lm."""

from serve import ARGUMENTS, load, np, require, serve

least_squares = require("scipy.optimize").least_squares
exp, pi = np.exp, np.pi


def cycle(cosine, sine, period, x):
    angle = 2 * pi * x / period
    return cosine * np.cos(angle) + sine * np.sin(angle)


def peak(height, centre, width, x):
    return height * exp(-((x - centre) / width) ** 2)


def saturation(b, x, w):
    return b[0] * (1 - exp(-b[1] * x))


def cubic_ratio(b, x, w):
    return (b[0] + x * (b[1] + x * (b[2] + x * b[3]))) / (1 + x * (b[4] + x * (b[5] + x * b[6])))


MODELS = {
    "Bennett5": lambda b, x, w: b[0] * (b[1] + x) ** (-1 / b[2]),
    "BoxBOD": saturation,
    "Chwirut": lambda b, x, w: exp(-b[0] * x) / (b[1] + b[2] * x),
    "DanWood": lambda b, x, w: b[0] * x ** b[1],
    "Eckerle4": lambda b, x, w: b[0] / b[1] * exp(-0.5 * ((x - b[2]) / b[1]) ** 2),
    "ENSO": lambda b, x, w: b[0] + cycle(b[1], b[2], 12, x) + cycle(b[4], b[5], b[3], x) + cycle(b[7], b[8], b[6], x),
    "Gauss": lambda b, x, w: b[0] * exp(-b[1] * x) + peak(b[2], b[3], b[4], x) + peak(b[5], b[6], b[7], x),
    "Hahn1": cubic_ratio,
    "Kirby2": lambda b, x, w: (b[0] + x * (b[1] + x * b[2])) / (1 + x * (b[3] + x * b[4])),
    "Lanczos": lambda b, x, w: b[0] * exp(-b[1] * x) + b[2] * exp(-b[3] * x) + b[4] * exp(-b[5] * x),
    "MGH09": lambda b, x, w: b[0] * x * (x + b[1]) / (x * (x + b[2]) + b[3]),
    "MGH10": lambda b, x, w: b[0] * exp(b[1] / (x + b[2])),
    "MGH17": lambda b, x, w: b[0] + b[1] * exp(-b[3] * x) + b[2] * exp(-b[4] * x),
    "Misra1a": saturation,
    "Misra1b": lambda b, x, w: b[0] * (1 - 1 / (1 + b[1] / 2 * x) ** 2),
    "Misra1c": lambda b, x, w: b[0] * (1 - 1 / np.sqrt(1 + 2 * b[1] * x)),
    "Misra1d": lambda b, x, w: b[0] * b[1] * x / (1 + b[1] * x),
    "Nelson": lambda b, x, w: b[0] - b[1] * x * exp(-b[2] * w),
    "Rat42": lambda b, x, w: b[0] / (1 + exp(b[1] - b[2] * x)),
    "Rat43": lambda b, x, w: b[0] / (1 + exp(b[1] - b[2] * x)) ** (1 / b[3]),
    "Roszman1": lambda b, x, w: b[0] - b[1] * x - np.arctan(b[2] / (x - b[3])) / pi,
    "Thurber": cubic_ratio,
}


def fits(name):
    """The residual, the Jacobian and the start of both fits of a data set."""
    model = next(model for prefix, model in MODELS.items() if name.startswith(prefix))
    x, w, y, starts = (load(f"{name}.{part}") for part in ("x", "w", "y", "starts"))
    starts = starts.reshape((2, -1))
    steps = 1e-100j * np.eye(starts.shape[1])[:, :, None]  # complex steps in all parameters, in one evaluation
    return [(lambda b: model(b, x, w) - y, lambda b: model(b[:, None, None] + steps, x, w).imag.T * 1e100, start)
            for start in starts]


exact = ARGUMENTS[0] == "exact"
FITS = [fit for name in ARGUMENTS[1:] for fit in fits(name)]


def solve(tolerance):
    tolerance = tolerance or 1e-8
    return [least_squares(residual, start, jacobian if exact else "2-point", method="lm", x_scale="jac",
                          ftol=tolerance, xtol=tolerance, gtol=tolerance, max_nfev=10_000).x
            for residual, jacobian, start in FITS]


serve("scipy", solve, np.concatenate)
