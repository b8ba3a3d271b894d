"""Peak responses over a suite: the code's design value, and which of the records' measures explain them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import stdtr

from engine.compliance.criteria import RECORDS_FOR_MEAN_RESPONSE
from engine.motion import Floats

DesignRule = Literal["mean", "worst"]

_DEPENDENT = 1e-6  # smallest over largest singular value, where one measure is a combination of others


def design_rule(analyses: int, complete: bool = True) -> DesignRule:
    """Clause 4.3.3.4.3: the mean of seven or more analyses, otherwise the most unfavourable.

    The analyses that are missing from a set that is not `complete` may be its worst, so it gives no mean.
    """
    return "mean" if complete and analyses >= RECORDS_FOR_MEAN_RESPONSE else "worst"


def design_values(peaks: Floats) -> Floats:
    """Of magnitudes, one row an analysis. One unknown (NaN) analysis leaves the value unknown."""
    return np.asarray(peaks.mean(axis=0) if design_rule(len(peaks)) == "mean" else peaks.max(axis=0))


@dataclass(frozen=True)
class Influence:
    """`correlation` is the standardised coefficient of this measure alone, and `beta` its one among all the measures.

    `share` is |β| over the sum of all |β|, `p_value` is two-sided, and `vif` is the variance inflation factor.
    """

    measure: str
    correlation: float
    beta: float | None = None
    share: float | None = None
    p_value: float | None = None
    vif: float | None = None


@dataclass(frozen=True)
class Regression:
    """The strongest influence first. Without a joint fit there is no R², and correlations give the order."""

    influences: tuple[Influence, ...] = ()
    r_squared: float | None = None
    adjusted_r_squared: float | None = None


def varies(values: Floats) -> bool:
    return bool(np.ptp(values) > 1e-7 * np.abs(values).max())


def regress(response: Floats, measures: Mapping[str, Floats]) -> Regression:
    """Least squares on z-scores. The response and every measure must vary.

    A joint fit needs two more rows than measures, and no measure that is a combination of the others.
    """
    scores = np.column_stack([_z_scores(values) for values in measures.values()])
    outcome = _z_scores(response)
    rows, count = scores.shape
    correlations = scores.T @ outcome / rows
    freedom = rows - count - 1
    if freedom < 1 or np.linalg.matrix_rank(scores, rtol=_DEPENDENT) < count:
        alone = [Influence(name, float(value)) for name, value in zip(measures, correlations, strict=True)]
        return Regression(tuple(sorted(alone, key=lambda each: -abs(each.correlation))))

    inverse = np.linalg.inv(scores.T @ scores / rows)
    betas, inflation = inverse @ correlations, np.diag(inverse)
    unexplained = float(np.mean((outcome - scores @ betas) ** 2))
    errors = np.sqrt(max(unexplained, 1e-30) * inflation / freedom)
    shares = np.abs(betas) / (np.abs(betas).sum() or 1.0)
    columns = np.column_stack([correlations, betas, shares, 2 * stdtr(freedom, -np.abs(betas) / errors), inflation])
    influences = [Influence(name, *row) for name, row in zip(measures, columns.tolist(), strict=True)]
    ranked = tuple(influences[index] for index in np.argsort(-np.abs(betas), kind="stable"))
    return Regression(ranked, 1 - unexplained, 1 - unexplained * (rows - 1) / freedom)


def _z_scores(values: Floats) -> Floats:
    scaled = values / np.abs(values).max()  # squares of very large or small numbers would leave the range of floats
    return np.asarray((scaled - scaled.mean()) / scaled.std())
