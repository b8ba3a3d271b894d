"""Plain files that state more than one time step, or state it as a fraction."""

import io

import numpy as np
import openpyxl
import pytest

from catalog.formats.common.reading import MissingOptionError
from engine.errors import InputError
from tests.catalog.formats.made_files import DT, EAST, NORTH, TIMES, read, table

HALF = TIMES / 2
PADDED = np.where(np.arange(TIMES.size) < 20, HALF, 0)
DIFFERENT = r"columns have different time steps \(0.01; 0.005 s\)"


def steps_of(written, **options):
    return [channel.motion.dt for channel in read(written, unit="g", **options).channels]


@pytest.mark.parametrize("second", [HALF, HALF + 3, PADDED], ids=["whole", "later", "padded"])
@pytest.mark.parametrize("heading", ["", "t (s);Kobe (g);t (s);Loma (g)\n", "Time;X;Time;Y\n", "t1;a;t2;a\n"])
def test_time_columns_with_different_steps_are_refused(heading, second):
    with pytest.raises(InputError, match=DIFFERENT):
        steps_of(heading + table(TIMES, NORTH, second, EAST, separator=";"), dt=DT)


@pytest.mark.parametrize(
    ("heading", "columns"),
    [
        ("", (TIMES, NORTH, TIMES, EAST)),
        ("", (TIMES, NORTH, TIMES + 3, EAST)),
        ("t (s);X;t (ms);Y\n", (TIMES, NORTH, TIMES * 1000, EAST)),
        ("X (g);t (ms);Y (g);t (ms)\n", (NORTH, TIMES * 1000, EAST, TIMES * 1000)),
        ("t;L;T\n", (TIMES, NORTH, EAST)),
        ("Kobe (g);Loma (g)\ndt = 0.01;dt = 0.01\n", (NORTH, EAST)),
    ],
    ids=range(6),
)
def test_columns_with_one_step_are_read(heading, columns):
    assert steps_of(heading + table(*columns, separator=";")) == [DT, DT]


def test_a_row_missing_from_the_second_times_is_refused():
    with pytest.raises(InputError, match="Line 51: the time goes"):
        steps_of(table(TIMES, NORTH, TIMES + DT * (np.arange(TIMES.size) >= 50), EAST))


@pytest.mark.parametrize("given", [None, DT])
@pytest.mark.parametrize("names", [("Kobe (g)", "Loma (g)"), ("X (g)", "Y (g)")])
@pytest.mark.parametrize(
    "row", [("", "dt = 0.01", "dt = 0.005"), ("dt (s)", 0.01, 0.005), ("Sampling rate (Hz)", 100, 200)]
)
def test_a_different_step_over_each_column_is_refused(row, names, given):
    rows = [row, ("STT", *names), *zip(range(NORTH.size), NORTH.round(6), EAST.round(6), strict=True)]
    book = openpyxl.Workbook()
    for cells in rows:
        book.active.append(cells)
    book.save(saved := io.BytesIO())
    for written in (saved.getvalue(), "".join(",".join(map(str, cells)) + "\n" for cells in rows)):
        with pytest.raises(InputError, match=DIFFERENT):
            steps_of(written, dt=given)


def test_a_given_step_does_not_choose_between_the_steps_of_two_records():
    with pytest.raises(InputError, match=DIFFERENT):
        steps_of("Kobe: dt = 0.01\nLoma: dt = 0.005\nKobe (g);Loma (g)\n" + table(NORTH, EAST, separator=";"), dt=DT)


@pytest.mark.parametrize(
    "title",
    [
        "dt = 1/200",
        "dt=1/200s",
        "Time step = 1.0 / 200 sec",
        "dt = 0,02/4",
        "dt = 5 x 10^-3 s",
        "dt = 0,005s; N = 5438",
        "dt = 0.005 / 203 points",
        "dt = 0.005 203",
        "dt,0,005",
        "Sampling rate: 0.2 kHz",
        "Sampling rate: 1/0.005",
        "dt = 5 ms\nSampling rate: 200 Hz",
    ],
)
def test_a_step_however_it_is_written(title):
    assert steps_of(f"{title}\n{table(NORTH)}") == [0.005]


@pytest.mark.parametrize(
    "title",
    [
        "Original dt = 0.02\nNew dt = 0.01",
        "Original dt = 0.02, new dt = 0.01",
        "dt = 0.02/0.01",
        "dt = 0.02\nResampled to a sampling rate: 100",
    ],
)
def test_two_steps_in_the_titles_need_times_or_a_given_step(title):
    for given in (None, 0.005):
        with pytest.raises(MissingOptionError, match=r"different time steps \(0.02; 0.01 s\). Give the right one"):
            steps_of(f"{title}\n{table(NORTH)}", dt=given)
    assert steps_of(f"{title}\n{table(NORTH)}", dt=DT) == [DT]
    assert steps_of(f"{title}\n{table(TIMES, NORTH)}", dt=0.02) == [DT]
    with pytest.raises(InputError, match=r"but the times are 0\.005 s apart"):
        steps_of(f"{title}\n{table(HALF, NORTH)}", dt=DT)
