"""Whatever a file holds, reading it ends in a record or in a named error."""

import os

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from catalog.formats.common.reading import SourceFile
from catalog.formats.files.folders import list_sources
from catalog.formats.grouping import group_readings
from catalog.formats.sheets.sheet import read_sheet
from engine.errors import InputError
from tests.catalog.formats.made_files import KINDS, NORTH, made, read, table

EXAMPLES = int(os.environ.get("GIATOC_EXAMPLES", "30"))
seeded = settings(
    max_examples=EXAMPLES, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

PIECES = [
    "", "\n", " ", ",", ";", "\t", '"', ".", "-", "0", "1", "-1", "0.01", "1,5", "9" * 20, "1e308", "1e-99",
    "nan", "\0", "ệ", "t (s)", "a (g)", "NS", "dt = 0", "NPTS=", "²", "٣", "#", "(", "{x}",
]  # fmt: skip
pieces = st.sampled_from([piece.encode() for piece in PIECES]) | st.binary(max_size=3)
edits = st.lists(st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 2, 8, 80, 10**6]), pieces), min_size=1, max_size=3)


def ends_well(reader):
    try:
        reading = reader()
    except InputError as error:
        assert "\n" not in error.text.en and error.text.vi and error.text.vi != error.text.en
        return
    recordings = group_readings([reading])
    assert sum(len(recording.channels) for recording in recordings) == len(reading.channels) > 0
    assert all(np.isfinite(channel.motion.acceleration).all() for channel in reading.channels)


@pytest.mark.parametrize("kind", KINDS)
@seeded
@given(edits=edits, in_place=st.booleans())
def test_a_damaged_file(kind, edits, in_place):
    content = made(kind).content
    for where, removed, piece in edits:
        at = int(where**3 * len(content))  # mostly in the header
        content = content[:at] + piece + content[at + (len(piece) if in_place else removed) :]
    ends_well(lambda: made(kind).read(content))


@settings(seeded, max_examples=5 * EXAMPLES)
@given(content=st.lists(pieces, max_size=40).map(b"".join), start=st.sampled_from([b"", b"0 0\n", b"PK\x03\x04"]))
def test_any_bytes(content, start):
    source = SourceFile("a", start + content)
    for entry in list_sources([source]):
        ends_well(lambda entry=entry: read(entry.load().content, unit="g", dt=0.01))
    try:
        for row in read_sheet(source, {"t": [], "a": []}, headless=["t", "a"]).rows:
            assert row.number("a") is None or np.isfinite(row.number("a"))
    except InputError as error:
        assert error.text.vi


@settings(seeded, max_examples=2 * EXAMPLES)
@given(
    dt=st.sampled_from([0.001, 0.005, 0.02, 0.1]),
    scale=st.sampled_from([1e-3, 1, 100, 1000]),
    form=st.sampled_from(["%.7f", "%.7e", "%16.7E", "%.8g"]),
    style=st.sampled_from([(" ", "."), ("\t", "."), (",", "."), (";", "."), (";", ","), ("\t", ","), (" ", ",")]),
    title=st.sampled_from(["", "Điện Biên 2001\n\n", "# station 12, 19/02/2001\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_a_sound_table_gives_its_numbers_back(dt, scale, form, style, title, encoding, line_end):
    body = table(np.arange(NORTH.size) * dt, NORTH * scale, separator=style[0], form=form).replace(".", style[1])
    [channel] = read((title + body).replace("\n", line_end).encode(encoding), unit="m/s2").channels
    assert channel.motion.dt == dt
    np.testing.assert_allclose(channel.motion.acceleration, NORTH * scale, rtol=1e-6, atol=1e-7)
