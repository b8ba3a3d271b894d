from collections import Counter

import pytest

from catalog.records.starter import starter_records
from engine.units import G


def test_the_starters_are_the_fifty_recorded_pairs_of_fema_p695():
    recorded = [record for record in starter_records() if record.origin == "recorded"]
    assert len(recorded) == 50 and all(set(record.channels) == {"H1", "H2"} for record in recorded)
    assert Counter(record.metadata.pulse for record in recorded)[True] == 14
    events = {record.metadata.event for record in recorded}
    for name in ("Northridge", "Imperial Valley", "Superstition Hills"):
        assert len([event for event in events if name in event]) == 1
    # Table A-4C of FEMA P-695 gives 0.52 g as recorded. Normalised, it would be 0.34 g.
    [beverly_hills] = [record for record in recorded if "MUL" in record.name]
    assert max(channel.motion.pga for channel in beverly_hills.channels.values()) / G == pytest.approx(0.52, abs=0.005)
