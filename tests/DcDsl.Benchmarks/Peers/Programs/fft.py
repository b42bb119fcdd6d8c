"""fft.py FOLDER SIDE REPEATS: the unitary transform of a complex image by scipy.fft, so many times over."""

from serve import ARGUMENTS, load, require, serve

fft = require("scipy.fft")
side, repeats = map(int, ARGUMENTS)
image = load("image").view(complex).reshape(side, side)


def solve(_):
    for _ in range(repeats):
        spectrum = fft.fft2(image, norm="ortho")
    return spectrum


serve("scipy", solve)
