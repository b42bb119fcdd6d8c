"""flow.py FOLDER SIDE POWER_STEPS STEP: coded diffraction by median-truncated amplitude flow (Zhang, Chi and Liang).

It is given what helps DcDsl too: each pixel scaled by its masks, a spectral start on bounded scores with momentum, and
medians from a sample. It reads the data anew for each solve, which takes about a millisecond.
"""

from serve import ARGUMENTS, load, np, require, serve

fft = require("scipy.fft")
SIDE, POWER_STEPS, STEP = int(ARGUMENTS[0]), int(ARGUMENTS[1]), float(ARGUMENTS[2])
TRUNCATION, MOST_STEPS, SAMPLE_STRIDE = 5, 500, 31


def solve(tolerance):
    masks = load("masks").view(complex).reshape(-1, SIDE, SIDE)
    intensities = load("intensities").reshape(masks.shape)
    back = masks.conj() / (abs(masks) ** 2).sum(0)

    def forward(x):
        return fft.fft2(masks * x, norm="ortho", overwrite_x=True)

    def backward(fields):
        return np.einsum("kij,kij->ij", back, fft.ifft2(fields, norm="ortho", overwrite_x=True))

    def median(values):
        return np.median(values.ravel()[::SAMPLE_STRIDE])

    believed = intensities.ravel()[::SAMPLE_STRIDE]
    for _ in range(4):
        mean = np.median(believed) / np.log(2)
        believed = believed[believed <= 6 * mean]
    ratios = intensities / mean
    scores = np.where(ratios <= 6, (ratios - 1) / (ratios + np.sqrt(len(masks)) - 1), 0)
    x = np.random.default_rng(0).normal(size=(SIDE, 2 * SIDE)).view(complex)
    previous = np.zeros_like(x)
    for _ in range(POWER_STEPS):
        norm = np.linalg.norm(x)
        x, previous = x / norm, previous / norm
        fields = forward(x)
        fields *= scores
        product = backward(fields) + x / 2
        x, previous = product - (0.45 * np.vdot(x, product).real) ** 2 * previous, x

    x *= np.sqrt(mean / np.mean(abs(forward(x)) ** 2))
    amplitudes = np.sqrt(intensities)
    for _ in range(MOST_STEPS):
        fields = forward(x)
        sizes = np.sqrt(fields.real**2 + fields.imag**2)
        errors = sizes - amplitudes
        distances = abs(errors)
        errors *= distances <= TRUNCATION * median(distances)
        fields *= errors / sizes
        change = STEP * backward(fields)
        x -= change
        if np.linalg.norm(change) <= (tolerance or 1e-9) * np.linalg.norm(x):
            break
    return x


serve("scipy", solve)
