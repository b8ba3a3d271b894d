"""The time steps that the titles of a plain record state, and what to do where a file has more than one."""

import math
import re
from collections.abc import Iterable, Sequence

from catalog.formats.common.headers import NUMBER
from catalog.formats.common.reading import MissingOptionError
from engine.errors import InputError
from engine.text import text

_STEP = (
    r"\bdt|δt|∆t|\bdelta[ _]?t|\btime[ _]?(?:step|interval|increment)|\bsampl\w+[ _](?:interval|period)"
    r"|\bbuoc thoi gian|\b(?:spacing|intervals?) of|\bspaced at"
)
_RATE = r"\bsampl\w+[ _](?:rate|freq\w*)|\btan so lay mau|\btasa de muestreo"
_NAME = re.compile(rf"(?:{_STEP}|(?P<rate>{_RATE}))(?:_s)? ?(?:[(\[](?P<unit>\w+)[)\]])?[ :=]*")
_THOUSANDS = r"ms|msecs?|millisec\w*|khz"
_VALUE = re.compile(
    rf"(?P<number>{NUMBER})(?: ?/ ?(?P<under>{NUMBER})| ?[x×*] ?10(?:\^|\*\*)?(?P<power>-\d))?"
    rf" ?(?:(?P<unit>{_THOUSANDS}|s|sec|hz)\b)? ?"
)
_COUNTED = re.compile(r"(points|pts|samples|values|steps|diem|mau)\b")


def steps_in(line: str) -> list[float]:
    """The steps and sampling rates that one line of `Titles` states, as steps in seconds."""
    steps = []
    for name in _NAME.finditer(line):
        if not (first := _VALUE.match(line, name.end())):
            continue
        steps += _seconds(name, first)
        if not _VALUE.sub("", line[first.end() :]).strip():  # one name, and a value over each column
            steps += [dt for value in _VALUE.finditer(line, first.end()) for dt in _seconds(name, value) if dt < 1]
    return steps


def _seconds(name: re.Match[str], value: re.Match[str]) -> list[float]:
    numbers = [float(value["number"]) / 10 ** -int(value["power"] or 0)]
    over, under = numbers[0], float(value["under"] or 0)
    if under and (over == 1 or not _COUNTED.match(value.string, value.end())):
        is_fraction = over == 1 or (not name["rate"] and under > max(over, 1))
        numbers = [over / under] if is_fraction else [over, under]
    scale = 1000 if re.fullmatch(_THOUSANDS, value["unit"] or name["unit"] or "") else 1
    if name["rate"]:
        return [1 / (rate * scale) for rate in numbers if rate * scale >= 1]
    return [step / scale for step in numbers if step]


def distinct(steps: Iterable[float], tolerance: float = 0.01) -> list[float]:
    """Without those that are an earlier one, rounded otherwise."""
    kept: list[float] = []
    for step in steps:
        if not any(math.isclose(step, other, rel_tol=tolerance) for other in kept):
            kept.append(step)
    return kept


def require_one_step(of_the_columns: Iterable[float]) -> None:
    if len(steps := distinct(of_the_columns, 0.001)) > 1:
        raise InputError(
            "The columns have different time steps ({steps} s). "
            "Save each record as a file of its own, with its own times or step.",
            "Các cột có bước thời gian khác nhau ({steps} s). "
            "Hãy lưu mỗi bản ghi thành một tệp riêng, kèm cột thời gian hoặc bước của chính nó.",
            steps=_listed(steps),
        )


def require_settled(stated: Sequence[float], own: float | None, given: float | None) -> None:
    """Of several stated steps, one must be that of the file's `own` times or, without those, the `given` one."""
    if any(math.isclose(step, own or given or 0, rel_tol=0.01) for step in stated):
        return
    if own:
        raise InputError(
            "The header gives different time steps ({steps} s) but the times are {dt} s apart.",
            "Phần đầu tệp ghi các bước thời gian khác nhau ({steps} s) nhưng các thời điểm cách nhau {dt} s.",
            steps=_listed(stated),
            dt=own,
        )
    cause = text(
        "The header gives different time steps ({steps} s). Give the right one with {--dt}, or remove the others.",
        "Phần đầu tệp ghi các bước thời gian khác nhau ({steps} s). "
        "Hãy khai báo bước đúng bằng {--dt} hoặc xóa các bước còn lại.",
        steps=_listed(stated),
    )
    raise MissingOptionError(("dt",), cause)


def _listed(steps: Sequence[float]) -> str:
    return "; ".join(f"{step:g}" for step in steps[:5])
