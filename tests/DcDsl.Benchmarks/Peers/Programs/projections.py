"""projections.py FOLDER SIZE SIDE SWEEPS: Fourier ptychography by sequential projections from a flat object.

The update is that of Tian, Li, Ramchandran and Waller, which needs about half the sweeps of the plain one.
"""

from serve import ARGUMENTS, load, np, require, serve

fft = require("scipy.fft")
SIZE, SIDE, SWEEPS = map(int, ARGUMENTS)
pupil = load("pupil").view(complex).reshape(SIDE, SIDE)
frames = load("amplitudes").reshape(-1, SIDE, SIDE)
corners = load("corners").astype(int).reshape(-1, 2)


def solve(_):
    gain = abs(pupil) / abs(pupil).max() * pupil.conj() / (abs(pupil) ** 2 + 1e-3)
    spectrum = np.zeros((SIZE, SIZE), complex)
    spectrum[SIZE // 2, SIZE // 2] = np.median(frames[0]) * SIDE
    for _ in range(SWEEPS):
        for (row, column), amplitudes in zip(corners, frames):
            window = spectrum[row : row + SIDE, column : column + SIDE]
            field = fft.ifft2(pupil * window, norm="ortho", overwrite_x=True)
            field *= amplitudes / np.sqrt(field.real**2 + field.imag**2 + 1e-300) - 1
            window += gain * fft.fft2(field, norm="ortho", overwrite_x=True)
    return fft.ifft2(fft.ifftshift(spectrum), norm="ortho")


serve("scipy", solve)
