"""Whether a recording is pulse-like, where no source states it."""

from collections.abc import Collection
from typing import Any

from catalog.model.record import Record
from engine.signals.pulse import pulse_period


def computed_pulse(record: Record, flags: Collection[str]) -> dict[str, Any]:
    """Its metadata's pulse, pulse_period_s and pulse_computed; none where a source states them, or nothing can be told.

    In a raw or drifting record, the baseline's error would pass for a pulse or hide one.
    """
    metadata = record.metadata.without_computed_pulse()
    horizontals = [channel.motion for role, channel in record.channels.items() if role != "V"]
    is_stated = metadata.pulse is not None or metadata.pulse_period_s is not None
    if is_stated or record.is_artificial or metadata.corrected is False or "drift" in flags or not horizontals:
        return {}
    period = pulse_period(horizontals)
    return {"pulse": period is not None, "pulse_period_s": period and float(f"{period:.3g}"), "pulse_computed": True}
