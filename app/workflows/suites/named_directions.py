"""The directions that files' names give away. Pooled, a strong direction would carry a weak one."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePosixPath
from typing import cast

from catalog.formats.common.components import file_stem
from engine.motion import Direction
from engine.text import strip_diacritics

Use = tuple[Direction, str]
"""A direction, and a key that the files of one analysis share."""

_Words = tuple[str, ...]
_ENDING = re.compile(r"(.*[\d_. -])([XYZ])", re.IGNORECASE)
_OTHER_PAIRS = (("ns", "ew"), ("h1", "h2"), ("u1", "u2"))
_WORD = re.compile(r"\d+|[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![a-z])")
_MOST = 0.75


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
    for numbered in (True, False):
        spelled = {name: _words(name, numbered) for name in names}
        yield from _same_endings(spelled)
        yield from _one_word_apart(spelled)
    # The same names in two folders: a sign only where all the files pair off like that.
    groups = defaultdict(list)
    for name in names:
        groups[re.sub(r".*/", "", name)].append(name)
    if len(groups) > 1 and all(len(each) == 2 for each in groups.values()):
        yield from ((first, second) for first, second in groups.values())


def _words(name: str, numbered: bool) -> _Words:
    """The words and numbers of a path. Unless `numbered`, without the running number of 01_Kobe_a and 02_Kobe_b."""
    stem = file_stem(name) if numbered else file_stem(name).lstrip("0123456789")
    return tuple(word.casefold() for word in _WORD.findall(strip_diacritics(f"{PurePosixPath(name).parent}/{stem}")))


def _same_endings(spelled: Mapping[str, _Words]) -> Iterator[tuple[str, str]]:
    """Two or more stems that each come with the same two endings, or three with a vertical: Kobe_doc, Kobe_ngang.

    Numbers also count an earthquake's records, so they are a sign only where most of the files end like that.
    """
    shortest = min(map(len, spelled.values()), default=0)
    place = next((-n for n in range(1, shortest + 1) if len({words[-n] for words in spelled.values()}) > 1), None)
    for endings, groups in _families(spelled, place).items() if place else ():
        is_most = len(endings) * len(groups) >= _MOST * len(spelled)
        if len(groups) > 1 and len(endings) in (2, 3) and (is_most or not endings[0].isdigit()):
            yield from ((group[0], group[1]) for group in groups)


def _one_word_apart(spelled: Mapping[str, _Words]) -> Iterator[tuple[str, str]]:
    """All the files pair off by the same two words, at any one place: doc_Kobe, ngang_Kobe."""
    shortest = min(map(len, spelled.values()), default=0)
    for place in range(-shortest, shortest):
        for words, groups in _families(spelled, place).items():
            if len(words) == 2 and len(groups) > 1 and 2 * len(groups) == len(spelled):
                yield from ((first, second) for first, second in groups)


def _families(spelled: Mapping[str, _Words], place: int) -> dict[_Words, list[list[str]]]:
    """The groups of names that differ only by the word at `place`, under the words that each group has there."""
    stems: dict[tuple[_Words, _Words], dict[str, str]] = defaultdict(dict)
    for name, words in spelled.items():
        stems[words[:place], words[place:][1:]][words[place]] = name
    found = defaultdict(list)
    for group in stems.values():
        found[tuple(sorted(group))].append([group[word] for word in sorted(group)])
    return found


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
