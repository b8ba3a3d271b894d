"""The twelve parameters of Yamamoto and Baker (2013), predicted for an earthquake and a site."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.errors import InputError, require_within
from engine.motion import Floats
from engine.text import Text, text

PARAMETERS = (
    *(f"{moment}_{group}" for group in ("major", "minor") for moment in ("Et", "Ef", "St", "Sf", "rho")),
    "Ea_major",
    "Eacc",
)
_CORRELATIONS = [index for index, name in enumerate(PARAMETERS) if name.startswith("rho")]


@dataclass(frozen=True)
class Scenario:
    """Moment magnitude, the closest and the hypocentral distance, and the site's Vs30."""

    magnitude: float
    rrup_km: float
    rhyp_km: float
    vs30_m_s: float

    def __post_init__(self) -> None:
        require_within("--mw", self.magnitude, 4.5, 8.5)
        require_within("--rrup", self.rrup_km, 0, 300, "km")
        require_within("--rhyp", self.rhyp_km, 0, 500, "km")
        require_within("--site-vs30", self.vs30_m_s, 100, 2500, "m/s")
        if self.rhyp_km < self.rrup_km:
            raise InputError(
                "{--rhyp} {rhyp} km is less than {--rrup} {rrup} km. It is the distance to the hypocentre, not its "
                "depth, and the hypocentre lies on the rupture.",
                "Rhyp = {rhyp} km nhỏ hơn Rrup = {rrup} km. Rhyp là khoảng cách tới chấn tiêu, không phải độ sâu, "
                "và chấn tiêu nằm trên mặt đứt gãy.",
                rhyp=self.rhyp_km,
                rrup=self.rrup_km,
            )

    @property
    def warnings(self) -> tuple[Text, ...]:
        """One for each value outside the range that the model is meant for."""
        ranges = (("M", self.magnitude, 6, 8, ""), ("Rrup", self.rrup_km, 1, 100, " km"))
        return tuple(
            text(
                "{name} {value}{unit} is outside the {low} to {high}{unit} that the wavelet-packet model is meant for.",
                "{name} = {value}{unit} nằm ngoài phạm vi {low} đến {high}{unit} của mô hình gói wavelet.",
                name=name,
                value=value,
                low=low,
                high=high,
                unit=unit,
            )
            for name, value, low, high, unit in (*ranges, ("Vs30", self.vs30_m_s, 220, 760, " m/s"))
            if not low <= value <= high
        )


@dataclass(frozen=True)
class Group:
    """A group's energy over time (s) and frequency (Hz): its centroid, its spreads and their correlation."""

    mean_time: float
    mean_frequency: float
    time_spread: float
    frequency_spread: float
    correlation: float

    def lognormal(self) -> tuple[Floats, Floats]:
        """The mean and the covariance of (ln t, ln f). The covariance need not be positive definite."""
        means = np.array([self.mean_time, self.mean_frequency])
        variations = np.array([self.time_spread, self.frequency_spread]) / means
        products = np.outer(variations, variations) * np.array([[1, self.correlation], [self.correlation, 1]])
        covariance = np.log(np.maximum(1 + products, 1e-300))
        return np.log(means) - np.diag(covariance) / 2, covariance


@dataclass(frozen=True)
class Parameters:
    """`packet_energy` is the mean of a major packet, and `energy` is ∫a² dt; both in g²·s."""

    major: Group
    minor: Group
    packet_energy: float
    energy: float

    @property
    def is_possible(self) -> bool:
        return all(np.linalg.det(group.lognormal()[1]) > 0 for group in (self.major, self.minor))


@dataclass(frozen=True, eq=False)
class Regression:
    """One row for each of PARAMETERS. `covariance` is that of the between-event plus the within-event residuals.

    `coefficients` multiply 1, M, ln M, exp M, Rhyp − Rrup, ln sqrt(Rrup² + h²) and ln Vs30.
    """

    coefficients: Floats
    h_km: Floats
    covariance: Floats

    def median(self, scenario: Scenario) -> Parameters:
        return _parameters(self._predicted(scenario))

    def draw(self, scenario: Scenario, random: np.random.Generator) -> Parameters:
        """With correlated residuals, drawn again while they describe no distribution."""
        predicted, factor = self._predicted(scenario), np.linalg.cholesky(self.covariance)
        while True:
            drawn = _parameters(predicted + factor @ random.standard_normal(predicted.size))
            if drawn.is_possible:
                return drawn

    def _predicted(self, scenario: Scenario) -> Floats:
        magnitude = scenario.magnitude
        terms = np.broadcast_arrays(
            1.0,
            magnitude,
            math.log(magnitude),
            math.exp(magnitude),
            scenario.rhyp_km - scenario.rrup_km,
            np.log(np.hypot(scenario.rrup_km, self.h_km)),
            math.log(scenario.vs30_m_s),
        )
        return np.asarray((self.coefficients * np.column_stack(terms)).sum(axis=1))


def _parameters(transformed: Floats) -> Parameters:
    values = np.exp(transformed)
    values[_CORRELATIONS] = 2 * special.ndtr(transformed[_CORRELATIONS]) - 1
    listed = values.tolist()
    return Parameters(Group(*listed[:5]), Group(*listed[5:10]), *listed[10:])
