"""The web services of the Engineering Strong Motion database: a flatfile to search, and a zip for each recording."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from urllib.parse import urlencode

from catalog.formats.agencies.esm import detect
from catalog.formats.common.limits import MAX_FILE_BYTES
from catalog.formats.common.reading import ReadOptions, Recording, SourceFile
from catalog.formats.detect import read_file
from catalog.formats.files.folders import list_sources
from catalog.formats.grouping import group_readings
from catalog.model.filters import Range
from catalog.model.metadata import Metadata
from catalog.sources.downloads import Downloader, NoDataError
from catalog.sources.flatfiles import ESM, read_flatfile
from catalog.sources.listings import Index, Listing
from catalog.sources.matching import described_by
from engine.errors import InputError
from engine.units import G

ADDRESS = "https://esm-db.eu/"
CITATION = "Luzi et al. (2020), Engineering Strong Motion Database (ESM), version 2.0, INGV, doi 10.13127/ESM.2"
LICENCE = "The file states none: see the terms at esm-db.eu, and those of the network."

# The service filters by epicentral distance, and a rupture may lie this much nearer than its epicentre.
_RUPTURE_REACH_KM = 100


def read_index(downloader: Downloader, magnitudes: Range, farthest_km: float | None, with_spectra: bool) -> Index:
    """The service's answer, which holds at least the recordings within these limits."""
    asked = {
        "min-magnitude": magnitudes[0],
        "max-magnitude": magnitudes[1],
        "max-epicentral-distance": None if farthest_km is None else farthest_km + _RUPTURE_REACH_KM,
    }
    query = {key: f"{value:g}" for key, value in asked.items() if value is not None}
    path = "esmws/flatfile/1/query?" + urlencode(query | ({"spectra": "SA"} if with_spectra else {}))
    try:
        content = downloader.get(path, 4 * MAX_FILE_BYTES)
    except NoDataError:
        content = b""
    return read_flatfile(SourceFile("flatfile", content), with_spectra) if content.strip() else Index(ESM, [])


def paths_of(listing: Listing) -> list[str]:
    known = listing.metadata
    query = {"eventid": listing.event_id, "network": known.network or "*", "station": known.station_code}
    kind = {"format": "ascii", "processing-type": "MP", "data-type": "ACC"}
    return ["esmws/eventdata/1/query?" + urlencode(query | kind)]


def download(downloader: Downloader, listing: Listing) -> Recording:
    return downloader.read(paths_of(listing)[0], partial(_recording, listing))


def _recording(listing: Listing, content: bytes) -> Recording:
    if not content.startswith(b"PK"):
        raise InputError("The reply is no zip archive.", "Dữ liệu trả về không phải là tệp nén zip.")
    files = [entry.load() for entry in list_sources([SourceFile("reply.zip", content)])]
    readings = [read_file(file, ReadOptions()) for file in files if detect(file.content[:4000].decode("latin-1"))]
    recordings = [each for each in group_readings(readings) if "H1" in each.channels]
    if not recordings:
        raise InputError(
            "The reply holds no horizontal accelerogram.", "Dữ liệu trả về không có giản đồ gia tốc nằm ngang nào."
        )
    own = [each for each in recordings if each.metadata.station_code == listing.metadata.station_code]
    recording = _listed_one(own or recordings, listing)
    # Another station's recording keeps to its own header.
    metadata = replace(described_by(listing, recording.metadata), name=listing.id) if own else recording.metadata
    return replace(recording, metadata=metadata.completed_by(Metadata(citation=CITATION, licence=LICENCE)))


def _listed_one(recordings: Sequence[Recording], listing: Listing) -> Recording:
    """Of a station's sensors, the one whose peak the flatfile gives."""

    def distance(recording: Recording) -> tuple[bool, float]:
        peak = max(channel.motion.pga for role, channel in recording.channels.items() if role != "V") / G
        return "H2" not in recording.channels, abs(peak - listing.measures.get("pga_g", peak))

    return min(recordings, key=distance)
