"""Which line of an index speaks of a recording that is at hand."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import sqlalchemy as sa
from sqlmodel import Session

from catalog.formats.common.reading import SourceFile
from catalog.identity.event_names import parse_event_name
from catalog.identity.events_and_stations import SAME_MAGNITUDE, SAME_TIME
from catalog.model.distances import separation_km
from catalog.model.metadata import Metadata
from catalog.records.queries import events, records, stations
from catalog.sources.flatfiles import NGA_WEST2, read_flatfile
from catalog.sources.listings import Index, Listing
from engine.text import Text, text

_SAME_SPOT_KM = 0.2


class ListingFinder:
    """Finds a listing by its id, by PEER's sequence number, or by its station's code and its earthquake."""

    def __init__(self, index: Index) -> None:
        self._is_peer = index.database == NGA_WEST2
        self._by_id: dict[str | None, Listing] = {each.metadata.external_id: each for each in reversed(index.listings)}
        self._by_station: defaultdict[str | None, list[Listing]] = defaultdict(list)
        for listing in index.listings:
            if listing.metadata.station_code:
                self._by_station[listing.metadata.station_code].append(listing)

    def find(self, known: Metadata, names: Sequence[str] = ()) -> Listing | None:
        """`names` are those of the recording's files."""
        if listing := self._by_id.get(known.external_id):
            return listing
        if self._is_peer:
            written = " ".join((known.external_id or "", *names, known.name or ""))
            number = re.search(r"(?<![A-Za-z])RSN ?0*(\d+)", written, re.IGNORECASE)
            listing = self._by_id.get(f"{NGA_WEST2} RSN {number[1]}") if number else None
            # PEER's other databases use the same numbers.
            is_other = re.match("NGA-?(East|Sub)", known.external_id or "", re.IGNORECASE)
            return listing if listing and not is_other and known.year in (None, listing.metadata.year) else None
        for listing in self._by_station.get(known.station_code, ()):
            listed = listing.metadata
            is_then = known.event_time and listed.event_time and abs(known.event_time - listed.event_time) <= SAME_TIME
            is_named = any(f".{listing.event_id}." in name for name in names)
            if (is_then or is_named) and known.network in (None, listed.network):
                return listing
        return None


class FlatfileMetadata:
    """A flatfile that serves an import as its sheet."""

    def __init__(self, source: SourceFile) -> None:
        self._name = source.name
        self._finder = ListingFinder(read_flatfile(source, with_spectra=False))
        self._unlisted: list[str] = []

    def describe(self, known: Metadata, names: Sequence[str]) -> Metadata:
        """What the headers of the files `names` say, overlaid by the flatfile's row."""
        if listing := self._finder.find(known, names):
            return described_by(listing, known)
        self._unlisted.append(names[0])
        return known

    def doubts(self) -> list[Text]:
        """Once all files were asked about."""
        warning = "{sheet} has no row for {count} recording(s); the first is {file}."
        in_vietnamese = "{sheet} không có dòng nào cho {count} bản ghi; bản ghi đầu tiên là {file}."
        count = len(self._unlisted)
        return [text(warning, in_vietnamese, sheet=self._name, count=count, file=file) for file in self._unlisted[:1]]


def described_by(listing: Listing, known: Metadata) -> Metadata:
    """The listing's facts, and a header's where it has none. How the samples were filtered, the header knows best."""
    listed = listing.metadata
    period = None if known.corrected is False else known.usable_period_s or listed.usable_period_s
    scale = known.magnitude_scale if listed.magnitude is None else listed.magnitude_scale
    return replace(listed.completed_by(known), usable_period_s=period, magnitude_scale=scale)


def stored_ids(session: Session, index: Index, or_copies: bool = False) -> set[str]:
    """The ids of the listings that the catalog holds.

    With `or_copies`, also of those that it holds from another source: the same earthquake at the same spot.
    """
    facts = sa.select(
        *records.c["name", "external_id", "magnitude"],
        events.c.name.label("event"),
        events.c.year,
        events.c.time.label("event_time"),
        stations.c.code.label("station_code"),
        stations.c.network,
        stations.c.latitude.label("station_latitude"),
        stations.c.longitude.label("station_longitude"),
    ).select_from(
        records.outerjoin(events, records.c.event_id == events.c.id).outerjoin(
            stations, records.c.station_id == stations.c.id
        )
    )
    usable = facts.where(records.c.origin == "recorded", sa.func.coalesce(records.c.corrected, True))
    held = [Metadata(**row) for row in session.connection().execute(usable).mappings()]
    found = {listing.id for listing in map(ListingFinder(index).find, held) if listing}
    if or_copies:
        by_event = defaultdict(list)
        for known in held:
            for key in _event_keys(known):
                by_event[key].append(known)
        for listing in index.listings:
            nearby = (known for key in _event_keys(listing.metadata) for known in by_event.get(key, ()))
            if any(_is_same_recording(listing.metadata, known) for known in nearby):
                found.add(listing.id)
    return found


def _event_keys(known: Metadata) -> list[tuple[str, int]]:
    if not (known.event and known.year and known.station_latitude):
        return []
    return [(key, known.year) for key in parse_event_name(known.event).keys]


def _is_same_recording(one: Metadata, other: Metadata) -> bool:
    if not (one.magnitude and other.magnitude) or abs(one.magnitude - other.magnitude) > SAME_MAGNITUDE:
        return False
    apart = separation_km(one.station_latitude, one.station_longitude, other.station_latitude, other.station_longitude)
    return apart is not None and apart <= _SAME_SPOT_KM
