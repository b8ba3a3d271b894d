"""What Windows lacks: a shell that expands wildcards, and on some PCs the C++ runtime."""

import glob
import os
import re
from collections.abc import Collection, Sequence

_UNLOADED_LIBRARY = re.compile(r"DLL load failed|llvmlite\.dll|msvcp140|vcruntime140", re.IGNORECASE)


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


def missing_runtime_advice(error: BaseException | None) -> str | None:
    """Where the error, or one behind it, is a compiled library that Windows could not load."""
    while error is not None:
        if isinstance(error, ImportError | OSError) and _UNLOADED_LIBRARY.search(str(error)):
            return (
                "A library could not be loaded, most likely because this PC lacks the Microsoft Visual C++ "
                "Redistributable (x64). Install it from https://aka.ms/vs/17/release/vc_redist.x64.exe and try again. "
                f"({str(error).splitlines()[0]})"
            )
        error = error.__cause__ or error.__context__
    return None
