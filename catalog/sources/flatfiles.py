"""The flatfiles of NGA-West2 and ESM: a row for each recording, with its metadata and its spectrum."""

import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from catalog.formats.common import headers
from catalog.formats.common.decoding import decode, is_binary
from catalog.formats.common.reading import SourceFile, naming
from catalog.formats.common.workbooks import is_workbook
from catalog.model.distances import with_distances
from catalog.sources.listings import Index, Listing
from engine.errors import InputError
from engine.motion import Floats
from engine.text import fold
from engine.units import CM_PER_M, G

NGA_WEST2, ESM = "NGA-West2", "ESM"

_SIGNATURES = (
    (NGA_WEST2, {"record sequence number", "earthquake magnitude"}),
    (ESM, {"esm event id", "network code", "station code"}),
    (ESM, {"event id", "network code", "station code", "epi dist"}),
)
_NGA_MECHANISMS: dict[float | None, str] = dict(
    enumerate(("strike-slip", "normal", "reverse", "reverse-oblique", "normal-oblique"))
)
_NULL = re.compile(r"-999+([.,]0*)?|None|nan")
_TITLE_ROWS = 10
_DEEPEST_SENSOR_M = 10
_CM_S2_IN_G = G * CM_PER_M
# Each measure with ESM's name for it, and what divides ESM's value, which is in cm and s.
_ESM_MEASURES = {
    "pga_g": ("pga", _CM_S2_IN_G),
    "pgv_cm_s": ("pgv", 1),
    "pgd_cm": ("pgd", 1),
    "t5_95_s": ("t90", 1),
    "arias_m_s": ("ia", CM_PER_M),
    "cav_m_s": ("cav", CM_PER_M),
}


class _Row:
    """Cells under their folded headings. Of several headings, the first that has a value counts."""

    def __init__(self, columns: dict[str, int], cells: Sequence[Any]) -> None:
        self._columns, self._cells = columns, cells

    def text(self, *headings: str) -> str:
        for heading in headings:
            place = self._columns.get(heading, len(self._cells))
            cell = self._cells[place] if place < len(self._cells) else None
            written = "" if cell is None else str(cell).strip()
            if written and not _NULL.fullmatch(written):
                return written
        return ""

    def number(self, *headings: str) -> float | None:
        return next((value for heading in headings if math.isfinite(value := _number(self.text(heading)))), None)

    def spectrum(self, places: Sequence[int]) -> Floats:
        values = np.array([_number(self._cells[place]) if place < len(self._cells) else math.nan for place in places])
        return np.where(np.isfinite(values) & (values > 0), values, np.nan)


def is_flatfile(source: SourceFile) -> bool:
    """False for a user's own sheet, which may borrow a flatfile's headings but names the files."""
    try:
        found = _heading(_rows(source.content, 200_000))
    except InputError:
        return False
    return found is not None and found[1].keys().isdisjoint(("file", "file name", "filename", "tep", "ten tep"))


def read_flatfile(source: SourceFile, with_spectra: bool = True) -> Index:
    """A flatfile as CSV or xlsx. Its spectra are NGA-West2's own, or the geometric mean of ESM's horizontals."""
    with naming(source.name):
        rows = _rows(source.content)
        if (found := _heading(rows)) is None:
            raise InputError(
                "This is no flatfile of NGA-West2 or ESM: no row has the headings “Record Sequence Number” and "
                "“Earthquake Magnitude”, or “esm_event_id”, “network_code” and “station_code”.",
                "Đây không phải flatfile của NGA-West2 hay ESM: không dòng nào có các tiêu đề “Record Sequence Number” "
                "và “Earthquake Magnitude”, hoặc “esm_event_id”, “network_code” và “station_code”.",
            )
        database, columns = found
        periods, places = _spectral_columns(columns, database) if with_spectra else ((), [])
        listings = []
        for cells in rows:
            row = _Row(columns, cells)
            if listing := _nga_listing(row) if database == NGA_WEST2 else _esm_listing(row):
                if places and row.number("damping") in (None, 5):
                    sa = np.exp(np.mean([np.log(row.spectrum(each)) for each in places], axis=0))
                    listing = replace(listing, sa_g=sa if database == NGA_WEST2 else sa / _CM_S2_IN_G)
                listings.append(listing)
    return Index(database, listings, periods)


def _nga_listing(row: _Row) -> Listing | None:
    if not (number := row.number("record sequence number")):
        return None
    year, day, time = (row.number(heading) for heading in ("year", "mody", "hrmn"))
    frequencies = [row.number(f"lowest usable freq {each}") for each in ("h1 hz", "h2 h2", "h2 hz", "ave component hz")]
    frequency = max(filter(None, frequencies), default=0)
    scale = row.text("magnitude type") or "Mw"
    metadata = headers.header_metadata(
        external_id=f"{NGA_WEST2} RSN {number:.0f}",
        event=row.text("earthquake name"),
        year=int(year) if year else None,
        event_time=headers.moment(year, *divmod(day, 100), *divmod(time or 0, 100), 0) if year and day else None,
        event_latitude=row.number("hypocenter latitude deg"),
        event_longitude=row.number("hypocenter longitude deg"),
        depth_km=row.number("hypocenter depth km"),
        **headers.best_magnitude(**{scale: row.number("earthquake magnitude")}),
        mechanism=_NGA_MECHANISMS.get(row.number("mechanism based on rake angle")),
        station=row.text("station name"),
        network=row.text("owner"),
        station_latitude=row.number("station latitude"),
        station_longitude=row.number("station longitude"),
        vs30_m_s=row.number("vs30 m s selected for analysis"),
        rrup_km=row.number("clstd km"),
        rjb_km=row.number("joyner boore dist km"),
        rhyp_km=row.number("hypd km"),
        repi_km=row.number("epid km"),
        usable_period_s=1 / frequency if frequency > 0 else None,  # PEER's frequency has its margin already
    )
    peaks = {"pga_g": row.number("pga g"), "pgv_cm_s": row.number("pgv cm sec"), "pgd_cm": row.number("pgd cm")}
    return Listing(
        f"{number:.0f}",
        row.text("eqid") or f"{metadata.event} {metadata.year}",
        metadata,
        {name: value for name, value in peaks.items() if value},
        is_flawed=row.text("late s trigger") == "Y",
    )


def _esm_listing(row: _Row) -> Listing | None:
    event, network, station = row.text("esm event id", "event id"), row.text("network code"), row.text("station code")
    if not (event and station):
        return None
    written_time = row.text("event time")
    measured = row.number("vs30 m s", "vs30 m sec")
    vs30 = measured or row.number("preferred vs30 m s", "vs30 m s wa", "vs30 m sec wa")
    corner = max(filter(None, (row.number("u hp"), row.number("v hp"))), default=None)
    metadata = headers.header_metadata(
        external_id=f"{ESM} {event}.{network}.{station}",
        # A spreadsheet may have rewritten the date, in an order that cannot be told.
        event_time=headers.moment_in(written_time) if re.match(r"\d{4}-", written_time) else None,
        event_latitude=row.number("ev latitude"),
        event_longitude=row.number("ev longitude"),
        depth_km=row.number("ev depth km"),
        **headers.best_magnitude(
            mw=row.number("mw", "emec mw"), **{key: row.number(key) for key in ("ms", "ml", "mb")}
        ),
        mechanism=headers.mechanism_in(row.text("fm type code")),
        station_code=station,
        network=network,
        station_latitude=row.number("st latitude"),
        station_longitude=row.number("st longitude"),
        vs30_m_s=vs30,
        ground_type=headers.find(r"^([A-E])\*?$", row.text("ec8 code", "preferred ec8 code").upper()),
        rrup_km=row.number("rup dist"),
        rjb_km=row.number("jb dist"),
        rhyp_km=row.number("hyp dist"),
        repi_km=row.number("epi dist"),
        usable_period_s=headers.usable_period(corner),
        notes="ESM gives no measured Vs30: this one is its estimate." if vs30 and not measured else None,
    )
    measures = {
        name: largest / unit
        for name, (heading, unit) in _ESM_MEASURES.items()
        if (largest := max(abs(row.number(f"{axis} {heading}") or 0) for axis in "uv"))
    }
    is_late = row.number("late triggered event 01", "late triggered flag 01") == 1
    is_deep = (row.number("sensor depth m") or 0) > _DEEPEST_SENSOR_M
    return Listing(
        f"{event}.{network}.{station}", event, with_distances(metadata), measures, is_flawed=is_late or is_deep
    )


def _spectral_columns(columns: dict[str, int], database: str) -> tuple[tuple[float, ...], list[list[int]]]:
    """The periods in s, and for each spectrum that counts the places of its values."""
    for prefixes in [("",)] if database == NGA_WEST2 else [("u ", "v "), ("rotd50 ",)]:
        found = [
            {
                float(f"{period[1]}.{period[2]}"): place
                for heading, place in columns.items()
                if (period := re.fullmatch(rf"{prefix}t(\d+) (\d+)s?", heading))
            }
            for prefix in prefixes
        ]
        if periods := sorted(set.intersection(*map(set, found)) - {0}):
            return tuple(periods), [[places[period] for period in periods] for places in found]
    return (), []


def _heading(rows: Iterator[Sequence[Any]]) -> tuple[str, dict[str, int]] | None:
    for cells in islice(rows, _TITLE_ROWS):
        columns = {fold(str(cell)): place for place, cell in reversed(list(enumerate(cells)))}
        for database, needed in _SIGNATURES:
            if needed <= columns.keys():
                return database, columns
    return None


def _rows(content: bytes, most_bytes: int | None = None) -> Iterator[Sequence[Any]]:
    """One row at a time: whole flatfiles have more cells than a sheet may."""
    if is_workbook(content):
        yield from _workbook_rows(content)
    elif not is_binary(content):
        written = decode(content[:most_bytes])
        top = max(written[:100_000].split("\n")[:_TITLE_ROWS], key=lambda line: sum(map(str.isalpha, line)))
        separator = max(",;\t", key=top.count)
        if not written.endswith("\n") and written.rpartition("\n")[2].count(separator) < top.count(separator) - 2:
            written = written.rpartition("\n")[0]  # the last row was cut, perhaps within a number
        try:
            yield from csv.reader(io.StringIO(written), delimiter=separator)
        except csv.Error:
            raise InputError("A quotation mark is never closed.", "Có dấu ngoặc kép chưa đóng.") from None


def _workbook_rows(content: bytes) -> Iterator[Sequence[Any]]:
    import openpyxl

    try:
        sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets[0]
        sheet.reset_dimensions()
        yield from sheet.iter_rows(values_only=True)
    except Exception as error:  # zipfile, the XML parser and openpyxl each fail in their own ways
        raise InputError(
            "The workbook is damaged, or of an old kind. Save it as .xlsx or CSV.",
            "Bảng tính bị hỏng hoặc thuộc định dạng cũ. Hãy lưu lại thành .xlsx hoặc CSV.",
        ) from error


def _number(cell: Any) -> float:
    """NaN for what is no number. A comma can only be a spreadsheet's decimal mark."""
    if not cell and cell != 0:
        return math.nan
    try:
        return float(cell.replace(",", ".") if isinstance(cell, str) else cell)
    except (TypeError, ValueError):
        return math.nan
