"""Distances that follow from coordinates."""

import math
from dataclasses import replace

from catalog.model.metadata import Metadata

EARTH_RADIUS_KM = 6371.0


def separation_km(
    latitude: float | None, longitude: float | None, other_latitude: float | None, other_longitude: float | None
) -> float | None:
    """Along a great circle, by the haversine formula. None unless both points are known."""
    if latitude is None or longitude is None or other_latitude is None or other_longitude is None:
        return None
    north, east = math.radians(other_latitude - latitude), math.radians(other_longitude - longitude)
    cosines = math.cos(math.radians(latitude)) * math.cos(math.radians(other_latitude))
    haversine = math.sin(north / 2) ** 2 + cosines * math.sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(max(haversine, 0), 1)))


def with_distances(metadata: Metadata, before: Metadata | None = None) -> Metadata:
    """Epicentral and hypocentral distances where none is stated. Those that followed from `before` follow again."""
    if before is not None:
        if metadata.rhyp_km == before.rhyp_km == _hypocentral(before):
            metadata = replace(metadata, rhyp_km=None)
        if metadata.repi_km == before.repi_km == _epicentral(before):
            metadata = replace(metadata, repi_km=None)
    metadata = metadata.completed_by(Metadata(repi_km=_epicentral(metadata)))
    return metadata.completed_by(Metadata(rhyp_km=_hypocentral(metadata)))


def _epicentral(metadata: Metadata) -> float | None:
    distance = separation_km(
        metadata.event_latitude, metadata.event_longitude, metadata.station_latitude, metadata.station_longitude
    )
    return None if distance is None else round(distance, 2)


def _hypocentral(metadata: Metadata) -> float | None:
    if metadata.repi_km is None or metadata.depth_km is None:
        return None
    return round(math.hypot(metadata.repi_km, metadata.depth_km), 2)
