"""Wildcards on Windows, where no shell expands them."""

import glob
import os
from collections.abc import Collection, Sequence


def expanded(arguments: Sequence[str], taking_one_value: Collection[str]) -> list[str]:
    """Only * and ? are wild, as in Windows itself: gm[1].AT2 is a name. An option's one value is never a pattern."""
    words: list[str] = []
    for before, word in zip(["", *arguments], arguments, strict=False):
        path = os.path.expanduser(word) if word.startswith(("~/", "~\\")) else word  # noqa: PTH111
        is_pattern = before not in taking_one_value and not word.startswith("-") and bool({"*", "?"} & set(word))
        # glob, as pathlib takes no absolute pattern. Sorted, as the nth of --x and of --y act together.
        found = glob.glob(path.replace("[", "[[]"), recursive=True) if is_pattern else []  # noqa: PTH207
        words += sorted(found, key=str.casefold) or [path]
    return words
