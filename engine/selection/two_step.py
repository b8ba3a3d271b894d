"""The arithmetic of the published two-step method: a first factor from the shape, a second from the code's rules."""

from typing import NamedTuple

import numpy as np

from engine.motion import Floats
from engine.selection.problem import Block


class Scatter(NamedTuple):
    """Of the ratios target/spectrum over the band, for each record. Their mean is f1."""

    mean: Floats
    standard_deviation: Floats

    @classmethod
    def of(cls, spectrum_ratios: Floats) -> "Scatter":
        inverse = 1 / np.maximum(spectrum_ratios, 1e-12)
        return cls(inverse.mean(axis=1, dtype=np.float64), inverse.std(axis=1, ddof=1, dtype=np.float64))

    @property
    def variation(self) -> Floats:
        """Records are ranked by this. The paper's standard deviation favours strong records whatever their shape."""
        return self.standard_deviation / self.mean


def second_factors(block: Block, first: Floats, each: bool) -> Floats:
    """f2 ≥ 1 lifts the mean of the block's rows to the floors, or with `each` every row on its own."""
    scaled = block.ratios * first[:, None]
    reached = scaled if each else np.broadcast_to(scaled.mean(axis=0), scaled.shape)
    return np.asarray(np.maximum((block.floor / reached).max(axis=1), 1.0))
