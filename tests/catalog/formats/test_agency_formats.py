from dataclasses import asdict
from datetime import datetime

import numpy as np
import pytest

from catalog.formats import detect
from catalog.formats.common.decoding import decode
from catalog.formats.common.reading import MissingOptionError, NotAnAccelerogramError
from engine.errors import InputError
from tests.catalog.formats import made_files as files
from tests.catalog.formats.made_files import EAST, KINDS, NORTH, TEXT_KINDS, TIMES, UP, assert_holds, made, read

ORIGIN, FIRST_SAMPLE = datetime(2001, 2, 19, 15, 51, 34), datetime(2001, 2, 19, 15, 51, 36, 250_000)
COUNTED = [kind for kind in TEXT_KINDS if kind not in ("seismosignal", "csv", "bare")]


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "evt"])
def test_each_format_gives_back_its_samples(kind):
    file = made(kind)
    reading = file.read()
    assert (reading.format, reading.warnings) == (file.format, ())
    assert_holds(reading, file.components, file.precision)


@pytest.mark.parametrize("kind", KINDS)
def test_no_detector_claims_a_file_of_another_format(kind):
    content = made(kind).content
    head = decode(content)[: detect.HEAD_LENGTH]
    claims = [module for module in detect.TEXT_FORMATS if module.detect(head)]
    claims += [module for module in detect.BINARY_FORMATS if module.detect(content)]
    is_plain = kind in ("seismosignal", "deepsoil", "csv", "bare", "xlsx")
    assert [module.__name__.split(".")[-1] for module in claims] == ([] if is_plain else [kind.split("-")[0]])


@pytest.mark.parametrize(
    ("kind", "start", "facts"),
    [
        ("peer", None, {"event": "Invented Valley", "year": 2001, "station": "Tuan Giao", "corrected": True}),
        ("esm", FIRST_SAMPLE, {
            "event": "INVENTED VALLEY", "event_time": ORIGIN, "magnitude": 5.1, "magnitude_scale": "Mw",
            "mechanism": "strike-slip", "station": "Town Hall", "vs30_m_s": 410, "ground_type": "B", "repi_km": 18.5,
            "usable_period_s": 4, "corrected": True, "licence": "CC-BY 4.0", "event_longitude": 102.85,
        }),
        ("knet", datetime(2001, 2, 19, 15, 51, 9), {
            "event_time": datetime(2001, 2, 19, 15, 51), "magnitude_scale": "Mj", "depth_km": 11,
            "station_code": "XYZ001", "station_latitude": 34.9319, "event_latitude": 35.278, "corrected": False,
        }),
        ("smc", datetime(2001, 2, 19, 15, 51, 36), {
            "event": "Invented Valley, CA", "magnitude": 6.1, "station": "Town Hall", "station_longitude": -122.4,
            "repi_km": 89, "vs30_m_s": None, "corrected": True,
        }),
        ("cosmos", FIRST_SAMPLE, {
            "event": "Invented Valley", "event_time": ORIGIN, "magnitude": 6.1, "station": "Town Hall", "network": "CE",
            "station_code": "23075", "vs30_m_s": 360, "usable_period_s": 4, "corrected": True,
        }),
        ("csmip-v1", FIRST_SAMPLE.replace(microsecond=200_000), {"usable_period_s": None, "corrected": False}),
        ("csmip-v2", FIRST_SAMPLE.replace(microsecond=200_000), {
            "event": "INVENTED VALLEY", "event_time": ORIGIN, "magnitude": 6.1, "magnitude_scale": "Mw", "depth_km": 9,
            "station": "TOWN HALL", "station_longitude": -120.458, "usable_period_s": 4, "corrected": True,
        }),
        ("geonet-v1a", FIRST_SAMPLE, {"usable_period_s": None, "corrected": False}),
        ("geonet-v2a", FIRST_SAMPLE, {
            "event_time": ORIGIN, "event_latitude": -40, "station_latitude": -39.5, "station_longitude": 176.25,
            "magnitude": 6.1, "repi_km": 59, "station_code": "ABCS", "usable_period_s": 4, "corrected": True,
        }),
        ("cwb", FIRST_SAMPLE, {"event_time": ORIGIN, "station": "花蓮", "magnitude_scale": "ML", "corrected": False}),
        ("csmnc", None, {"event": "虚构", "event_time": ORIGIN, "magnitude_scale": "Ms", "corrected": False}),
        ("afad", FIRST_SAMPLE, {"event_time": ORIGIN, "station": "Şırnak", "magnitude": 6.1, "corrected": False}),
        ("seismosignal", None, {"event": "Invented (Vietnam)", "year": 2001, "station": "ABC"}),
        ("miniseed", FIRST_SAMPLE, {"station": "Town Hall", "station_latitude": 21.39, "corrected": False}),
    ],
)  # fmt: skip
def test_headers_give_their_metadata_with_times_in_utc(kind, start, facts):
    reading = made(kind).read()
    assert {name: asdict(reading.metadata)[name] for name in facts} == facts
    assert reading.channels[0].start == start


@pytest.mark.parametrize("kind", COUNTED)
def test_a_file_cut_anywhere_is_refused_or_gives_only_whole_components(kind):
    file = made(kind)
    refused = 0
    for length in [*range(40, len(file.content), len(file.content) // 40), *range(-12, -1)]:
        try:
            reading = file.read(file.content[:length])
        except InputError:
            refused += 1
            continue
        for channel, (_, values) in zip(reading.channels, file.components, strict=False):
            np.testing.assert_allclose(channel.motion.acceleration, values, rtol=0, atol=file.precision)
    assert refused > 30


@pytest.mark.parametrize("kind", COUNTED)
def test_a_lost_line_or_a_damaged_value_is_refused(kind):
    file = made(kind)
    lines = file.content.split(b"\n")
    at = {"cosmos": 50, "csmip-v2": 50, "geonet-v2a": 30}.get(kind, len(lines) - 6)
    with pytest.raises(InputError):
        file.read(b"\n".join(lines[:at] + lines[at + 1 :]))
    lines[at] = lines[at][:-3] + b"***"
    with pytest.raises(InputError, match=f"Line {at + 1}: .* not a number"):
        file.read(b"\n".join(lines))


@pytest.mark.parametrize("kind", TEXT_KINDS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_notepad_reads_the_same(kind, encoding):
    file = made(kind)
    written = file.content.decode({"cwb": "cp950", "csmnc": "gb18030", "afad": "cp1254"}.get(kind, "utf-8"))
    reading = file.read(("\n" + written + "\n").replace("\n", "\r\n").encode(encoding))
    assert_holds(reading, file.components, file.precision)
    assert reading.metadata == file.read().metadata


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (files.at2(kind="VELOCITY TIME SERIES IN UNITS OF CM/S"), "velocity"),
        (files.at2(kind="DISPLACEMENT TIME SERIES IN UNITS OF CM"), "displacement"),
        (files.esm(DATA_TYPE="VELOCITY", UNITS="cm/s"), "velocity"),
        (files.esm(DATA_TYPE="", UNITS="cm"), "displacement"),
        (files.esm(DATA_TYPE="ACCELERATION RESPONSE SPECTRUM"), "spectrum"),
        (files.smc(kind="3 VELOCITY"), "velocity"),
        (files.smc(kind="5 RESPONSE SPECTRA"), "spectrum"),
        (files.cosmos(kind="Displacement data", unit="cm(06)"), "displacement"),
        ("Response and Fourier amplitude spectra (91 periods)\n" + files.csmip_v2(), "spectrum"),
        (files.csmnc(kind="CORRECTED VELOCITY   UNIT: CM/SEC"), "velocity"),
        (files.midas("CM, VELO"), "velocity"),
        (files.station_xml().content, "StationXML"),
        (b"%PDF-1.7\n1 0 obj\n", "PDF"),
        (b"Rar!\x1a\x07\x01\x00", "unpack it first"),
        (b'{\n "a": [\n1,\n-2,\n3\n]}', "JSON"),
        (bytes(range(256)), "binary file"),
        ("Notes on these records.\n", "without rows of numbers"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_other_files_are_called_what_they_are(content, what):
    with pytest.raises(NotAnAccelerogramError, match=what) as caught:
        read(content, unit="g", dt=0.01)
    assert "không phải giản đồ gia tốc" in caught.value.text.vi


@pytest.mark.parametrize(
    "step",
    [
        "NPTS=203,DT=1.0E-02",
        "203    0.0100    NPTS, DT",
        "NPTS=  203, DT= .01000 SEC, 4 POLE @ 40 HZ",
        "npts= 203 dt= 0.01",
    ],
)
def test_at2_count_and_step_in_each_spelling(step):
    assert_holds(read(files.at2(step=step)), [(None, NORTH)])


def test_at2_values_that_run_together_or_have_fortran_exponents():
    header, _, body = files.at2().partition("SEC\n")
    assert_holds(read(header + "SEC\n" + body.replace(" -", "-").replace("E", "D")), [(None, NORTH)])


def test_at2_with_a_closing_line_or_saved_by_excel():
    header, _, body = files.at2().partition("SEC\n")
    for changed in (body + "*** End Data ***\n", body.replace("\n", ",,,\n"), body.replace(".", ",")):
        reading = read(f"{header}SEC\n{changed}")
        assert_holds(reading, [(None, NORTH)])
        assert reading.metadata.station == "Tuan Giao"


def test_a_header_padded_with_nul_is_still_text():
    assert_holds(read(files.smc().replace("ABC0A", "\0" * 80)), [(None, NORTH)], 1e-4)


def test_a_sign_inside_a_number_does_not_shift_the_columns():
    with pytest.raises(InputError, match="Line 8: it has 3 value"):
        read(files.midas().replace("\n0.0100000", "\n0.01-0.0000"))


def test_at2_sequence_numbers_are_kept_apart_by_database():
    assert read(files.at2(), "RSN12_INVENT_TGO090.AT2").metadata.external_id == "NGA-West2 RSN 12"
    assert read(files.at2(), "RSN12_Invent01-02-19_XX.TGO.HNE.AT2").metadata.external_id == "NGA-East RSN 12"


def test_options_that_contradict_the_file_are_named_and_not_used():
    reading = read(files.esm(), unit="g", dt=0.02)
    assert_holds(reading, [(None, NORTH)])
    assert [str(warning) for warning in reading.warnings] == [
        "--unit g was not used: the file itself states cm/s2.",
        "--dt 0.02 was not used: the file itself states 0.01 s.",
    ]
    assert read(files.esm(), unit="gal", dt=0.01).warnings == ()


def test_a_header_without_a_unit_asks_for_one():
    for content in (files.esm(UNITS=""), files.smc(kind="0 UNKNOWN"), files.at2(kind="ACCELERATION")):
        with pytest.raises(MissingOptionError, match="--unit"):
            read(content)


def test_samples_that_contradict_the_header_are_warned_of():
    assert "peak of 50" in str(read(files.esm(**{"PGA_CM/S^2": "50"})).warnings[0])
    reading = read(files.esm(NDATA=200))
    assert reading.channels[0].motion.npts == 203
    assert "promises 200" in str(reading.warnings[0])


def test_esm_without_processing_is_uncorrected():
    assert read(files.esm(PROCESSING="none", LOW_CUT_FREQUENCY_HZ="")).metadata.corrected is False
    assert read(files.esm(LOW_CUT_FREQUENCY_HZ=""), "1_mp_RawAcc_N.asc").metadata.corrected is False


def test_kik_net_borehole_is_another_site():
    below, above = read(files.knet(UP, "3"), "A.UD1"), read(files.knet(UP, "6"), "A.UD2")
    assert (below.format, below.channels[0].role, above.warnings) == ("KiK-net", "V", ())
    assert "borehole" in str(below.warnings[0])
    assert (below.metadata.station_code, above.metadata.station_code) == ("XYZ001 borehole", "XYZ001")


def test_knet_agrees_with_obspy_on_its_real_file():
    import io

    import obspy

    content = files.obspy_example("nied", "test.knet")
    [theirs], [ours] = obspy.read(io.BytesIO(content), format="KNET"), read(content).channels
    np.testing.assert_allclose(ours.motion.acceleration, (theirs.data - theirs.data.mean()) * theirs.stats.calib)
    assert (ours.start, ours.motion.dt) == (theirs.stats.starttime.datetime, theirs.stats.delta)


def test_cosmos_counts_are_converted_by_the_header():
    reading = read(files.cosmos(EAST, kind="Raw acceleration counts", unit="counts (50)", form=("10I8", "%8.0f", 10)))
    assert_holds(reading, [(None, EAST)])
    assert reading.metadata.corrected is False


@pytest.mark.parametrize("write", [files.smc, files.csmip_v1])
def test_a_digitised_film_is_interpolated_to_an_even_step(write):
    times = (TIMES + 0.003 * np.sin(np.arange(TIMES.size))).round(3)
    reading = read(write(2 * np.sin(2 * np.pi * times), times=times))
    motion = reading.channels[0].motion
    np.testing.assert_allclose(motion.acceleration, 2 * np.sin(2 * np.pi * motion.times()), atol=0.02)
    assert "unevenly spaced" in str(reading.warnings[0])
