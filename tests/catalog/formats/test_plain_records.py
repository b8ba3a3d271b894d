import io
import unicodedata

import numpy as np
import openpyxl
import pytest

from app.values.suites.suite_files import _series_text
from catalog.formats.common.reading import MissingOptionError, NotAnAccelerogramError
from catalog.formats.export.integrals import integral_files
from catalog.formats.export.layout import Trace
from catalog.formats.export.programs import PROGRAMS
from catalog.formats.grouping import group_readings
from engine.errors import InputError
from engine.motion import Motion
from tests.catalog.formats.made_files import COUNT, DT, EAST, NORTH, TIMES, UP, G, assert_holds, block, read, table

ONE = [(None, NORTH)]
BOTH = {"unit": "m/s2", "dt": DT}
VELOCITY = np.cumsum(NORTH) * DT
PERIODS = np.linspace(0, 4, 201)
SPECTRUM = np.minimum(1 + 10 * PERIODS, 2.5) / np.maximum(1, PERIODS / 0.6)


def cp1258(written):
    """As Windows saves it: the tone marks apart from their vowels."""
    apart = unicodedata.normalize("NFD", written)
    for vowel in "ăâêôơưĂÂÊÔƠƯ":
        letter, mark = unicodedata.normalize("NFD", vowel)
        apart = apart.replace(letter + mark, vowel).replace(letter + "\u0323" + mark, vowel + "\u0323")
    return apart.encode("cp1258")


def changed(written, line, to):
    lines = written.split("\n")
    lines[line - 1 : line] = [] if to is None else [to]
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("heading", "per_m_s2"),
    [
        ("Thời gian (s);Gia tốc (cm/s2)", 100),
        ("t;Gia tốc nền (m/s²)", 1),
        ("Time [sec];Accel [cm/sec/sec]", 100),
        ("t(s);a(g)", 1 / G),
        ("t;acc_g", 1 / G),
        ("time_s;acc_mm_s2", 1000),
        ("Time;Acc (gal)", 100),
        ("Time;Acceleration (%g)", 100 / G),
        ("Time;Acceleration\ns;m/s2", 1),
        ("Động đất Điện Biên 2001;\n;\nĐơn vị: cm/s2;", 100),
    ],
)
@pytest.mark.parametrize("encode", [cp1258, lambda written: written.encode("utf-16")], ids=["cp1258", "utf-16"])
def test_excel_on_vietnamese_windows(heading, per_m_s2, encode):
    body = table(TIMES, NORTH * per_m_s2, separator=";").replace(".", ",")
    assert_holds(read(encode(f"{heading}\n{body};\n".replace("\n", "\r\n"))), ONE)


@pytest.mark.parametrize(
    "written",
    [
        table(NORTH),
        table(NORTH).replace(".", ","),
        table(NORTH, form="%.7E").replace("E", "D"),
        block(NORTH, "%9.6f", 8).replace(" -", "-"),
        ",".join(f"{value:.6f}" for value in NORTH),
        f"{COUNT}\n{table(NORTH)}",
        f"{DT}\n{COUNT}\n{table(NORTH)}",
        f"1940 title\n{table(NORTH)}End of record\n",
        table(np.arange(COUNT) + 1, NORTH),
        block(np.column_stack([TIMES, NORTH]).ravel(), "%11.6f", 8),
        block(np.r_[TIMES, NORTH], "%11.6f", COUNT),
        table(TIMES, NORTH, separator='","', form="%.6f").replace("\n", '"\n"').join(['"', '"']),
        "t,a,note\n" + table(TIMES, NORTH, separator=",").replace("\n", ",checked\n"),
        "STT\tt (ms)\ta\n" + table(np.arange(COUNT) + 1, TIMES * 1000, NORTH, separator="\t"),
        table(TIMES, NORTH, VELOCITY, np.cumsum(VELOCITY) * DT),
        "t,vel (m/s),acc (m/s2)\n" + table(TIMES, VELOCITY, NORTH, separator=","),
    ],
    ids=range(16),
)
def test_layouts(written):
    assert_holds(read(written, **BOTH), ONE)


def test_a_title_may_state_unit_and_step():
    assert_holds(read("Đơn vị: m/s2\nBước thời gian: 0,01 s\n" + table(NORTH).replace(".", ",")), ONE)


@pytest.mark.parametrize(("dt", "decimals"), [(1 / 256, 3), (0.005, 2), (1 / 60, 4)])
def test_rounded_times_give_the_true_step(dt, decimals):
    assert_holds(read(table((np.arange(COUNT) * dt).round(decimals), NORTH), unit="m/s2"), ONE, dt=dt)


def test_columns_take_their_roles_from_their_headings():
    body = table(TIMES, UP, EAST, NORTH, separator=",")
    assert_holds(read("t,Z,Y,X\n" + body, unit="m/s2"), [("V", UP), ("H2", EAST), ("H1", NORTH)])
    assert_holds(read("t,UD,EW,NS,left empty\n" + body, unit="m/s2"), [("V", UP), ("H1", EAST), ("H2", NORTH)])
    assert "third component was taken" in str(read(body, unit="m/s2").warnings[0])


def test_columns_named_after_records_are_not_one_recording():
    reading = read(
        "t (s),Kobe (g),GM2 (g),GM3 (g),GM4 (g)\n" + table(TIMES, UP, EAST, NORTH, -UP, separator=","), "a.csv"
    )
    found = [(recording.metadata.name, *recording.channels) for recording in group_readings([reading])]
    assert found == [("a_Kobe", "H1"), ("a_GM2", "H1"), ("a_GM3", "H1"), ("a_GM4", "H1")]


def test_a_workbook_with_titles_notes_and_numbers_stored_as_text():
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Số liệu")
    for row in (["Giản đồ gia tốc"], [], [None, "Thời gian (s)", "Gia tốc (m/s2)"]):
        sheet.append(row)
    for index, (time, value) in enumerate(zip(TIMES, NORTH, strict=True)):
        sheet.append([None, time, f"{value:.6f}".replace(".", ",") if index % 2 else value])
    sheet["F9"] = 0.23
    book.save(saved := io.BytesIO())
    assert_holds(read(saved.getvalue()), ONE)


@pytest.mark.parametrize(
    ("written", "missing"),
    [
        (table(NORTH), ("unit", "dt")),
        (table(TIMES, NORTH), ("unit",)),
        ("PGA = 0.3 g\n" + table(TIMES, NORTH), ("unit",)),
        ("acc (g)\n" + table(NORTH), ("dt",)),
        ("Acc G\n" + table(NORTH), ("dt",)),
        ("n a(g)\n" + table(np.arange(COUNT), NORTH), ("dt",)),
    ],
    ids=range(6),
)
def test_no_unit_or_step_is_guessed_not_even_from_the_name(written, missing):
    with pytest.raises(MissingOptionError) as caught:
        read(written, "record_g_dt 0.01.txt")
    assert caught.value.options == missing
    assert all(f"--{option}" in str(caught.value) for option in missing)


CSV = table(TIMES, NORTH, separator=",")


@pytest.mark.parametrize(
    ("written", "message"),
    [
        (changed(CSV, 51, "0.5,"), "Line 51: .*missing"),
        (changed(CSV, 51, "0.5,NaN"), "Line 51: .*not a number"),
        (changed(CSV, 51, "0.5,-999"), "Line 51: .*code for a missing sample"),
        (changed(CSV, 51, None), "Line 51: the time goes from 0.49 to 0.51"),
        (changed(CSV, 1, "O.00,0.1"), "Line 1: .*not a number"),
        (CSV + CSV, f"Line {COUNT + 1}: the time goes"),
        (CSV[:-4], f"Line {COUNT}: .*cut short"),
        (changed(table(NORTH), 51, ""), "Line 51: it is empty"),
        (changed(table(NORTH), 51, "#N/A"), "Line 51: .*not a number"),
        (changed(block(NORTH, "%11.6f", 5), 9, "0.1 0.2"), "Line 9: it has 2 value"),
        (table(TIMES**1.2, NORTH), "Times must be even"),
        (f"NPTS = 300\n{CSV}", "203 of the 300"),
        (f"dt = 0.02 s\n{CSV}", "step of 0.02 s but the times are 0.01"),
        (f"Units: cm/s2\nt (s),a (g)\n{CSV}", "title gives the unit as cm/s2, but the heading as g"),
        (f"t (s),a x 10^-3 (g)\n{CSV}", "multiplier"),
        (f"t (s),a (counts)\n{CSV}", "not a known unit"),
        (CSV.replace(".", ","), "commas part both"),
        (table(NORTH, EAST), "do not read as one series"),
        ("", "empty"),
    ],
    ids=lambda value: value if len(value) < 70 else "",
)
def test_faults_are_named(written, message):
    with pytest.raises(InputError, match=message):
        read(written, **BOTH)


@pytest.mark.parametrize(
    ("name", "written", "what"),
    [
        ("a.txt", "Time (s)  Velocity (cm/s)\n" + table(TIMES, VELOCITY), "velocity"),
        ("a.txt", "Thời gian;Chuyển vị\n" + table(TIMES, VELOCITY, separator=";"), "displacement"),
        ("a.txt", "Ground velocity at the base\n" + table(VELOCITY), "velocity"),
        ("a.VT2", table(VELOCITY), "velocity"),
        ("a_disp.txt", table(TIMES, VELOCITY), "displacement"),
        ("a.txt", "T (s),Sa (g)\n" + table(PERIODS, SPECTRUM, separator=","), "spectrum"),
        ("a.txt", table(PERIODS, SPECTRUM), "spectrum"),
        ("a.txt", table(PERIODS[:30], SPECTRUM[:30]), "spectrum"),
    ],
    ids=range(8),
)
def test_other_quantities_are_refused(name, written, what):
    with pytest.raises(NotAnAccelerogramError, match=what):
        read(written, name, **BOTH)


@pytest.mark.parametrize("values", [np.sin(np.pi * TIMES / TIMES[-1]), np.ones(COUNT), UP / 10 + G])
def test_a_pulse_a_step_and_a_motion_on_gravity_are_no_spectra(values):
    assert_holds(read(table(TIMES, values), unit="m/s2"), [(None, values)])


def test_a_scale_factor_in_the_title_is_pointed_out_unless_it_is_called_applied():
    assert "factor of 0.5" in str(read(f"Scale factor: 0.5\n{CSV}", unit="g").warnings[0])
    reading = read(_series_text(Motion(NORTH, DT), "scale factor 0.5 already applied"), "01_Invented_Z.txt")
    assert_holds(reading, [("V", NORTH)])
    assert reading.warnings == ()


@pytest.mark.parametrize("program", PROGRAMS)
def test_exports_read_back_and_ask_only_for_what_they_do_not_state(program):
    unstated = {"plaxis": ["unit"], "deepsoil": ["unit"], "opensees": ["unit", "dt"]}.get(program, [])
    for unit in PROGRAMS[program].units:
        written = PROGRAMS[program].write([Trace(1, "Z", Motion(NORTH, DT))], unit)
        [name] = [name for name in written if name.startswith("GM1Z.")]
        reading = read(written[name], name, **{option: {"unit": unit, "dt": DT}[option] for option in unstated})
        assert_holds(reading, [("V", NORTH)], 1e-7)
        assert reading.warnings == ()


def test_exported_integrals_are_not_taken_for_acceleration():
    for name, content in integral_files([Trace(1, "X", Motion(NORTH, DT))], "g").items():
        with pytest.raises(NotAnAccelerogramError, match=name.removeprefix("GM1X_").removesuffix(".txt") + " record"):
            read(content, name, unit="g")
