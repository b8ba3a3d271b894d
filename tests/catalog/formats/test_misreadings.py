"""Files that a reader could take for something they are not, without a word."""

import io
import zipfile
from datetime import datetime

import numpy as np
import pytest

from catalog.formats.common.placement import is_on_structure
from catalog.formats.common.reading import SourceFile
from catalog.formats.files.folders import list_sources
from catalog.formats.grouping import group_readings
from catalog.formats.plain import number_tables
from engine.errors import InputError
from tests.catalog.formats.made_files import (
    COUNT,
    DT,
    EAST,
    NORTH,
    TIMES,
    UP,
    G,
    asa,
    assert_holds,
    block,
    csmip_v2,
    esm,
    made,
    read,
    smc,
    table,
    through_obspy,
    trace,
    usc,
)

ONE = [(None, NORTH)]
BOTH = {"unit": "m/s2", "dt": DT}


@pytest.mark.parametrize("count", [200, COUNT])
@pytest.mark.parametrize(
    ("title", "separator"),
    [
        ("Acceleration time series in m/s2", " "),
        ("Time history of ground acceleration", " "),
        ("Kobe 1995 ground acceleration record", " "),
        ("Alpha earthquake station Beta north", " "),
        ("Recorded ground acceleration Kobe 1995 Takatori east component", " "),
        ("Acceleration NS", " "),
        ("Period 1940 El Centro record", " "),
        ("Kobe acceleration Takatori NS", " "),
        ("Acceleration,Takatori,NS,Kobe,1995", ","),
    ],
)
def test_a_title_with_a_word_for_each_value_is_no_heading(title, separator, count):
    body = block(NORTH[:count], "%.6f" + separator, len(title.split(separator)))
    assert_holds(read(f"{title}\n{body}", **BOTH), [(None, NORTH[:count])])


@pytest.mark.parametrize("title", ["Time and acceleration", "Kobe 1995 acceleration"])
def test_a_title_over_times_and_two_components_loses_neither(title):
    assert_holds(read(f"{title}\n{table(TIMES, NORTH, EAST)}", **BOTH), [("H1", NORTH), ("H2", EAST)])


def test_a_column_that_is_left_out_is_named():
    reading = read("t,roof,acc (m/s2)\n" + table(TIMES, EAST, NORTH, separator=","))
    assert_holds(reading, ONE)
    assert '"roof"' in str(reading.warnings[0])


@pytest.mark.parametrize("title", ["components: N E Z\n-----", "Columns = NS, EW, UD\nfiltered", f"npts: {COUNT}"])
def test_columns_without_times_that_a_title_describes(title):
    assert_holds(read(f"{title}\n{table(NORTH, EAST, UP)}", **BOTH), [("H1", NORTH), ("H2", EAST), ("V", UP)])


GAL = np.roll(NORTH, -60) * 100  # it starts during the shaking, so that a count does not stand out
CARDS = "".join(f"{line}{number:7}\n" for number, line in enumerate(block(GAL, "%10.4f", 8).splitlines(), 1))


@pytest.mark.parametrize(
    "written",
    [
        f"{COUNT} {DT}\n{block(GAL, '%12.5f', 6)}",
        f"A title\n {COUNT} {DT} 0\n{block(GAL, '%12.5f', 3)}",
        f"  {COUNT}  .0100  (8f10.4)\n{block(GAL, '%10.4f', 8)}",
        f"{DT} {COUNT}\n{table(GAL)}",
        f"{DT}\n{block(GAL, '%12.5f', 5)}",
        f"dt = {DT}\n{COUNT}\n{table(GAL)}",
        f"dt = {DT}\n{DT}\n{table(GAL)}",
        f"{COUNT} POINTS EQUALLY SPACED AT .010 SEC.\n{block(GAL, '%12.5f', 8)}",
        f"No. Values: {COUNT}  Time Step: 0.01 (secs)\n{block(np.pad(GAL, (0, 53)), '%12.5f', 8)}",
        f"Time step = 0.01\n{CARDS}",
    ],
    ids=range(10),
)
def test_counts_steps_and_line_numbers_do_not_become_samples(written):
    assert_holds(read(written, unit="cm/s2"), [(None, GAL / 100)])


def test_a_lone_first_value_that_may_be_the_step():
    written = f"0.01\n{table(NORTH / 100, form='%.8f')}"
    reading = read(written, **BOTH)
    assert_holds(reading, [(None, NORTH / 100)])
    assert "taken for the step" in str(reading.warnings[0])
    with pytest.raises(InputError, match=r"0.01 looks like a time step.* given as 0.02"):
        read(written, unit="g", dt=0.02)
    fitting = NORTH - NORTH[0] + DT
    assert_holds(read(table(fitting), **BOTH), [(None, fitting)])
    assert "first value is the peak" in str(read(f"9.81\n{table(NORTH)}", **BOTH).warnings[0])


def test_a_stated_peak_gives_the_unit_only_if_the_samples_have_it():
    def shake(peak):
        return (
            f'"Eqk","Hill","H1"\n"Total No. of Points :",{COUNT},"@ DT =",.01\n'
            f'"Peak Acceleration (g) =",{peak:.6f},"@ Time (sec) :",1.10\n{block(NORTH / G, "%10.6f", 8)}'
        )

    assert_holds(read(shake(np.abs(NORTH).max() / G)), ONE)
    with pytest.raises(InputError, match="states no unit"):
        read(shake(np.abs(NORTH).max() / G / 9.81))


def test_old_itaca_files_are_grouped_by_their_titles():
    def itaca(name, orientation, values):
        titles = (
            "Event Date & Time             : 2001-02-19 15:51:34\nStation Code / Name           : ABC / Town Hall\n"
            f"Orientation                   : {orientation}\nFilter Cut-off Frequency (Hz) : 0.1 - 0.2 - 25 - 27\n"
            f"Time Increment (s)            : 0.01\nNumber of Data                : {COUNT}\n"
            "Accelaration time series in m/s/s\n"
        )
        return read(titles + block(values, "%14.7E", 5), name)

    [found] = group_readings([itaca("1xa.cor", "NS", NORTH), itaca("1ya.cor", "UP", UP), itaca("1za.cor", "WE", EAST)])
    np.testing.assert_allclose(found.channels["V"].motion.acceleration, UP, atol=1e-6)
    assert list(found.channels) == ["H1", "H2", "V"]
    assert (found.metadata.station, found.metadata.year, found.metadata.usable_period_s) == ("Town Hall", 2001, 4)


@pytest.mark.parametrize(
    "written",
    [
        table(NORTH) + "\n\n",
        table(NORTH).replace(".", ","),
        "t\ta\t\tunused\n" + table(TIMES, NORTH, separator="\t").replace(".", ","),
        "\n" + table(TIMES, NORTH, separator=" , ", form="%+.5E").replace("\n", " \n"),
        table(TIMES, NORTH, EAST, separator=";"),
        block(NORTH, "%9.6f", 8).replace(" -", "-").replace("\n", "\n \n"),
        table(NORTH).replace("\n", "\n\n", 70),
        table(TIMES, NORTH).replace("0.500000 ", ""),
        table(TIMES, NORTH, separator=",").replace("0.500000", ""),
        table(NORTH) + "1e40\n",
        table(NORTH) + "1.2.3\n",
        table(NORTH * 1000, form="%.3f").replace(".", ","),
    ],
    ids=range(12),
)
def test_the_fast_and_the_line_by_line_reader_agree(written, monkeypatch):
    def outcome():
        try:
            reading = read(written, **BOTH)
        except InputError as error:
            return str(error)
        return [channel.motion.checksum() for channel in reading.channels], reading.warnings

    fast = outcome()
    monkeypatch.setattr(number_tables, "regular_numbers", lambda body, separator: None)
    assert fast == outcome()


@pytest.mark.parametrize(
    ("name", "facts", "corrected"),
    [
        ("a", {"PROCESSING": "converted to cm/s^2"}, False),
        ("a", {"BASELINE_CORRECTION": "BASELINE NOT REMOVED"}, False),
        ("XX.ABC..HNN.D.XX-2001-0001.ACC.CV.ASC", {}, False),
        ("a", {"PROCESSING": "None", "LOW_CUT_FREQUENCY_HZ": "None"}, False),
        ("a", {}, True),
    ],
)
def test_esm_without_a_corner(name, facts, corrected):
    assert read(esm(**{"LOW_CUT_FREQUENCY_HZ": ""} | facts), name).metadata.corrected is corrected


@pytest.mark.parametrize("word", ["None", "NONE", "null", "Unknown", "-", "n/a"])
def test_a_word_for_nothing_is_no_name(word):
    metadata = read(esm(EVENT_NAME=word, STATION_NAME=word, DATA_LICENSE=word)).metadata
    assert (metadata.event, metadata.station, metadata.licence) == (None, None, None)
    assert read(esm(STATION_NAME="Nan", NETWORK="NA")).metadata.station == "Nan"


def test_a_stale_last_line_is_dropped_and_a_gap_refused():
    reading = read(smc(times=TIMES) + " 6.2000E+0-1.3800E+1 6.2100E+0-1.3900E+1\n")
    assert_holds(reading, ONE, 1e-4)
    assert "4 stray value" in str(reading.warnings[0])
    uneven = TIMES + np.random.default_rng(1).uniform(0, 0.003, COUNT)
    for times, gap in ((TIMES, 0.05), (uneven, 0.5)):
        for writer in (smc, usc):
            with pytest.raises(InputError, match=r"no samples from 1(\.00\d*)? to"):
                read(writer(times=times + gap * (TIMES > 1.001)))
    assert read(smc(times=uneven)).channels[0].motion.pga == pytest.approx(np.abs(NORTH).max(), rel=0.006)


@pytest.mark.parametrize(
    ("place", "station", "expected"),
    [
        ("Roof: Center", "", True),
        ("6th Floor: East Wall", "", True),
        ("Abutment 1", "", True),
        ("Center Bent: Column at Grnd Level", "", True),
        ("Crest: Center", "", True),
        ("", "Del Valle Dam, crest", True),
        ("", "CA:Alhambra;LACPW, 12th Fl", True),
        ("Freefield", "Hwy 395 Bridge", False),
        ("Free Field: near Abutment", "", False),
        ("Ground Surface", "Sherman Oaks - 13-story Bldg", False),
        ("", "La Crescenta - Mountain Crest School", False),
        ("", "Anderson Dam", False),
    ],
)
def test_places_on_a_structure(place, station, expected):
    assert is_on_structure(place, station) is expected


def test_each_channel_of_a_structure_is_flagged_for_itself():
    def channel(values, label, place):
        return csmip_v2(values, 1, label, place)

    written = channel(NORTH, "360", "Free Field") + channel(UP, "90", "Roof") + channel(EAST, "90", "Freefield")
    records = [recording.record for recording in group_readings([read(written + channel(-UP, "Up", "Free-field"))])]
    assert [(len(record.channels), record.flags) for record in records] == [(3, ()), (1, ("on-structure",))]
    assert all(each.on_structure for each in read(asa("ESTRUCTURA")).channels)
    assert read("t (s),Roof (g)\n" + table(TIMES, NORTH, separator=",")).channels[0].on_structure


def test_the_headers_of_bhrc_usc_and_asa():
    for kind, longitude in (("bhrc", 50), ("usc-v2", -118.5), ("asa", -116.301)):
        metadata = made(kind).read().metadata
        assert (metadata.magnitude, metadata.station_longitude) == (6.1, longitude)
        assert metadata.event_time.replace(second=0) == datetime(2001, 2, 19, 15, 51)
        assert metadata.corrected is (kind == "usc-v2")


def test_alphanumeric_sac():
    assert_holds(read(through_obspy("SACXY", trace(NORTH)), unit="m/s2"), ONE)


@pytest.mark.parametrize(("written_as", "name"), [("GSE2", "GSE"), ("TSPAIR", "IRIS ASCII")])
def test_a_format_that_is_not_read_is_named_and_not_called_damaged(written_as, name, tmp_path):
    trace(np.int32(NORTH * 1000)).write(str(tmp_path / "a"), written_as)
    with pytest.raises(InputError, match=f"format is {name}.*does not read"):
        read((tmp_path / "a").read_bytes(), **BOTH)


@pytest.mark.parametrize("per_line", [8, 16])
def test_an_unknown_header_of_whole_numbers_is_not_read_as_samples(per_line):
    integers = block([1994, 1, 17, 12, 30, COUNT, 0, 0] * 4, "%6d", per_line)
    with pytest.raises(InputError, match=r"Line 2: .*a format that giatoc does not read"):
        read(f"SOME AGENCY\n{integers}{block(NORTH, '%10.6f', 8)}", **BOTH)


def test_a_vertical_that_only_its_title_names():
    titles = "# Tasa de muestreo: 100.0 muestras/seg\n# Estacion: ABC Componente: HNZ\n# Unidades: m/seg/seg\n"
    assert_holds(read(titles + table(UP)), [("V", UP)])


@pytest.mark.parametrize("piece", [b"\0", b"0", b"0.0\n", b"0,", b"7", b"word "])
def test_a_large_file_without_numbers_is_refused_by_its_start(piece):
    content = piece * (3 * 2**20 // len(piece))
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("a.txt", content)
    [entry] = list_sources([SourceFile("a.zip", packed.getvalue())])
    for reader in (entry.load, lambda: read(content, **BOTH)):
        with pytest.raises(InputError, match="no numbers, or only zeros"):
            reader()


def test_a_reading_tells_what_came_from_the_options():
    def given(written):
        reading = read(written, **BOTH)
        return reading.unit_given, reading.step_given

    assert given(table(NORTH)) == (True, True)
    assert given(table(TIMES, NORTH)) == (True, False)
    assert given("acc (g)\n" + table(NORTH)) == (False, True)
    assert given(esm()) == (False, False)
    assert given(esm(UNITS="")) == (True, False)
