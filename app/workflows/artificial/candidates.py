"""Simulated candidates for a selection: which earthquakes to simulate, and which of their draws to make."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from app.values.artificial.recipes import TYPICAL_VS30, StochasticRecipe
from app.values.selection.request import SelectionRequest
from app.values.site.basis import Basis
from app.values.suites.spectrum_review import HIGHER_MODES_FROM_S
from app.values.suites.suitability import Suitability, Window
from catalog.model.filters import Range
from catalog.reference.amplitude_tables import amplitude_model
from engine.compliance.criteria import Requirement
from engine.ground.soil import ground_from_vs30
from engine.motion import Floats
from engine.periods import log_periods
from engine.selection.problem import VERTICAL_WEIGHT
from engine.simulation.forecast import forecast_spectra, scatter_of
from engine.simulation.scenario import DISTANCES_KM, MAGNITUDES, VS30S_M_S
from engine.site.duration import median_duration
from engine.site.target import TableSpectrum
from engine.text import Text, join_texts, text

DRAWS_FORECAST = 4000
_RECIPES = 40
_LARGEST_IN_VIETNAM = 7.0
_TRIAL_DISTANCES_KM = np.geomspace(7, 300, 9)
_DISTANCE_SPREAD = 1.4
_VS30_M_S = TYPICAL_VS30 | {"A": 850.0}  # ground A lies above 800
_PERIODS_PER_DECADE = 16
# What a draw's rank loses, beside its δ², by its factor, by a low PGA, and by straying below the band.
_FACTOR_WEIGHT, _PGA_WEIGHT, _HIGHER_MODE_WEIGHT = 0.004, 0.5, 0.1
_HIGHER_MODE_RATIOS = (0.8, 1.3)

Draw = tuple[StochasticRecipe, int]
"""A recipe, and the draw's number in the request's series."""


@dataclass(frozen=True)
class _Earthquake:
    """A magnitude, with the distances in km at which it may be simulated, and the site's Vs30."""

    magnitude: float
    nearest_km: float
    farthest_km: float
    vs30_m_s: float
    source: str | None = None

    def recipe(self, random: np.random.Generator) -> StochasticRecipe:
        distance = np.clip(round(random.uniform(self.nearest_km, self.farthest_km)), self.nearest_km, self.farthest_km)
        return StochasticRecipe(self.magnitude, float(distance), self.vs30_m_s, self.source)


def promising_draws(
    request: SelectionRequest, basis: Basis, scale: tuple[float, float], count: int, batch: int
) -> list[Draw]:
    """The `count` most promising of batch number `batch` (from 0), shared among the request's scenarios.

    The first batch takes a named source as it is. Later ones take the earthquakes that may stand for it.
    """
    shares = [each.count / request.count for each in request.scenarios] or [1.0]
    random, first = np.random.default_rng([request.seed, batch]), batch * DRAWS_FORECAST
    draws: list[Draw] = []
    for place, window in enumerate(Suitability.of(basis.hazard, request).windows):
        if recipes := [each.recipe(random) for each in _earthquakes(request, basis, window, batch == 0)]:
            indices = range(first + place, first + DRAWS_FORECAST, len(shares))
            draws += _most_promising(recipes, indices, request.seed, basis, scale)[: math.ceil(count * shares[place])]
    return draws


def scenario_note(request: SelectionRequest, basis: Basis, batch: int) -> Text:
    """For which earthquakes that batch is simulated and what is assumed, or why for none."""
    said = []
    for window in Suitability.of(basis.hazard, request).windows:
        earthquakes = _earthquakes(request, basis, window, batch == 0)
        said.append(_described(request, basis, window, earthquakes) if earthquakes else _beyond_the_model())
    return join_texts(dict.fromkeys(said))


def _earthquakes(request: SelectionRequest, basis: Basis, window: Window, as_named: bool) -> list[_Earthquake]:
    ranges = request.filters.ranges
    magnitudes = _common(MAGNITUDES, window.magnitude, ranges.get("magnitude"))
    distances = _common(DISTANCES_KM, window.distance_km, ranges.get("distance_km"))
    vs30 = _vs30(request, basis)
    if magnitudes is None or distances is None or vs30 is None or request.filters.pulse:
        return []
    if not _names_a_largest_magnitude(request, window):
        magnitudes = (magnitudes[0], min(magnitudes[1], max(_LARGEST_IN_VIETNAM, magnitudes[0] + 0.5)))
    source = None if request.scenarios else request.source
    if source and as_named:
        magnitude, distance = np.clip(source.magnitude, *magnitudes), np.clip(source.distance_km, *distances)
        return [_Earthquake(float(magnitude), float(distance), float(distance), vs30, source.name)]
    reaching = cache(lambda magnitude: _distance_reaching_target(magnitude, vs30, basis))
    found = []
    for spaced in np.linspace(*magnitudes, _RECIPES):
        magnitude = float(np.clip(round(spaced, 1), *magnitudes))
        low, high = distances
        if window.distance_km is None or None in window.distance_km:
            middle = float(np.clip(reaching(magnitude), low, high))
            low, high = max(low, round(middle / _DISTANCE_SPREAD)), min(high, round(middle * _DISTANCE_SPREAD))
        found.append(_Earthquake(magnitude, low, high, vs30))
    return found


def _names_a_largest_magnitude(request: SelectionRequest, window: Window) -> bool:
    return _names_magnitudes(request) and window.magnitude is not None and window.magnitude[1] is not None


def _names_magnitudes(request: SelectionRequest) -> bool:
    return bool(request.scenarios or request.source or "magnitude" in request.filters.ranges)


def _common(bounds: tuple[float, float], *ranges: Range | None) -> tuple[float, float] | None:
    low = max([bounds[0], *(each[0] for each in ranges if each and each[0] is not None)])
    high = min([bounds[1], *(each[1] for each in ranges if each and each[1] is not None)])
    return (low, high) if low <= high else None


def _vs30(request: SelectionRequest, basis: Basis) -> float | None:
    """The nearest to the site's that the filters allow. Ground E is a layering, which a Vs30 alone cannot give."""
    ground, filters = basis.hazard.site.ground, request.filters
    own = _VS30_M_S.get(ground or "C", _VS30_M_S["D"])
    if (allowed := _common(VS30S_M_S, filters.ranges.get("vs30_m_s"))) is None:
        return None
    choices = [float(np.clip(each, *allowed)) for each in _VS30_M_S.values()]
    choices = [each for each in choices if not filters.grounds or ground_from_vs30(each) in filters.grounds]
    return min(choices, key=lambda each: abs(math.log(each / own)), default=None)


def _distance_reaching_target(magnitude: float, vs30: float, basis: Basis) -> float:
    """Where the median motion has the target's level over the band."""
    recipes = [StochasticRecipe(magnitude, float(distance), vs30) for distance in _TRIAL_DISTANCES_KM]
    requirement = basis.criteria.of("X")
    periods = log_periods(requirement.band, 4)
    amplitudes = np.array([amplitude_model().horizontal(each) for each in recipes])
    ratios = forecast_spectra(amplitudes, _durations(recipes), periods) / requirement.spectrum(periods)
    return float(np.exp(np.interp(0, -np.log(ratios).mean(axis=1), np.log(_TRIAL_DISTANCES_KM))))


def _durations(recipes: Sequence[StochasticRecipe]) -> Floats:
    return np.array([median_duration(each.magnitude, each.rrup_km, each.vs30_m_s) for each in recipes])


def _most_promising(
    recipes: Sequence[StochasticRecipe], indices: range, seed: int, basis: Basis, scale: tuple[float, float]
) -> list[Draw]:
    """Each draw takes the next recipe in turn, and is ranked by the spectrum that is forecast for it."""
    own = np.arange(len(indices)) % len(recipes)
    scatter, stretches = scatter_of(seed, indices)
    durations, model = _durations(recipes)[own] * stretches, amplitude_model()
    horizontal = np.array([model.horizontal(each) for each in recipes])[own] + scatter
    horizontals = dict.fromkeys(each.band for each in basis.criteria.directions[:2])
    band = (min(low for low, _ in horizontals), max(high for _, high in horizontals))
    ranks = _ranks(horizontal, durations, Requirement("X", basis.hazard.horizontal, band), scale)
    if "Z" in basis.directions:
        vertical = np.array([model.vertical(each) for each in recipes])[own] + scatter
        ranks += VERTICAL_WEIGHT * _ranks(vertical, durations, basis.criteria.of("Z"), scale)
    return [(recipes[own[place]], indices[place]) for place in np.argsort(ranks, kind="stable").tolist()]


def _ranks(amplitudes: Floats, durations: Floats, requirement: Requirement, scale: tuple[float, float]) -> Floats:
    band, below = log_periods(requirement.band, _PERIODS_PER_DECADE), _higher_modes(requirement)
    periods = np.r_[band, below]
    spectra = forecast_spectra(amplitudes, durations, np.r_[periods, 0.0])
    ratios = spectra / np.r_[requirement.spectrum(periods), requirement.target.pga]
    fitted = ratios[:, : band.size]
    factors = np.clip(fitted.sum(axis=1) / (fitted**2).sum(axis=1), *scale)
    scaled = ratios * factors[:, None]
    higher = scaled[:, band.size : -1]
    strays = np.log(higher / np.clip(higher, *_HIGHER_MODE_RATIOS))
    return np.asarray(
        ((scaled[:, : band.size] - 1) ** 2).mean(axis=1)
        + _FACTOR_WEIGHT * np.log(factors) ** 2
        + _PGA_WEIGHT * np.maximum(1 - scaled[:, -1], 0) ** 2
        + _HIGHER_MODE_WEIGHT * (strays**2).sum(axis=1) / max(below.size, 1)
    )


def _higher_modes(requirement: Requirement) -> Floats:
    target = requirement.target
    shortest = max(HIGHER_MODES_FROM_S, target.periods_s[0] if isinstance(target, TableSpectrum) else 0)
    return log_periods((shortest, requirement.band[0]), 5)[:-1] if shortest < requirement.band[0] else np.empty(0)


def _beyond_the_model() -> Text:
    return text(
        "No motion could be simulated for these limits: the model gives M {m0:g} to {m1:g}, {r0:g} to {r1:g} km and "
        "ground A to D, without pulses.",
        "Không mô phỏng được với các giới hạn này: mô hình chỉ cho M từ {m0:g} đến {m1:g}, khoảng cách {r0:g} đến "
        "{r1:g} km, nền A đến D và không có xung vận tốc.",
        **dict(zip(("m0", "m1", "r0", "r1"), (*MAGNITUDES, *DISTANCES_KM), strict=True)),
    )


def _described(request: SelectionRequest, basis: Basis, window: Window, earthquakes: Sequence[_Earthquake]) -> Text:
    opening = text(
        "Motions were simulated for M {magnitudes} at {distances} km, with Vs30 = {vs30} m/s.",
        "Chuyển động được mô phỏng cho M {magnitudes} ở khoảng cách {distances} km, với Vs30 = {vs30} m/s.",
        magnitudes=_span([each.magnitude for each in earthquakes]),
        distances=_span([end for each in earthquakes for end in (each.nearest_km, each.farthest_km)]),
        vs30=earthquakes[0].vs30_m_s,
    )
    return join_texts([opening, *_assumptions(request, basis, window)])


def _assumptions(request: SelectionRequest, basis: Basis, window: Window) -> Iterator[Text]:
    target = basis.hazard.horizontal
    if not _names_magnitudes(request):
        yield text(
            "This scenario is an assumption, as no source was named: the magnitudes are assumed from {basis}.",
            "Kịch bản này là giả thiết vì chưa nêu nguồn động đất: độ lớn được giả thiết theo {basis}.",
            basis=Text("Vietnam's sources", "các nguồn động đất ở Việt Nam")
            if isinstance(target, TableSpectrum)
            else text("the Type {type} spectrum", "phổ loại {type}", type=target.spectrum_type),
        )
    if window.distance_km is None:
        yield text(
            "The distances are an assumption: those at which such earthquakes reach the target's level. "
            "Name the site's own source with {--source}.",
            "Khoảng cách là giả thiết: tại đó các trận động đất này đạt mức của phổ mục tiêu. "
            "Hãy nêu nguồn động đất của địa điểm bằng {--source}.",
        )
    if basis.hazard.site.ground is None and not (request.filters.grounds or "vs30_m_s" in request.filters.ranges):
        yield text(
            "The ground is assumed: give it with {--ground} or {--vs30}.",
            "Loại nền là giả thiết: hãy khai báo bằng {--ground} hoặc {--vs30}.",
        )


def _span(values: Sequence[float]) -> Text:
    low, high = min(values), max(values)
    return (
        text("{low}", "{low}", low=low)
        if low == high
        else text("{low} to {high}", "{low} đến {high}", low=low, high=high)
    )
