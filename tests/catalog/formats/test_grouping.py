import numpy as np
import pytest

from catalog.formats.grouping import group_readings, grouping_key
from tests.catalog.formats import made_files as files
from tests.catalog.formats.made_files import EAST, NORTH, TIMES, UP, read, table


def grouped(readings):
    return {
        recording.metadata.name: " ".join(f"{role}={channel.label}" for role, channel in recording.channels.items())
        for recording in group_readings(readings)
    }


def plain(names):
    return [read(table(TIMES, np.roll(NORTH, index)), name, unit="g") for index, name in enumerate(names.split())]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("NAME_Y.txt NAME_X.txt", {"NAME": "H1=X H2=Y"}),
        ("Lào_EW.csv Lào_NS.csv Lào_UD.csv", {"Lào": "H1=EW H2=NS V=UD"}),
        ("GM1X.txt GM1Y.txt GM1Z.txt GM2X.txt GM2Y.txt", {"GM1": "H1=X H2=Y V=Z", "GM2": "H1=X H2=Y"}),
        ("ELC180.txt ELC270.txt ELC-UP.txt", {"ELC": "H1=180 H2=270 V=UP"}),
        ("Taft_N21E.txt Taft_S69E.txt", {"Taft": "H1=N21E H2=S69E"}),
        ("a_H2.dat a_H1.dat a_V.dat", {"a": "H1=H1 H2=H2 V=V"}),
        ("a-L.txt a-T.txt", {"a": "H1=L H2=T"}),
        ("a_FN.txt a_FP.txt", {"a": "H1=FN H2=FP"}),
        ("a_phương_X.txt a_phương_Y.txt a_phương_đứng.txt", {"a": "H1=X H2=Y V=DUNG"}),
        ("VN.ABC.HNE.2001.txt VN.ABC.HNN.2001.txt", {"VN.ABC.2001": "H1=HNE H2=HNN"}),
    ],
)
def test_names_that_differ_by_a_component_are_one_recording(names, expected):
    assert grouped(plain(names)) == expected


@pytest.mark.parametrize(
    "names",
    [
        "rec1.txt rec2.txt rec3.txt",
        "GM1.txt GM2.txt GM3.txt",
        "EQ_1.txt EQ_2.txt",
        "rec001.txt rec002.txt rec003.txt",
        "rec010.txt rec050.txt rec100.txt",
        "site_A.txt site_B.txt site_C.txt",
        "site_E.txt site_L.txt",
        "site_N.txt site_S.txt",
        "Kobe_X.txt Chichi_Y.txt",
        "a_X.txt a_X.csv",
        "a_0.005.txt a_0.095.txt",
    ],
)
def test_unrelated_files_stay_apart(names):
    recordings = group_readings(plain(names))
    assert [list(recording.channels) for recording in recordings] == [["H1"]] * len(names.split())


def test_names_do_not_join_files_with_different_steps():
    readings = [read(table(TIMES * times, NORTH), name, unit="g") for times, name in ((1, "a_X.txt"), (2, "a_Y.txt"))]
    assert len(group_readings(readings)) == 2


@pytest.mark.parametrize(
    "contents",
    [
        [files.at2(NORTH, "0"), files.at2(UP, "UP"), files.at2(EAST, "90")],
        [files.esm(NORTH, "HNN"), files.esm(UP, "HNZ"), files.esm(EAST, "HNE")],
        [files.knet(NORTH, "N-S"), files.knet(UP, "U-D"), files.knet(EAST, "E-W")],
        [files.smc(NORTH, azimuth=360), files.smc(UP, azimuth=0), files.smc(EAST, azimuth=90)],
        [files.cosmos(NORTH, 360), files.cosmos(UP, 400), files.cosmos(EAST, 90)],
        [files.csmip_v2(NORTH, 1, "360 DEG"), files.csmip_v2(UP, 2, "UP"), files.csmip_v2(EAST, 3, "90 DEG")],
        [files.csmnc(NORTH, "NS"), files.csmnc(UP, "UD"), files.csmnc(EAST, "EW")],
    ],
    ids=["peer", "esm", "knet", "smc", "cosmos", "csmip", "csmnc"],
)
def test_headers_join_files_whatever_their_names(contents):
    readings = [read(content, f"file{index}.dat") for index, content in enumerate(contents)]
    assert len({grouping_key(reading) for reading in readings}) == 1
    [recording] = group_readings(readings)
    peaks = [channel.motion.pga for channel in recording.channels.values()]
    assert peaks == pytest.approx([np.abs(values).max() for values in (NORTH, EAST, UP)], rel=1e-2)


def test_headers_part_files_whatever_their_names():
    readings = [read(files.at2(NORTH, "0", "Here"), "a_X.AT2"), read(files.at2(EAST, "90", "There"), "a_Y.AT2")]
    assert len(group_readings(readings)) == 2


def test_raw_and_processed_versions_and_two_sensors_are_separate_recordings():
    versions = {"mp": {}, "cv": {"PROCESSING": "none", "LOW_CUT_FREQUENCY_HZ": ""}}
    readings = [
        read(files.esm(NORTH, stream, **facts), f"{name}.{stream}.ASC")
        for name, facts in versions.items()
        for stream in ("HNE", "HNN")
    ]
    labels = ("NS1", "EW1", "UD1", "NS2", "EW2", "UD2")
    readings += [read(files.knet(NORTH, str(number)), f"K.{label}") for number, label in enumerate(labels, 1)]
    assert grouped(readings) == {
        "mp": "H1=HNE H2=HNN",
        "cv": "H1=HNE H2=HNN",
        "K_borehole": "H1=EW1 H2=NS1 V=UD1",
        "K": "H1=EW2 H2=NS2 V=UD2",
    }


def test_the_shorter_horizontal_is_padded_and_the_longer_never_cut():
    [recording] = group_readings([read(files.at2(NORTH[:150], "0"), "a.AT2"), read(files.at2(EAST, "90"), "b.AT2")])
    np.testing.assert_allclose(recording.channels["H1"].motion.acceleration, np.r_[NORTH[:150], [0] * 53], atol=1e-6)
    np.testing.assert_allclose(recording.channels["H2"].motion.acceleration, EAST, atol=1e-6)


def test_a_buildings_channels_are_grouped_by_their_location():
    channels = [("360 DEG", "Roof"), ("360 DEG", "Ground"), ("90 DEG", "Roof"), ("UP", "Ground"), ("90 DEG", "Ground")]
    reading = read("".join(files.csmip_v2(NORTH, number, *each) for number, each in enumerate(channels, 1)), "B.V2")
    assert grouped([reading]) == {"B_ch1": "H1=360 H2=90", "B_ch2": "H1=360 H2=90 V=UP"}
    assert "from a structure" in str(reading.warnings[0])
