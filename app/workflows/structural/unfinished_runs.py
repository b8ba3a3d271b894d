"""Runs that a table shows to have stopped partway, so that their peaks may be too low."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from statistics import median

import numpy as np

from app.workflows.structural.response_sheets import ResponseSheet, some_of, step_columns
from catalog.formats.common.headings import split_unit
from catalog.formats.common.reading import quoted
from engine.errors import InputError
from engine.motion import Motion
from engine.signals.measures import husid
from engine.text import Text, fold, text

_STATUS_HEADING = re.compile(r"((run|analysis|case) ?)?status|finished|converged|hoi tu|(trang thai|tinh trang).*")
_FINISHED = re.compile(
    r"((run|analysis|da) )?(finished|completed?|done|ok|converged|success(ful)?|pass(ed)?|yes|true|1|co|dat|chay"
    r"|(chay )?xong|hoan (thanh|tat)|hoi tu|thanh cong)"
)
_UNFINISHED = re.compile(
    r"\b(not (finish|complet|converg|run\b)|non ?converg|unfinished|incomplete|aborted|diverged"
    r"|(khong|chua) (hoi tu|xong|chay|hoan thanh))"
)
_STRONG_SHAKING = 0.95  # of the Arias intensity
_SHORT = 0.5  # of the runs' median length
_SAME_END = 0.98
_FEWEST_STEPS = 3  # a Max and a Min may each state their instant


def unfinished_runs(found: ResponseSheet, motions: Mapping[str, Motion]) -> list[Text]:
    """A warning for each sign of them. `motions` are the records by their analyses' names, where a suite tells."""
    return [*_by_status(found), *_by_last_step(found, motions)]


def _by_status(found: ResponseSheet) -> Iterator[Text]:
    for key, heading in found.sheet.headings.items():
        is_status = key != found.response and _STATUS_HEADING.fullmatch(fold(heading))
        cells = [entry.row.text(key) or "" for entry in found.entries]
        words = {cell: fold(cell) for cell in set(cells) if cell}
        bad = {
            cell
            for cell, said in words.items()
            if (not _FINISHED.fullmatch(said) if is_status else _UNFINISHED.search(said))
        }
        if bad:
            names = [entry.case.name if entry.case else f"#{n}" for n, entry in enumerate(found.entries, 1)]
            yield text(
                "The column {column} says {status} of {names}. A run that did not finish may have missed its peak: "
                "run it again. Until then no mean is taken.",
                "Cột {column} ghi {status} cho {names}. Lần chạy chưa xong có thể chưa tới cực trị: hãy chạy lại. "
                "Trước đó, không lấy giá trị trung bình.",
                column=quoted(heading),
                status=some_of(sorted(bad)),
                names=some_of([name for name, cell in zip(names, cells, strict=True) if cell in bad]),
            )


def _by_last_step(found: ResponseSheet, motions: Mapping[str, Motion]) -> Iterator[Text]:
    """Records differ in length, so only a run's own record can show for certain that it is short."""
    columns = [key for key in step_columns(found.sheet) if key != found.response]
    times = [key for key in columns if _is_in_seconds(found, key)]
    ends = _last_steps(found, (times or columns)[0]) if columns else {}
    if times and motions and ends.keys() <= motions.keys():
        if short := [name for name, end in ends.items() if end < _strong_until(motions[name])]:
            yield text(
                "The time steps of {names} stop before the record's strong shaking ends: {name} at {end:.3g} s, of "
                "{due:.3g} s. Run and export each to its end. Until then no mean is taken.",
                "Các bước thời gian của {names} dừng trước khi bản ghi hết rung mạnh: {name} ở {end:.3g} s trên "
                "{due:.3g} s. Hãy chạy và xuất đến hết bản ghi. Trước đó, không lấy giá trị trung bình.",
                names=some_of(short),
                name=quoted(first := min(short, key=ends.__getitem__)),
                end=ends[first],
                due=_strong_until(motions[first]),
            )
    elif ends:
        usual = median(ends.values())
        is_alone = sum(end < _SAME_END * max(ends.values()) for end in ends.values()) == 1
        if short := [name for name, end in ends.items() if end < (_SAME_END if is_alone else _SHORT) * usual]:
            yield text(
                "The steps of {names} stop as early as {end:.6g}, where the median run reaches {usual:.6g}, so no mean "
                "is taken. Run again; or if the record is that short, give the suite and a column “Time (s)”, or "
                "export the envelopes.",
                "Các bước của {names} dừng sớm, từ {end:.6g}, trong khi trung vị là {usual:.6g}, nên không lấy giá trị "
                "trung bình. Hãy chạy lại; nếu bản ghi đúng là ngắn, hãy nêu bộ giản đồ và thêm cột “Thời gian (s)”, "
                "hoặc xuất biểu đồ bao.",
                names=some_of(short),
                end=min(ends.values()),
                usual=usual,
            )


def _is_in_seconds(found: ResponseSheet, key: str) -> bool:
    words, unit = split_unit(found.sheet.headings[key])
    return unit in ("s", "sec") if unit else words in ("time", "thoi gian")


def _last_steps(found: ResponseSheet, key: str) -> dict[str, float]:
    """Of each case that is listed step by step."""
    steps: defaultdict[str, set[float]] = defaultdict(set)
    for entry in found.entries:
        with suppress(InputError):  # a step may be named in words
            if entry.case and entry.step not in ("max", "min") and (step := entry.row.number(key)) is not None:
                steps[entry.case.name].add(step)
    is_stepped = any(len(each) >= _FEWEST_STEPS for each in steps.values())
    return {name: max(each) for name, each in steps.items()} if is_stepped else {}


def _strong_until(motion: Motion) -> float:
    return motion.dt * int(np.searchsorted(husid(motion), _STRONG_SHAKING))
