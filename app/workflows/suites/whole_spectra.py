"""A suite's spectra over all periods, within its band and beyond."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from app.values.suites.suite import Suite
from engine.compliance.criteria import Requirement
from engine.motion import Floats
from engine.parallel import map_in_threads
from engine.periods import Band, log_periods
from engine.site.target import TableSpectrum, Target
from engine.spectra import psa

SHOWN_BAND = (0.02, 10.0)


@dataclass(frozen=True, eq=False)
class WholeSpectra:
    """One direction's 5 % spectra in m/s², by the record's place in the suite, from 0."""

    requirement: Requirement
    t1_s: float | None
    periods: Floats
    spectra: dict[int, Floats]

    @property
    def mean(self) -> Floats:
        return np.asarray(np.mean(list(self.spectra.values()), axis=0))


def whole_spectra(suite: Suite) -> list[WholeSpectra]:
    found = []
    for direction in suite.basis.directions:
        requirement = suite.basis.criteria.of(direction)
        periods = log_periods(_around(requirement.band), 60, requirement.band)
        held = {place: each.motions[direction] for place, each in enumerate(suite.records) if direction in each.motions}
        spectra = map_in_threads(partial(psa, periods=periods), held.values())
        t1 = suite.basis.structure.t1(direction)
        found.append(WholeSpectra(requirement, t1, periods, dict(zip(held, spectra, strict=True))))
    return [each for each in found if each.spectra]


def target_periods(target: Target, band: Band | None = None) -> Floats:
    """In s. A table is never extrapolated."""
    covered = _around(band or SHOWN_BAND)
    if isinstance(target, TableSpectrum):
        covered = (max(target.periods_s[0], min(covered[0], target.periods_s[1])), target.periods_s[-1])
    return log_periods(covered, 100, target.corner_periods)


def _around(band: Band) -> Band:
    return min(SHOWN_BAND[0], band[0]), max(SHOWN_BAND[1], band[1])
