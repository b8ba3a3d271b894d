"""Whole columns of a user's table, in SI."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from catalog.formats.common.headings import normal_unit
from catalog.formats.common.reading import line_error, naming, quoted
from catalog.formats.sheets.sheet import Sheet
from engine.errors import InputError, require_one_of
from engine.motion import Floats
from engine.text import option
from engine.units import G

Kind = Literal["displacement", "force", "mass", "height"]

_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001}
UNITS: dict[Kind, dict[str, float]] = {
    "displacement": _LENGTHS,
    "force": {"N": 1.0, "kN": 1e3, "MN": 1e6, "kgf": G, "tf": 1e3 * G, "tonf": 1e3 * G, "T": 1e3 * G},
    "mass": {"kg": 1.0, "t": 1e3, "tonne": 1e3, "kN·s2/m": 1e3},
    "height": _LENGTHS,
}


@dataclass(frozen=True)
class TableUnits:
    """The units of columns whose headings state none."""

    displacement: str | None = None
    force: str | None = None
    mass: str | None = None
    height: str | None = None

    def __post_init__(self) -> None:
        for kind in UNITS:
            if (unit := getattr(self, kind)) is not None and _size(kind, unit) is None:
                require_one_of(f"--{kind}-unit", unit, tuple(UNITS[kind]))


def numbers(name: str, sheet: Sheet, key: str) -> Floats:
    """A column in which no cell may be empty. `name` is the file's."""
    values = [row.number(key) for row in sheet.rows]
    if None in values:
        line = sheet.rows[values.index(None)].line
        with naming(name):
            raise line_error(line, "{column} is empty.", "ô {column} bị trống.", column=quoted(sheet.headings[key]))
    return np.array(values, dtype=np.float64)


def in_si(name: str, sheet: Sheet, key: str, kind: Kind, units: TableUnits) -> Floats:
    """The unit comes from the heading, else from `units`. Where both give one, they must agree."""
    stated, given = sheet.units[key], getattr(units, kind)
    size = _size(kind, stated or given or "")
    facts = {
        "name": name,
        "column": quoted(sheet.headings[key]),
        "option": option(f"--{kind}-unit"),
        "known": ", ".join(UNITS[kind]),
    }
    if stated is None and given is None:
        raise InputError(
            "{name}: {column} states no unit. Put it in the heading in brackets ({known}), or give {option}.",
            "{name}: cột {column} không ghi đơn vị. Hãy ghi đơn vị trong ngoặc ở tiêu đề cột ({known}).",
            **facts,
        )
    if size is None:
        raise InputError(
            "{name}: the unit of {column} must be one of {known}.",
            "{name}: đơn vị của cột {column} phải là một trong {known}.",
            **facts,
        )
    if given is not None and _size(kind, given) != size:
        raise InputError(
            "{name}: the heading {column} contradicts {option} {given}.",
            "{name}: tiêu đề {column} mâu thuẫn với đơn vị đã khai báo là {given}.",
            given=given,
            **facts,
        )
    return numbers(name, sheet, key) * size


def _size(kind: Kind, unit: str) -> float | None:
    def letters(written: str) -> str:
        return "".join(filter(str.isalnum, normal_unit(written)))

    return {letters(name): size for name, size in UNITS[kind].items()}.get(letters(unit))
