"""The `_SearchResults.csv` that comes with a download from PEER."""

import re

from catalog.formats.common.decoding import decode
from catalog.formats.common.headers import find, header_metadata, mechanism_in
from catalog.formats.common.numerals import is_number
from catalog.formats.common.reading import SourceFile, naming
from catalog.formats.sheets.sheet import Row, read_sheet
from catalog.model.metadata import Metadata

_FILES = {
    "h1": ["Horizontal-1 Acc. Filename"],
    "h2": ["Horizontal-2 Acc. Filename"],
    "vertical": ["Vertical Acc. Filename"],
}
_COLUMNS = _FILES | {
    "number": ["Record Sequence Number"],
    "pulse": ["Tp-Pulse Period"],
    "event": ["Earthquake Name"],
    "year": [],
    "station": ["Station Name"],
    "magnitude": [],
    "mechanism": [],
    "rjb": [],
    "rrup": [],
    "vs30": [],
    "frequency": ["Lowest Useable Frequency", "Lowest Usable Frequency"],
}


def is_peer_report(source: SourceFile) -> bool:
    head = source.content[:20_000].replace(b"\0", b"")
    return b"Time Series Search Report" in head or (b"Result ID" in head and b"Horizontal-1 Acc. Filename" in head)


def read_peer_report(source: SourceFile) -> dict[str, Metadata]:
    """Each record's metadata under the casefolded name of each of its files."""
    with naming(source.name):
        written = decode(source.content)
    # Search criteria stand above the table of records, and spectra below it. Blank lines keep the line numbers.
    table = re.search(r"^.*Horizontal-1 Acc.*(?:\n[ \"]*\d.*|\n[\s,;]*$)*", written, re.MULTILINE)
    kept = "\n" * written.count("\n", 0, table.start()) + table[0] if table else ""
    sheet = read_sheet(SourceFile(source.name, kept.encode()), _COLUMNS, required=["h1"])
    database = find(r"Search Report\W+(NGA-\w+)", written)
    found = {}
    for row in sheet.rows:
        metadata = _metadata(row, database, "pulse" in sheet.headings)
        for name in filter(None, map(row.text, _FILES)):
            if name.strip("-") and name != "-999":
                found[re.split(r"[/\\]", name)[-1].casefold()] = metadata
    return found


def _metadata(row: Row, database: str | None, tells_pulses: bool) -> Metadata:
    def number(key: str) -> float | None:
        value = row.number(key) if is_number(row.text(key) or "") else None
        return value if value is not None and value >= 0 else None

    def name(key: str) -> str | None:
        written = (row.text(key) or "").strip('"').replace("_ ", ", ")  # PEER writes a comma as an underscore
        return None if written in ("-", "-999") else written

    year, frequency = number("year"), number("frequency")
    return header_metadata(
        external_id=f"{database} RSN {row.text('number')}" if database and number("number") else None,
        event=name("event"),
        year=int(year) if year else None,
        station=name("station"),
        magnitude=number("magnitude"),
        magnitude_scale="Mw",
        mechanism=mechanism_in(row.text("mechanism")),
        rjb_km=number("rjb"),
        rrup_km=number("rrup"),
        vs30_m_s=number("vs30"),
        pulse=bool(number("pulse")) if tells_pulses else None,
        pulse_period_s=number("pulse") or None,
        usable_period_s=1 / frequency if frequency else None,  # PEER's frequency has its margin already
        corrected=True,
    )
