"""image.py FOLDER WIDTH LAMBDA: min |x - y|^2 / 2 + lambda TV(x), isotropic, by scikit-image's Chambolle method."""

from serve import ARGUMENTS, load, require, serve

denoise = require("skimage.restoration").denoise_tv_chambolle
image = load("image").reshape((-1, int(ARGUMENTS[0])))
weight = float(ARGUMENTS[1])

serve("skimage", lambda tolerance: denoise(image, weight=weight, eps=tolerance or 2e-4, max_num_iter=20_000))
