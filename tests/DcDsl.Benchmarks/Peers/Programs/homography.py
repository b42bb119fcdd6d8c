"""homography.py FOLDER RANSAC|USAC_MAGSAC PAIRS: OpenCV's estimate for each pair, with a threshold of 3 pixels."""

from serve import ARGUMENTS, load, np, require, serve

cv2 = require("cv2")
cv2.setNumThreads(1)
method = getattr(cv2, ARGUMENTS[0])
tables = [load(f"pair{k}").reshape(-1, 4) for k in range(int(ARGUMENTS[1]))]
pairs = [(table[:, :2].copy(), table[:, 2:].copy()) for table in tables]

serve(
    "cv2",
    lambda _: [cv2.findHomography(first, second, method, 3.0)[0] for first, second in pairs],
    lambda found: np.array([(h / h[2, 2]).ravel()[:8] for h in found]))
