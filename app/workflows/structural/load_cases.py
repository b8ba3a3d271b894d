"""What the name of a load case tells: its record, its direction, and whether it is a time history at all."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

from engine.text import fold, strip_diacritics

_STEP = re.compile(r"(?i)[\s_,:-]+[(\[]?(max|min)(?:imum)?[)\]]?$")
_EXTENSION = re.compile(r"(?i)\.(txt|csv|at2|dat|acc|sgs)$")
_CHANCE_LETTERS = 3  # so few may begin or end another word by chance
_AXES = {"U1": "X", "U2": "Y", "U3": "Z"}
# In order of certainty: GM3X or Kobe_X; TH-X-3, THX3 or X-Kobe; KobeX.
_DIRECTIONS = (
    re.compile(r"(?i)(?<![a-z])(?:(?:phuong|dir)[ _-]?)?(u[123]|u?[xyz])(?=[\W_]*$)"),
    re.compile(r"(?i)(?:(?<![a-z])|(?<=^gm)|(?<=^th)|(?<=^eq)|(?<=^tha)|(?<=^nlth))(u[123](?!\d)|[xyz])(?![a-z])"),
    re.compile(r"(?<=[a-z])([XYZ])(?![A-Za-z])"),
)
_NUMBERED = re.compile(r"(?:gm|^(?:th|tha|eq|lth|nlth|nltha|rha|rec|record)) ?(\d{1,3})(?!\d)")
_SIGN = re.compile(r" (pos|neg|positive|negative|plus|minus|duong|am|copy)\b")
_TAIL = r"( ?(load|case))?( ?[xyz\d]+)*"
_SUMMARY = re.compile(
    rf"(gia tri )?(max|min|sum|sd|σ|tb|tong|thiet ke|(env|enve|bao|srss){_TAIL}|(mean|average|avg|median|maximum"
    r"|minimum|total|std|stdev|envelope|standard deviation|design value|trung binh|lon nhat|nho nhat|tong cong"
    rf"|do lech chuan)\b.*|.* (mean|average|avg|env|enve|envelope|trung binh){_TAIL})"
)
_STATISTIC = re.compile(r"(st|std|stand) ?dev\w*.*|c ?o ?v|cv|var|variance|sigma|range|t ?binh|he so bien (dong|thien)")
_ANY_ANALYSIS = re.compile(r"(e|eq|q|dd|dong dat|earthquake|seismic|th) ?[xyz]( .*)?")
_NO_RECORD_WORD = re.compile(r"\b(pho|spectrum|tcvn|elf|static|gravity|gioi han|cho phep|limit|allowable)\b")
_COMPONENT = re.compile(r"( ?(ns|ew|ud|sn|we|fn|fp|h[12]|\d{1,3})| [nsewlt]| [ns]\d\d[ew]| (long|tran|doc|ngang)\w*)$")
_GRAVITY = re.compile(rf"(dead|live|s?dl|ll|sidl|super ?dead|sw|tt|ht|tinh tai|hoat tai|gravity|grav|ramp){_TAIL}")
_OTHER_KIND = re.compile(
    rf"(modal|mode|wind|gio|rsa?|spec|spectrum|response spectrum|pho|static|push|pushover|comb|combo|to hop){_TAIL}"
    r"|(rsa?|spectrum|response spectrum|pho (phan ung|thiet ke|dan hoi)|pushover|static|tinh luc|modal)\b.*"
)


@dataclass(frozen=True)
class LoadCase:
    """`name` is without its `step`, "max" or "min". Cases of one record share `record`; `number` is the 3 of GM3X."""

    name: str
    step: str
    direction: str | None
    record: str
    number: int | None


@lru_cache(maxsize=4096)
def load_case(written: str) -> LoadCase:
    step = _STEP.search(written)
    name = written[: step.start()] if step else written
    rest = strip_diacritics(_EXTENSION.sub("", name))
    direction = None
    if found := next(filter(None, (pattern.search(rest) for pattern in _DIRECTIONS)), None):
        direction = _AXES.get(found[1].upper(), found[1][-1].upper())
        rest = f"{rest[: found.start()]} {rest[found.end() :]}"
    numbered = _NUMBERED.search(fold(rest))
    number = int(numbered[1]) if numbered else None
    record = f"#{number}" if numbered else _SIGN.sub("", fold(rest)) or name
    return LoadCase(name, step[1].lower() if step else "", direction, record, number)


def direction_named(written: str) -> str:
    """X for "x", "U1" or "Phương X"; any other word as it is, in capitals."""
    return load_case(written.strip()).direction or written.strip().upper()


def is_summary(name: str) -> bool:
    return bool(_SUMMARY.fullmatch(fold(name)) or _STATISTIC.fullmatch(fold(name)))


def is_time_history(name: str, case_type: str | None) -> bool:
    """By the program's Case Type, else by the name. Gravity may be applied as a slow time history, and is none."""
    if _GRAVITY.fullmatch(fold(name)):
        return False
    if case_type:
        return bool(re.search(r"hist|lich su|thoi gian|^(nl|l)?tha?$|^fna$", fold(case_type)))
    return not _OTHER_KIND.fullmatch(fold(name))


def names_no_record(name: str) -> bool:
    """Such as EQX or DDX, which is the usual name of a static or spectrum case, or one that speaks of a limit."""
    words = fold(name)
    return bool(_ANY_ANALYSIS.fullmatch(words) or _NO_RECORD_WORD.search(words)) and load_case(name).number is None


def with_twins_directed(cases: Iterable[LoadCase]) -> dict[LoadCase, LoadCase]:
    """Names that differ only in an X for a Y, such as DDX1 and DDY1, are one record in two directions."""
    found = {case: case for case in cases}
    undirected = {case.name.casefold() for case in found if not case.direction}
    for case in found:
        name = case.name.casefold()
        for letter in re.finditer("[xyz]", "" if case.direction else name):
            before, after = name[: letter.start()], name[letter.end() :]
            if all(before + axis + after in undirected for axis in "xy"):
                found[case] = replace(case, direction=letter[0].upper(), record=load_case(f"{before} {after}").record)
    return found


def components_of_one(names: Collection[str]) -> list[str]:
    """Two or three names that look like one recording's: by its RSN, or but for a component or a leading word."""

    def groups(key: Callable[[str], str]) -> list[list[str]]:
        grouped: defaultdict[str, list[str]] = defaultdict(list)
        for name in names:
            grouped[key(fold(_EXTENSION.sub("", name)))].append(name)
        # More than three are a numbered series.
        return [group for stem, group in grouped.items() if stem and 1 < len(group) <= 3]

    by_rsn = groups(lambda name: "".join(re.findall(r"rsn ?(\d+)", name)))
    by_component = groups(lambda name: _COMPONENT.sub("", name).replace(" ", ""))
    by_tail = groups(lambda name: name.partition(" ")[2])
    heads = {fold(name).partition(" ")[0] for group in by_tail for name in group}
    return next(iter([*by_rsn, *by_component, *(by_tail if len(by_tail) > 1 and len(heads) <= 3 else ())]), [])


def parallel_series(names: Collection[str]) -> list[str]:
    """Two names, such as SLE1 and MCE1, that have the same number in different series; else none."""
    series: defaultdict[str, dict[int, str]] = defaultdict(dict)
    for name in names:
        if parts := re.fullmatch(r"(.*?)(\d{1,9})(\D*)", fold(_EXTENSION.sub("", name))):
            series[f"{parts[1].strip()}#{parts[3].strip()}"][int(parts[2])] = name
    firsts: dict[int, str] = {}
    for members in series.values():
        for number, name in members.items() if len(members) > 1 else ():
            if firsts.setdefault(number, name) != name:
                return [firsts[number], name]
    return []


def name_and_variant(names: Collection[str]) -> list[str]:
    """Two names, such as Kobe and Kobe_MCE, of which one is the other with more before or after it; else none."""
    written = {fold(_EXTENSION.sub("", name)): name for name in names}
    for words, name in written.items():
        for cut in range(1, len(words)):
            joint = words[cut - 1 : cut + 1]
            for part in () if joint.isdigit() else (words[:cut], words[cut:]):
                if part in written and (len(part) > _CHANCE_LETTERS or not joint.isalpha()):
                    return [written[part], name]
    return []


def repeated_endings(names: Collection[str]) -> list[str]:
    """The endings, such as NS and EW, with which the same few names come again; none if each name stands alone."""
    endings: defaultdict[str, set[str]] = defaultdict(set)
    for name in names:
        if parts := re.fullmatch(r"(.+?)(?:[\s_(-]+([^\s_()-]+)\)?|(?<=\d)([^\W\d_]\w?))", _EXTENSION.sub("", name)):
            endings[fold(parts[1])].add((parts[2] or parts[3]).upper())
    repeated = [found for found in endings.values() if len(found) > 1]
    distinct = set().union(*repeated)
    return sorted(distinct) if len(repeated) > 1 and len(distinct) <= 3 else []
