"""Ranking a flatfile's recordings for a site, and spreading the best over earthquakes."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.values.site.basis import Basis
from app.values.suites.suitability import Suitability
from catalog.model.filters import Filters, Range
from catalog.sources.listings import Index, Listing
from engine.errors import InputError
from engine.periods import Band, log_periods
from engine.units import G

USUAL_FACTORS = (0.2, 5.0)
"""The scale factors that `select` allows unless told otherwise."""

_PERIODS_PER_DECADE = 30
# What an unusual factor or an unsuited magnitude adds to the misfit: at once, and for each unit of ln(factor) or of
# magnitude. Most of ESM's recordings are weak, so shape alone picks factors in the hundreds, while a firm limit
# leaves so few that they fit no better than a random draw.
_STEP, _SLOPE = 0.05, 0.08


@dataclass(frozen=True)
class Ranked:
    """A recording with its best scale factor. `misfit` is the RMS of ln(scaled spectrum / target) over the band.

    It `suits` if its factor is an allowed one, and its magnitude suits the site.
    """

    listing: Listing
    scale_factor: float
    misfit: float
    suits: bool


def suited_magnitudes(basis: Basis, filters: Filters) -> Range:
    """The user's own, else those of the spectrum type."""
    return filters.ranges.get("magnitude") or Suitability.of(basis.hazard).windows[0].magnitude or (None, None)


def ranked_band(index: Index, basis: Basis) -> Band:
    """The band of both horizontal directions, as far as the flatfile's spectra reach."""
    if not index.periods_s:
        raise InputError("The flatfile holds no spectra.", "Flatfile không có số liệu phổ.")
    ends = [end for each in basis.criteria.directions for end in each.band]
    low, high = max(min(ends), index.periods_s[0]), min(max(ends), index.periods_s[-1])
    if low >= high:
        raise InputError(
            "The flatfile's spectra, from {first} to {last} s, lie outside the band.",
            "Phổ trong flatfile, từ {first} đến {last} s, nằm ngoài dải chu kỳ.",
            first=index.periods_s[0],
            last=index.periods_s[-1],
        )
    return low, high


def rank(
    index: Index, listings: Sequence[Listing], basis: Basis, filters: Filters, scale: tuple[float, float] | None = None
) -> list[Ranked]:
    """Best first. Those that `select` could not use, or whose factor is outside `scale`, are left out."""
    if not listings:
        return []
    band = ranked_band(index, basis)
    periods = log_periods(band, _PERIODS_PER_DECADE)
    wanted = np.log(basis.hazard.horizontal.acceleration(periods) / G)
    at, listed = np.log(periods), np.log(index.periods_s)
    low, high = suited_magnitudes(basis, filters)
    costed = []
    for listing in listings:
        known = listing.metadata
        if listing.sa_g is None or listing.is_flawed or (known.usable_period_s or math.inf) < band[1] * (1 - 1e-6):
            continue
        gaps = wanted - np.interp(at, listed, np.log(listing.sa_g))
        factor, misfit = math.exp(gaps.mean()), float(gaps.std())
        if not math.isfinite(misfit) or (scale and not scale[0] <= factor <= scale[1]):
            continue
        least, most = scale or USUAL_FACTORS
        magnitude = known.magnitude or 0
        excesses = (math.log(max(factor / most, least / factor)), max((low or 0) - magnitude, magnitude - (high or 10)))
        penalty = sum(_STEP + _SLOPE * excess for excess in excesses if excess > 0)
        costed.append((misfit + penalty, Ranked(listing, factor, misfit, not penalty)))
    once: dict[str, Ranked] = {}
    for _, each in sorted(costed, key=lambda entry: entry[0]):
        once.setdefault(each.listing.id, each)  # a station may have several sensors
    return list(once.values())


def spread(listings: Sequence[Listing], count: int, most_per_event: int | None = None) -> list[int]:
    """The places of the first `count` listings, with few of any one earthquake.

    That is a tenth of the count, and more only where too few are left.
    """
    limits = [most_per_event] if most_per_event else [max(2, math.ceil(count / 10)), max(2, count // 4), count]
    taken: set[int] = set()
    of_event: Counter[str] = Counter()
    for most in limits:
        for place, listing in enumerate(listings):
            if len(taken) < count and place not in taken and of_event[listing.event_id] < most:
                taken.add(place)
                of_event[listing.event_id] += 1
    return sorted(taken)


def best_of(ranked: Sequence[Ranked], count: int, most_per_event: int | None = None) -> list[Ranked]:
    return [ranked[place] for place in spread([each.listing for each in ranked], count, most_per_event)]
