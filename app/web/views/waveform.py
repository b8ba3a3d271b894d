"""A record's acceleration as a small picture, for a row of a table."""

import numpy as np

from app.web.common.elements import Picture
from app.web.views.charts import BLUE, outline
from engine.motion import Motion

_WIDTH, _HEIGHT = 170, 26


def waveform(motion: Motion) -> Picture:
    kept = outline(motion.acceleration, 2 * _WIDTH)
    heights = _HEIGHT / 2 * (1 - motion.acceleration[kept] / (motion.pga or 1))
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(kept * _WIDTH / motion.npts, np.asarray(heights), strict=True))
    return Picture(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}">'
        f'<polyline points="{points}" fill="none" stroke="{BLUE}" stroke-width=".6"/></svg>'
    )
