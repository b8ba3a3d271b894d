"""What the web tests type, upload and read back."""

import json
import zipfile

import numpy as np

MARKUP = "**bold** <img src=x> :red[x]"
# Quick to select, from the starter recordings alone.
SMALL = {"site": "Thanh Xuân", "ground": "C", "t1": "1.07", "count": "3", "components": "1", "fill": "none"}


def upload_of(name, samples, heading=""):
    return {"name": name, "mimeType": "text/plain", "buffer": (heading + "\n".join(map(str, samples))).encode()}


def shaking(seed):
    """With a peak of 100."""
    wave = np.gradient(np.gradient(np.random.default_rng(seed).standard_normal(1500) * np.hanning(1500) ** 4))
    return np.round(100 * wave / np.abs(wave).max(), 5)


def stored_in(archive, name="suite.json"):
    with zipfile.ZipFile(archive) as opened:
        return json.loads(opened.read(name))
