import io
import sys

import numpy as np
import pytest

from catalog.formats.common.reading import MissingOptionError, NotAnAccelerogramError, SourceFile
from catalog.formats.grouping import group_readings
from engine.errors import InputError
from tests.catalog.formats import made_files as files
from tests.catalog.formats.made_files import EAST, NORTH, UP, assert_holds, counts_of, made, read, station_xml, trace


def miniseed(*traces, **arguments):
    return files.through_obspy("MSEED", *traces, reclen=256, **arguments)


def test_a_file_of_several_channels_keeps_its_accelerometers_and_takes_the_vertical_from_the_dip():
    channels = {"HN1": UP, "HN2": NORTH, "HN3": EAST, "HHZ": UP}
    content = miniseed(*(trace(counts_of(values), code) for code, values in channels.items()), byteorder="<")
    reading = read(content, companions=(station_xml(),))
    assert_holds(reading, [("V", UP), ("H1", NORTH), ("H2", EAST)])
    assert "XX.ABC..HHZ" in str(reading.warnings[0])


def test_a_sensitivity_in_nanometres():
    assert_holds(read(made("miniseed").content, companions=(station_xml(-4e-4, "nm/s**2"),)), [(None, NORTH)])


def test_counts_need_a_station_xml_of_their_own_time_whatever_unit_is_given():
    for companions in [(), (station_xml(start="2010-01-01T00:00:00"),)]:
        with pytest.raises(InputError, match=r"counts.*StationXML.*XX\.ABC\.\.HN2.*2001-02-19"):
            read(made("miniseed").content, unit="g", companions=companions)


def test_station_xml_that_is_damaged_or_contradicted_is_named():
    content, whole = made("miniseed").content, station_xml()
    cut = SourceFile("cut.xml", whole.content[:-30])
    with pytest.raises(InputError, match=r"cut\.xml.*damaged"):
        read(content, companions=(cut,))
    with pytest.raises(InputError, match="different sensitivities"):
        read(content, companions=(whole, station_xml(-8e5)))
    assert_holds(read(content, companions=(cut, whole, whole)), [(None, NORTH)])


def test_samples_that_are_converted_already_are_not_converted_again():
    content = miniseed(trace(NORTH * 100))
    with pytest.raises(MissingOptionError):
        read(content, companions=(station_xml(),))
    assert_holds(read(content, unit="cm/s2", companions=(station_xml(),)), [(None, NORTH)])


@pytest.mark.parametrize("companions", [(), (station_xml(),)])
def test_a_seismometer_is_no_accelerometer(companions):
    with pytest.raises(NotAnAccelerogramError, match="velocity"):
        read(miniseed(trace(counts_of(UP), "HHZ")), unit="g", companions=companions)


def test_a_gap_is_refused_but_pieces_that_touch_are_joined():
    counts, companions = counts_of(NORTH), (station_xml(),)
    with pytest.raises(InputError, match=r"gap.*15:51:37\.750"):
        read(miniseed(trace(counts[:100]), trace(counts[150:], delay=1.5)), companions=companions)
    out_of_order = miniseed(trace(counts[100:], delay=1), trace(counts[:100]))
    assert_holds(read(out_of_order, companions=companions), [(None, NORTH)])


@pytest.mark.parametrize(("kind", "lost"), [("miniseed", 50), ("miniseed", 128), ("sac", 40), ("evt", 300)])
def test_a_cut_file_is_refused(kind, lost):
    with pytest.raises(InputError, match="cut short"):
        made(kind).read(made(kind).content[:-lost])


def test_a_stations_earthquakes_are_grouped_by_time_and_a_late_component_is_aligned():
    readings = [
        read(
            miniseed(trace(counts_of(values), code, 3600 * hour + late)), f"{code}-{hour}", companions=(station_xml(),)
        )
        for code, values, late in (("HN1", UP, 0), ("HN2", NORTH, 0), ("HN3", EAST, 0.05))
        for hour in range(5)
    ]
    recordings = group_readings(readings)
    assert [list(recording.channels) for recording in recordings] == [["H1", "H2", "V"]] * 5
    assert recordings[0].metadata.name == "ABC_20010219_155136"
    np.testing.assert_allclose(recordings[0].channels["H2"].motion.acceleration, np.r_[[0] * 5, EAST], atol=1e-5)


def test_sac_needs_a_unit_unless_it_writes_one_out():
    with pytest.raises(MissingOptionError):
        read(files.sac(idep=8))
    assert_holds(read(files.sac(kuser0="m/s2")), [(None, NORTH)])


@pytest.mark.parametrize(
    ("arguments", "what"), [({"idep": 7}, "velocity"), ({"idep": 6}, "displacement"), ({"channel": "BHZ"}, "velocity")]
)
def test_sac_of_another_quantity_is_refused(arguments, what):
    with pytest.raises(NotAnAccelerogramError, match=what):
        read(files.sac(**arguments), unit="g")


def test_sac_metadata():
    reading = read(files.sac("HN1", evla=21.3, evlo=102.8, mag=5.3, imagtyp=55, o=-2.25, cmpinc=0), unit="m/s2")
    known = reading.metadata
    assert (known.event_latitude, known.magnitude, known.magnitude_scale) == (21.3, 5.3, "Mw")
    assert (str(known.event_time), reading.channels[0].role) == ("2001-02-19 15:51:34", "V")


@pytest.mark.filterwarnings("ignore:chan_")
@pytest.mark.parametrize(("name", "recordings"), [("BI008_MEMA-04823.evt", 1), ("BX456_MOLA-02351.evt", 2)])
def test_evt_agrees_with_obspys_calibration_once_the_offset_is_removed(name, recordings):
    import obspy

    content = files.obspy_example("kinemetrics", name)
    reading = read(content)
    for channel, theirs in zip(reading.channels, obspy.read(io.BytesIO(content), apply_calib=True), strict=True):
        expected = (theirs.data - theirs.data.mean()) * files.G / 9.81  # ObsPy takes g as 9.81
        np.testing.assert_allclose(channel.motion.acceleration, expected, atol=1e-9)
    assert reading.metadata.corrected is False
    assert [list(found.channels) for found in group_readings([reading])] == [["H1", "H2", "V"]] * recordings


@pytest.mark.parametrize("kind", ["miniseed", "sac", "evt"])
def test_without_obspy_the_message_says_what_to_install(kind, monkeypatch):
    file = made(kind)
    monkeypatch.setitem(sys.modules, "obspy", None)
    with pytest.raises(InputError, match=f"{file.format} file, which needs ObsPy.*pip install"):
        file.read()


def test_inspect_finds_the_station_xml_beside_the_file(giatoc, tmp_path):
    (tmp_path / "a.mseed").write_bytes(made("miniseed").content)
    assert giatoc("inspect", tmp_path / "a.mseed").status == 2
    (tmp_path / "station.xml").write_bytes(station_xml().content)
    [component] = giatoc("inspect", tmp_path / "a.mseed", "--json", "--periods", "1").json["components"]
    assert component["pga_g"] == pytest.approx(np.abs(NORTH).max() / files.G, rel=1e-5)
