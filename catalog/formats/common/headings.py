"""Column headings and the units written in them."""

import re

from engine.text import fold, strip_diacritics

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]{0,40})[)\]}]")
_LENGTH = r"(?:km|cm|mm|um|nm|m|in|ft)"
_SUFFIX = re.compile(
    rf"(?i)(?:[\s_,/-]+in)?[\s_,/-]+({_LENGTH}(?:[/_ ]?s(?:ec)?(?:\^?[2²]|/s(?:ec)?)?)?|kn[/_]m[23²³]"
    r"|[tg][/_]c?m[3³]|%\s?g|g|mg|gal|s|sec|hz|kn|mn|kpa|mpa|t|kg|deg|%)$"
)
_WORDS = {
    "sec": "s", "secs": "s", "second": "s", "seconds": "s", "giay": "s", "msec": "ms", "gals": "gal", "g's": "g",
    "gs": "g", "grav": "g", "met": "m", "metre": "m", "metres": "m", "meter": "m", "meters": "m", "tan": "t",
    "seg": "s", "cms": "cm", "inch": "in", "inches": "in",
}  # fmt: skip


def normal_unit(written: str) -> str:
    """One spelling for a unit: "CM/SEC/SEC", "cm/s²" and "cm_s2" all give "cm/s2". Gal is cm/s2."""
    unit = strip_diacritics(written.replace("µ", "u").replace("μ", "u")).lower().strip().rstrip(".")
    unit = re.sub(r"[a-z']+", lambda word: _WORDS.get(word[0], word[0]), re.sub(r"\^|\*\*", "", unit))
    unit = re.sub(rf"^({_LENGTH})[ .*·]?s-(\d)$", r"\1/s\2", unit).replace("/s1", "/s")
    unit = re.sub(rf"^({_LENGTH})[_ ]?s2$", r"\1/s2", re.sub(rf"^({_LENGTH})[_ ]s$", r"\1/s", unit))
    unit = re.sub(r"/s/s$|/ss$", "/s2", unit.replace(" ", "").replace("_", "/"))
    return "cm/s2" if unit == "gal" else unit


def split_unit(heading: str) -> tuple[str, str | None]:
    """A heading's folded name and its unit. What stands in brackets counts as a unit even if it is no known one."""
    heading = heading.strip()[:200]
    if brackets := list(_BRACKETS.finditer(heading)):
        known = [found for found in brackets if _SUFFIX.fullmatch(" " + normal_unit(found[1]))]
        if not known and (suffix := _SUFFIX.search(heading)):
            return fold(heading[: suffix.start()]), normal_unit(suffix[1])
        chosen = (known or brackets)[-1]
        return fold(f"{heading[: chosen.start()]} {heading[chosen.end() :]}"), normal_unit(chosen[1]) or None
    if (suffix := _SUFFIX.search(heading)) and (name := fold(heading[: suffix.start()])):
        return name, normal_unit(suffix[1])
    return fold(heading), None


def bare_unit(cell: str) -> str | None:
    """The unit, where a cell holds nothing else: "(m/s2)" or "g" in a row of units under the headings."""
    unit = normal_unit(cell.strip()[:40].strip("()[]"))
    return unit if unit == "ms" or _SUFFIX.fullmatch(" " + unit) else None


def split_on_spaces(line: str) -> list[str]:
    """The cells of a line without separators. A heading keeps its words and its bracketed unit together."""
    line = line.strip().lstrip("#%!").strip()
    if not re.search(r"[^\W\deEdD]", line):
        return line.split()
    if len(wide := re.split(r"\s{2,}(?![\s(\[])|\t", line)) > 1:
        return wide
    if line.endswith((")", "]")) and len(bracketed := re.split(r"(?<=[)\]])\s+(?![(\[])", line)) > 1:
        return bracketed
    return re.split(r"\s+(?![(\[])", line)
