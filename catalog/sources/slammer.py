"""The recordings of the USGS program SLAMMER: an index, and a file of one value a line, in g, for each component."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import quote

import numpy as np

from catalog.formats.common.decoding import decode
from catalog.formats.common.headers import header_metadata, number_in
from catalog.formats.common.reading import Reading, ReadOptions, Recording, SourceFile, naming
from catalog.formats.detect import read_file
from catalog.formats.grouping import group_readings
from catalog.model.flags import OUT_OF_STEP
from catalog.sources.listings import Index, Listing
from engine.errors import InputError
from engine.motion import Motion
from engine.units import G

if TYPE_CHECKING:
    from catalog.sources.downloads import Downloader

SLAMMER = "SLAMMER"
ADDRESS = "https://raw.githubusercontent.com/mjibson/slammer/4b98d112a165defbe6c837bec37a68e5b56dd464/"
CITATION = "Jibson, Rathje, Jibson and Lee (2013), SLAMMER, USGS Techniques and Methods 12-B1; records from PEER"
LICENCE = "None is stated for the records. The SLAMMER program is in the public domain."

_MECHANISMS = {"SS": "strike-slip", "N": "normal", "R": "reverse", "NO": "normal-oblique", "RO": "reverse-oblique"}
# Each component was cut on its own, to this many samples before it first reaches this acceleration.
_LEAD_SAMPLES, _TRIGGER_G = 50, 0.002


class _Line(NamedTuple):
    earthquake: str
    magnitude: str
    mechanism: str
    record: str
    station: str
    owner: str
    latitude: str
    longitude: str
    geomatrix_class: str  # no ground type of the code, though it has the same letters
    vs30: str
    step: str
    repi: str = ""
    rhyp: str = ""
    rrup: str = ""


def read_index(downloader: "Downloader") -> Index:
    """A listing for each station's one or two horizontals."""
    written = decode(downloader.get("records/EQdata.txt"), "cp1252")
    rows = [[cell.strip() for cell in line.split("\t")] for line in written.split("\n") if line.strip()]
    if not rows or not written.endswith("\n") or not all(11 <= len(row) <= 14 and number_in(row[10]) for row in rows):
        raise InputError("The index is damaged or cut short.", "Danh mục bị hỏng hoặc bị cắt cụt.")
    recordings = defaultdict(list)
    for line in map(_Line._make, (row + [""] * (14 - len(row)) for row in rows)):
        recordings[line.earthquake, line.record.rpartition("-")[0] or line.record].append(line)
    names = Counter((lines[0].earthquake, lines[0].station) for lines in recordings.values())
    return Index(
        SLAMMER,
        [_listing(code, lines, names[event, lines[0].station] > 1) for (event, code), lines in recordings.items()],
    )


def paths_of(listing: Listing) -> list[str]:
    return [f"records/{quote(listing.event_id, safe='')}/{quote(name, safe='')}" for name, _ in listing.files]


def download(downloader: "Downloader", listing: Listing) -> Recording:
    readings = [
        downloader.read(path, partial(_reading, listing, name, step))
        for path, (name, step) in zip(paths_of(listing), listing.files, strict=True)
    ]
    if len(readings) > 1 and any(_was_trimmed(reading.channels[0].motion) for reading in readings):
        readings = [replace(reading, flags=(*reading.flags, OUT_OF_STEP)) for reading in readings]
    recording, *others = group_readings(readings)
    if others:
        raise InputError("Its files are not one recording.", "Các tệp này không thuộc cùng một bản ghi.")
    return replace(recording, metadata=listing.metadata)


def _listing(code: str, lines: Sequence[_Line], shares_its_name: bool) -> Listing:
    # Where the components' lines disagree, one of them is mistyped. Some slips show, as no Repi exceeds Rhyp.
    line = min(lines, key=lambda each: (number_in(each.repi) or 0) > (number_in(each.rhyp) or np.inf))
    event, year = re.fullmatch(r"(.*?)(?: (\d{4}))?", line.earthquake).groups()  # type: ignore[union-attr]
    vs30s = sorted({each.vs30 for each in lines} - {""})
    metadata = header_metadata(
        name="_".join(filter(None, (re.sub(r"[^\w-]+", "_", event.partition(",")[0]), year, code))),
        origin="recorded",
        external_id=f"{SLAMMER} {line.earthquake}/{code}",
        event=event,
        year=year and int(year),
        magnitude=number_in(line.magnitude),
        magnitude_scale="Mw",
        mechanism=_MECHANISMS.get(line.mechanism),
        station=f"{line.station} {code}" if shares_its_name else line.station,
        station_code=code,
        network=line.owner,
        station_latitude=number_in(line.latitude),
        station_longitude=number_in(line.longitude),
        vs30_m_s=number_in(line.vs30),
        rrup_km=number_in(line.rrup),
        rhyp_km=number_in(line.rhyp),
        repi_km=number_in(line.repi),
        corrected=True,
        notes=f"SLAMMER's index gives Vs30 as both {' and '.join(vs30s)} m/s." if len(vs30s) > 1 else None,
        citation=CITATION,
        licence=LICENCE,
    )
    files = tuple((each.record, number_in(each.step) or 0) for each in lines)
    return Listing(f"{line.earthquake}/{code}", line.earthquake, metadata, files=files)


def _reading(listing: Listing, name: str, step: float, content: bytes) -> Reading:
    with naming(name):
        # The files state no count of samples, so nothing else would tell a cut or foreign one.
        if not content.endswith(b"\n") or content.translate(None, b"0123456789+-.eE \t\r\n"):
            raise InputError(
                "The file is cut short, or holds more than numbers.", "Tệp bị cắt cụt, hoặc có nội dung không phải số."
            )
    reading = read_file(SourceFile(name, content), ReadOptions("g", step))
    channels = tuple(replace(each, role=None, label=name.rpartition("-")[2]) for each in reading.channels)
    return replace(reading, channels=channels, identity=(listing.id,))


def _was_trimmed(motion: Motion) -> bool:
    return bool(np.abs(motion.acceleration[:_LEAD_SAMPLES]).max() < _TRIGGER_G * G)
