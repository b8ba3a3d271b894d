"""What is known about a recording, wherever it was read from."""

from dataclasses import dataclass, fields, replace
from datetime import datetime
from typing import Literal

Origin = Literal["recorded", "simulated", "matched", "generated"]
Status = Literal["unreviewed", "approved", "rejected", "withdrawn"]

ORIGINS: tuple[Origin, ...] = ("recorded", "simulated", "matched", "generated")
STATUSES: tuple[Status, ...] = ("unreviewed", "approved", "rejected", "withdrawn")
SELECTABLE_STATUSES: tuple[Status, ...] = ("unreviewed", "approved")
MECHANISMS = ("strike-slip", "normal", "reverse", "reverse-oblique", "normal-oblique")


@dataclass(frozen=True)
class Metadata:
    """Unknown is None, never 0 or −999. Times are UTC, without a zone."""

    name: str | None = None
    origin: Origin | None = None
    external_id: str | None = None  # with its database, as in "NGA-West2 RSN 953"
    event: str | None = None
    year: int | None = None
    event_time: datetime | None = None
    event_latitude: float | None = None
    event_longitude: float | None = None
    depth_km: float | None = None
    magnitude: float | None = None
    magnitude_scale: str | None = None
    mechanism: str | None = None  # one of MECHANISMS
    station: str | None = None
    station_code: str | None = None
    network: str | None = None
    station_latitude: float | None = None
    station_longitude: float | None = None
    vs30_m_s: float | None = None
    ground_type: str | None = None
    rrup_km: float | None = None
    rjb_km: float | None = None
    rhyp_km: float | None = None
    repi_km: float | None = None
    pulse: bool | None = None
    usable_period_s: float | None = None  # the longest period that its filtering leaves trustworthy
    corrected: bool | None = None  # False for raw data, which must be processed before it is selected
    notes: str | None = None
    citation: str | None = None
    licence: str | None = None
    pulse_period_s: float | None = None
    pulse_computed: bool | None = None  # True where `pulse` and its period are giatoc's finding, and no source's

    @property
    def distance(self) -> tuple[float, str] | None:
        """The best known distance in km, and its kind."""
        known = {"Rrup": self.rrup_km, "Rjb": self.rjb_km, "Rhyp": self.rhyp_km, "Repi": self.repi_km}
        return next(((value, kind) for kind, value in known.items() if value is not None), None)

    def completed_by(self, other: "Metadata") -> "Metadata":
        """This, with its unknowns taken from `other`."""
        unknown = [field.name for field in fields(self) if getattr(self, field.name) is None]
        # What is known of a pulse comes from one side whole, and what a source states outranks what was computed.
        takes_other = self.pulse is None or (
            self.pulse_computed and other.pulse is not None and not other.pulse_computed
        )
        side = other if takes_other and other.pulse is not None else self
        period = side.pulse_period_s
        if period is None and side.pulse is not False and not (side.pulse_computed or other.pulse_computed):
            period = self.pulse_period_s or other.pulse_period_s
        completed = replace(self, **{name: getattr(other, name) for name in unknown})
        return replace(completed, pulse=side.pulse, pulse_period_s=period, pulse_computed=side.pulse_computed)

    def without_computed_pulse(self) -> "Metadata":
        """For other samples than those that it was computed from."""
        return replace(self, pulse=None, pulse_period_s=None, pulse_computed=None) if self.pulse_computed else self
