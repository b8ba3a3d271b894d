import numpy as np
import pytest

from catalog.identity.shape_index import ShapeIndex
from catalog.identity.shapes import SHAPE_LENGTH


@pytest.mark.parametrize("at_once", [1, 37, 600])
def test_the_index_finds_what_comparing_every_shape_finds(at_once):
    random = np.random.default_rng(0)
    shapes = np.cumsum(random.normal(0, 0.08, (620, SHAPE_LENGTH)), axis=1)
    shapes = (shapes - shapes.mean(axis=1, keepdims=True)).astype("<f2")
    stored, asked = shapes[:600], shapes[600:]
    index = ShapeIndex()
    for start in range(0, len(stored), at_once):
        part = stored[start : start + at_once]
        index.add(range(start, start + len(part)), [shape.tobytes() for shape in part])
    total = 0
    for shape in asked:
        distances = ((stored.astype(float) - shape) ** 2).mean(axis=1)
        expected = {owner: distance for owner, distance in enumerate(distances) if distance <= 0.2**2}
        assert {owner: distance for distance, owner in index.near(shape[None])} == pytest.approx(expected, rel=1e-4)
        total += len(expected)
    assert 100 < total < 6000, "some shapes must be near, and most not"
