"""Writes the .npy and TIFF files of the tests with NumPy, tifffile and Pillow. Run it in this folder."""
import numpy as np
import tifffile
from PIL import Image

counts = np.arange(24).reshape(2, 3, 4)
np.save("big-endian-fortran-i2.npy", np.asfortranarray(counts - 5).astype(">i2"))
np.save("half.npy", (counts / 4).astype("<f2"))
np.save("bool.npy", counts % 3 == 0)
np.save("big-endian-fortran-c8.npy", np.asfortranarray(counts - 0.5j * counts).astype(">c8"))
np.save("complex.npy", counts - 0.5j * counts)
np.save("pickle.npy", np.array([{}], dtype=object))

ramp = np.arange(2 * 18 * 20).reshape(2, 18, 20)
grey = {"photometric": "minisblack", "metadata": None, "software": False}
tifffile.imwrite("u2-big-endian-strips.tif", ramp.astype(">u2"), byteorder=">", rowsperstrip=5, **grey)
tifffile.imwrite("i4-tiles-deflate.tif", ramp.astype("i4") - 9, tile=(16, 16), compression="zlib", **grey)
tifffile.imwrite("f4-bigtiff.tif", ramp.astype("f4") / 4, bigtiff=True, compression="zlib", **grey)
first, second = (Image.fromarray((page % 256).astype("u1")) for page in ramp)
first.save("u1-lzw.tif", compression="tiff_lzw", save_all=True, append_images=[second])
