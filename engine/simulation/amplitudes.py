"""The median Fourier amplitudes of a strike-slip earthquake in active crust, horizontal and vertical."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from engine.motion import Floats
from engine.simulation.scenario import Scenario
from engine.site.sources import Source
from engine.units import G

HORIZONTAL_TERMS = (
    *("freq_hz", "c1", "c2", "c3", "cn", "cM", "c4", "c5", "c6", "chm", "c7", "c8", "c9"),
    *("f3", "f4", "f5"),
)
VERTICAL_TERMS = ("period", "v_lin", "b", "c", "n", "c1", "c4", "a1", "a2", "a3", "a4", "a5", "a8", "a10")
ADJUSTMENT_TERMS = (
    *("const", "m", "mm", "small", "large", "r", "rr", "far", "mr", "large_r", "mrr"),
    *("v", "vv", "vm", "vr", "soft"),
)

FREQUENCIES_HZ: Floats = 10.0 ** (np.arange(-40, 35) / 20)
"""Where amplitudes are given: 0.01 to 50 Hz, 20 a decade."""

_LN_FREQUENCIES = np.log(FREQUENCIES_HZ)
# Keeps the displacement of the largest earthquakes within a record's length, as the filter of a recording does.
_LOWEST_CORNER_HZ = 0.04
_VERTICAL_ROUNDS = 6
# The share of each frequency's power that reaches each 5 % oscillator; both are at FREQUENCIES_HZ.
_TUNING = FREQUENCIES_HZ / FREQUENCIES_HZ[:, None]
_PASSED = FREQUENCIES_HZ / ((1 - _TUNING**2) ** 2 + (0.1 * _TUNING) ** 2)


@dataclass(frozen=True, eq=False)
class AmplitudeModel:
    """Coefficients by column: the published HORIZONTAL_TERMS and VERTICAL_TERMS, and our ADJUSTMENT_TERMS.

    The last come with a rising column "freq_hz".
    """

    horizontal_terms: Mapping[str, Floats]
    vertical_terms: Mapping[str, Floats]
    adjustment_terms: Mapping[str, Floats]

    def horizontal(self, scenario: Scenario) -> Floats:
        """ln of the RMS Fourier amplitude of acceleration in m/s, at FREQUENCIES_HZ: `published`, adjusted.

        As published, the amplitudes give spectra up to 2.5 times those of the NGA-West2 models at long periods
        and on soft ground near large earthquakes. scripts/make_simulation_tables.py fits the adjustment.
        """
        c = self.adjustment_terms
        by_frequency = sum(c[name] * x for name, x in zip(ADJUSTMENT_TERMS, predictors(scenario), strict=True))
        return np.asarray(self.published(scenario) + np.interp(_LN_FREQUENCIES, np.log(c["freq_hz"]), by_frequency))

    def published(self, scenario: Scenario) -> Floats:
        """ln of the Fourier amplitude of acceleration in m/s, at FREQUENCIES_HZ, by Bayless and Abrahamson (2019).

        Their model covers 0.1 to 24 Hz. Above, it falls with the site's kappa, as they advise. Below, it follows
        an omega-square source with the lower corner frequency of Atkinson and Silva (2000).
        """
        c, vs30 = self.horizontal_terms, scenario.vs30_m_s
        rock = self._on_rock(scenario)
        softening = c["f4"] * (np.exp(c["f5"] * (min(vs30, 760) - 360)) - np.exp(c["f5"] * 400))
        nonlinear = softening * np.log(1 + self._rock_pga_g(rock) / c["f3"])
        nonlinear[nonlinear.argmin() :] = nonlinear.min()
        published = rock + c["c8"] * math.log(min(vs30, 1000) / 1000) + nonlinear + math.log(G)

        lowest, highest = c["freq_hz"][[0, -1]]
        kappa = math.exp(-3.5 - 0.4 * math.log(vs30 / 760))
        corner = max(10 ** (2.181 - 0.496 * scenario.magnitude), _LOWEST_CORNER_HZ)
        below = np.minimum(FREQUENCIES_HZ, lowest)
        return np.asarray(
            np.interp(_LN_FREQUENCIES, np.log(c["freq_hz"]), published)
            + np.log((1 + (corner / lowest) ** 2) / (1 + (corner / below) ** 2))
            - math.pi * kappa * np.maximum(FREQUENCIES_HZ - highest, 0)
        )

    def vertical(self, scenario: Scenario) -> Floats:
        """As `horizontal`, for a motion whose response spectrum is `vertical_ratio` times the horizontal one.

        The ratio cannot be applied to Fourier amplitudes as it is, since a stiff oscillator answers to every
        lower frequency. So it is corrected until the oscillators' RMS responses stand in that ratio.
        """
        horizontal, ratio = self.horizontal(scenario), self.vertical_ratio(scenario)
        wanted, vertical = _ln_responses(horizontal) + ratio, horizontal + ratio
        for _ in range(_VERTICAL_ROUNDS):
            vertical += wanted - _ln_responses(vertical)
        return vertical

    def vertical_ratio(self, scenario: Scenario) -> Floats:
        """ln of V/H for oscillators of FREQUENCIES_HZ, by Gülerce and Abrahamson (2011), held beyond 200 km."""
        c, magnitude = self.vertical_terms, max(scenario.magnitude, 5)
        periods, excess = c["period"], magnitude - c["c1"]
        source = c["a1"] + np.where(excess < 0, c["a4"], c["a5"]) * excess + c["a8"] * (8.5 - magnitude) ** 2
        path = (c["a2"] + c["a3"] * excess) * np.log(np.hypot(min(scenario.rrup_km, 200), c["c4"]))
        hardest = np.exp(np.interp(np.log(periods), np.log([0.5, 1, 2]), np.log([1500, 862, 700])))
        stiffness = np.minimum(scenario.vs30_m_s, hardest) / c["v_lin"]
        pga = self._rock_pga_g(self._on_rock(scenario))
        softened = np.log((pga + c["c"] * stiffness ** c["n"]) / (pga + c["c"]))
        site = c["a10"] * np.log(stiffness) - c["b"] * np.where(stiffness < 1, softened, c["n"] * np.log(stiffness))
        return np.asarray(np.interp(-_LN_FREQUENCIES, np.log(periods), source + path + site))

    def _on_rock(self, scenario: Scenario) -> Floats:
        """ln of the amplitude in g·s at the table's frequencies, before the site's terms."""
        c, magnitude, rrup = self.horizontal_terms, scenario.magnitude, scenario.rrup_km
        bend = (c["c2"] - c["c3"]) / c["cn"] * np.logaddexp(0, c["cn"] * (c["cM"] - magnitude))
        saturation = c["c5"] * np.cosh(c["c6"] * np.maximum(magnitude - c["chm"], 0))
        path = c["c4"] * np.log(rrup + saturation) - (0.5 + c["c4"]) * math.log(math.hypot(rrup, 50)) + c["c7"] * rrup
        return np.asarray(c["c1"] + c["c2"] * (magnitude - 6) + bend + path + c["c9"] * scenario.rupture_top_km)

    def _rock_pga_g(self, rock: Floats) -> float:
        return math.exp(1.238 + 0.846 * float(np.interp(5.0, self.horizontal_terms["freq_hz"], rock)))


def predictors(scenario: Scenario) -> tuple[float, ...]:
    """What ADJUSTMENT_TERMS multiply. Distance and Vs30 are held at the ends of the range that was fitted."""
    m = scenario.magnitude - 6
    r = math.log(math.hypot(min(scenario.rrup_km, 300), 5) / 25)
    v = math.log(min(max(scenario.vs30_m_s, 150), 1100) / 400)
    small, large, far = max(-0.5 - m, 0), max(m - 0.5, 0), max(r - 1, 0)
    # Soft ground yields under strong shaking.
    soft = min(v, 0) * math.log(1 + Source("", scenario.magnitude, 0, scenario.rrup_km).pga_g / 0.1)
    return 1.0, m, m * m, small, large, r, r * r, far, m * r, large * r, m * r * r, v, v * v, v * m, v * r, soft


def _ln_responses(ln_amplitudes: Floats) -> Floats:
    return np.asarray(np.log(np.einsum("ij,j", _PASSED, np.exp(2 * ln_amplitudes))) / 2)
