"""The agencies' real files, against a manifest that was made without giatoc."""

import csv
import io
import re

import pytest

from catalog.formats import detect
from catalog.formats.agencies.peer_report import read_peer_report
from catalog.formats.common.decoding import decode
from catalog.formats.files.folders import list_sources, load_source
from catalog.formats.grouping import group_readings

G = 9.80665
IN_G = {"g": 1, "gal": 0.01 / G, "cm": 0.01 / G, "mm": 0.001 / G, "m": 1 / G, "nm": 1e-9 / G, "": 1}
OTHER_FILES = {".DT2": "displacement", ".VT2": "velocity", ".xml": "StationXML", "output.txt": "spectrum"}


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def evt_peaks(path, stated_counts):
    """The manifest gives raw counts, offset included. ObsPy confirms them and converts them."""
    import obspy

    stream = obspy.read(io.BytesIO(path.read_bytes()))
    assert [abs(trace.data).max() for trace in stream] == stated_counts
    return [abs(trace.data - trace.data.mean()).max() * trace.stats.calib / 9.81 for trace in stream]


def test_inspect_reads_every_file_of_the_manifest_or_says_what_it_is(shared, giatoc):
    folder = shared / "records" / "formats"
    rows = rows_of(folder / "MANIFEST.csv")
    assert len(rows) > 60
    for row in rows:
        name, unit, step = row["path"], row["unit_stated"], row["dt"]
        if what := next((what for ending, what in OTHER_FILES.items() if name.endswith(ending)), None):
            outcome = giatoc("inspect", folder / name, "--unit", "g")
            assert outcome.status == 2 and f"This is a {what}" in outcome.err, name
            continue
        is_uneven = "UNEVEN" in row["note"]
        options = [] if unit else ["--unit", "g"]
        if (not step and not is_uneven) or "only in the file name" in row["note"]:
            options += ["--dt", step := step or "0.02"]
        if options:
            refused = giatoc("inspect", folder / name)
            assert refused.status == 2 and all(option in refused.err for option in options[::2]), name

        components = giatoc("inspect", folder / name, "--json", "--periods", "1", *options).json["components"]
        peaks = [float(peak) for peak in row["peak_in_file_unit"].split(";")]
        if unit == "counts":
            peaks = evt_peaks(folder / name, peaks)
        else:
            peaks = [peak * IN_G[unit.lower().partition("/")[0]] for peak in peaks]
        assert [component["pga_g"] for component in components] == pytest.approx(peaks, rel=1e-5), name
        if not is_uneven:
            counts = [int(count) for count in row["samples"].split(";")]
            assert [component["npts"] for component in components] == counts * (len(peaks) // len(counts)), name
            assert {component["dt_s"] for component in components} == {float(step)}, name


def test_no_real_file_is_claimed_by_two_detectors(shared):
    for entry in list_sources([shared / "records" / "formats"]):
        content = entry.load().content
        head = decode(content[:20_000])[: detect.HEAD_LENGTH]
        claims = [module.detect(head) for module in detect.TEXT_FORMATS]
        assert sum(claims + [module.detect(content) for module in detect.BINARY_FORMATS]) <= 1, entry.name


def test_the_peer_folder_is_142_recordings_with_the_right_components(shared):
    folder = shared / "records" / "peer"
    known = {row["file"]: row for row in rows_of(folder / "metadata.csv")}
    recordings = group_readings([detect.read_file(load_source(folder / name)) for name in known])
    assert len(recordings) == 142
    for recording in recordings:
        rows = [known[reading.source.name] for reading in recording.readings]
        assert len({row["rsn"] for row in rows}) == 1
        assert sorted(row["role"] for row in rows) == list(recording.channels)
        assert all(
            (row["role"] == "V") == (reading.channels[0].role == "V")
            for row, reading in zip(rows, recording.readings, strict=True)
        )


def test_a_real_download_report_describes_its_files(shared):
    folder = shared / "records" / "peer_download"
    report = read_peer_report(load_source(folder / "_SearchResults.csv"))
    assert all(report[path.name.casefold()].rrup_km for path in folder.glob("*.AT2"))


def test_the_small_cases(shared, giatoc):
    folder = shared / "cases" / "records"
    rows = [row for row in rows_of(folder / "EXPECTED.csv") if "import" not in row["options"]]
    assert len(rows) >= 18
    for row in rows:
        found = giatoc("inspect", folder / row["file"], "--json", "--periods", "1", *row["options"].split()).json
        peaks = [float(peak) for peak in re.match(r"\d[\d.]*(;\d[\d.]*)*", row["peaks_g_or_message"])[0].split(";")]
        assert [each["pga_g"] for each in found["components"]] == pytest.approx(peaks, rel=1e-4), row["file"]
        sizes = {(each["npts"], each["dt_s"]) for each in found["components"]}
        assert sizes == {(int(row["npts"].split()[0]), float(row["dt_s"]))}, row["file"]


def test_the_further_real_files(shared):
    folder = shared / "records" / "more_formats"
    for row in rows_of(folder / "MANIFEST.csv"):
        entries = [entry for entry in list_sources([folder / row["path"]]) if not entry.name.endswith(".V3")]
        motions = [channel.motion for entry in entries for channel in detect.read_file(entry.load()).channels]
        peaks, is_even = [float(peak) for peak in row["peaks_g"].split(";")], "uneven" not in row["dt_s"]
        assert [motion.pga / G for motion in motions] == pytest.approx(peaks, rel=1e-4 if is_even else 5e-3)
        if is_even:
            assert {(motion.npts, motion.dt) for motion in motions} == {(int(row["samples"]), float(row["dt_s"]))}
