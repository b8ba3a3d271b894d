"""The directions that files' names give away. Pooled, a strong direction would carry a weak one."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath
from typing import cast

from engine.motion import Direction

Use = tuple[Direction, str]
"""A direction, and a key that the files of one analysis share."""

_ENDING = re.compile(r"(.*[\d_. -])([XYZ])", re.IGNORECASE)
_OTHER_PAIRS = (("ns", "ew"), ("h1", "h2"), ("u1", "u2"))


def named_use(name: str) -> Use | None:
    """Of one name, such as GM1X.txt, kobe_Y.txt or X/kobe.txt."""
    path = PurePosixPath(name)
    if named := _ENDING.fullmatch(path.stem):
        return cast(Direction, named[2].upper()), named[1].casefold()
    folder = path.parent.name.upper()
    return (cast(Direction, folder), "") if folder in ("X", "Y", "Z") else None


def paired_uses(names: Sequence[str]) -> dict[str, Use] | None:
    """Where every name has a twin that differs by one X for Y, anywhere in it, as EX1 and EY1 do."""
    uses: dict[str, Use] = {}
    for key, twins in _twins(names, ("x", "y", "z")).items():
        if {"x", "y"} <= twins.keys():
            uses |= {name: (cast(Direction, letter.upper()), key) for letter, name in twins.items()}
    return uses if len(uses) == len(names) else None


def likely_pairs(names: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Names that look like the two horizontals of one analysis."""
    for words in (("x", "y"), *_OTHER_PAIRS):
        yield from ((each[words[0]], each[words[1]]) for each in _twins(names, words).values() if len(each) == 2)
    # EQ1_1 and EQ1_2, or the same names in two folders: a sign only where all the files pair off like that.
    for differing in (r"[_-][12](\.\w+)?$", r".*/"):
        groups = defaultdict(list)
        for name in names:
            groups[re.sub(differing, "", name)].append(name)
        if len(groups) > 1 and all(len(each) == 2 for each in groups.values()):
            yield from ((first, second) for first, second in groups.values())


def _twins(names: Sequence[str], words: Sequence[str]) -> dict[str, dict[str, str]]:
    """For each name with one of `words` taken out, the names that fill that gap, by their word."""
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for name in names:
        plain = name.casefold().rpartition(".")[0] or name.casefold()
        for each in re.finditer("|".join(map(_pattern, words)), plain):
            found[f"{plain[: each.start()]}?{plain[each.end() :]}"][each[0]] = name
    return found


def _pattern(word: str) -> str:
    """H1 counts only as a word of its own: TH1 and TH2 are two records."""
    return rf"(?<![a-z]){word}(?!\d)" if word[-1].isdigit() else word
