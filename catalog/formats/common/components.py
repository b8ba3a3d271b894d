"""Which component a label or a file name stands for."""

import re
from collections.abc import Sequence
from dataclasses import replace

from catalog.model.channel import Channel
from engine.motion import Role
from engine.text import fold, strip_diacritics

_VERTICAL = r"UP|DWN|DOWN|DN|U-?D[12]?|VRT|VER|VERT|VERTICAL|(?:PHUONG[ _-])?(?:THANG[ _-])?DUNG|[BEHCS][NGLH]Z|V|Z|U"
_HORIZONTAL = (
    r"(?:N-?S|E-?W|S-?N|W-?E)[12]?|NORTH|SOUTH|EAST|WEST|BAC[ _-]?NAM|DONG[ _-]?TAY|LONG|TRANS?|LN|TR|FN|FP|H[12]"
    r"|[BEHCS][NGLH][ENXY123]|[NS]\d\d[EW]|[LT]1|[NSEWLTXY]"
)
_WORD = rf"(?:{_VERTICAL}|{_HORIZONTAL})"
_EXTENSION = re.compile(
    r"(?i)(\.(at2|txt|csv|tsv|dat|asc|acc|xlsx|sac|m?seed|miniseed|smc|v[12][ac]?|evt|raw|prn|th|sgs|inp))+$"
)
_NAME_PATTERNS = tuple(
    re.compile(pattern)
    for pattern in (
        rf"(?i)(?<=.)(?:[\s_.(-]+(?:phuong|comp|dir))?[\s_.(-]+({_WORD})\)?$",
        r"(?<=[A-Z\d])(UP|DWN|VRT|UD|NS|EW)$|(?<=[a-z])(UP|UD|NS|EW|[XYZ])$|(?<=\d)([XYZ])$",
        r"(?i)[_.]([BEHCS][NGL][ENZ123])(?=[_.])",
        r"(?i)[\s_.-]+(UP|DWN|UD|NS|EW|H[12]|VERT|VERTICAL)(?=[\s_.-])",
        rf"(?i)^({_WORD})$",
    )
)
_AZIMUTH = re.compile(r"(?<=[^\d])(?<!\D0\.)[\s_.-]*([0-2]\d\d|3[0-5]\d|360|(?<=[\s_-])(?:0|00|90))$")
_AXES = {
    "compass": ("N|S|NS[12]?|SN|NORTH|SOUTH|BACNAM|[BEHCS][NGLH]N", "E|W|EW[12]?|WE|EAST|WEST|DONGTAY|[BEHCS][NGLH]E"),
    "plan": ("X|[BEHCS][NGLH]X", "Y|[BEHCS][NGLH]Y"),
    "instrument": ("L1?|LN|LONG", "T1?|TR|TRANS?"),
    "fault": ("FN", "FP"),
    "numbered": ("H1|[BEHCS][NGLH]1", "H2|[BEHCS][NGLH]2"),
}


def role_of(label: str) -> Role | None:
    """V for a vertical, H1 or H2 where the label says just that."""
    words = fold(label).upper()
    if re.fullmatch(rf"(?:{_VERTICAL}|U D|V1|[BEH][HNL]Z ?\d\d|UP\w*)(?: .*)?", words):
        return "V"
    return "H1" if words == "H1" else "H2" if words == "H2" else None


def component_in(words: str) -> str:
    """The component that a column heading names, as in "Acc NS" or "az"; else ""."""
    found = re.search(rf"(?i)(?:^|\s|^a|^acc|^accel)({_WORD}|[nseuw] [nsewd])$", words)
    return found[1].upper() if found else ""


def file_stem(name: str) -> str:
    bare = re.split(r"[/\\]", name)[-1]
    return _EXTENSION.sub("", bare) or bare


def split_name(name: str) -> tuple[str, str]:
    """A file's name without its component, and that component: "RSN6_ELC-UP.AT2" gives "RSN6_ELC" and "UP"."""
    stem = file_stem(name)
    plain = "".join(strip_diacritics(letter)[:1] or "_" for letter in stem)
    for pattern in (*_NAME_PATTERNS, _AZIMUTH):
        if found := pattern.search(plain):
            return (stem[: found.start()] + stem[found.end() :]).strip(" _.-"), found[found.lastindex or 0].upper()
    return stem, ""


def axis_of(label: str) -> tuple[str, int] | None:
    """A horizontal's system of axes, and its angle in that system from 0 to 179 degrees."""
    written = fold(label).upper().replace(" ", "")
    if re.fullmatch(r"[0-9]{1,3}", written):
        return "compass", int(written) % 180
    if bearing := re.fullmatch(r"([NS])([0-9]{2})([EW])", written):
        return "compass", int(bearing[2]) * (1 if bearing[1] + bearing[3] in ("NE", "SW") else -1) % 180
    for system, patterns in _AXES.items():
        for angle, pattern in zip((0, 90), patterns, strict=True):
            if re.fullmatch(pattern, written):
                return system, angle
    return None


def with_roles(channels: Sequence[Channel]) -> tuple[Channel, ...]:
    """The channels of one sensor with H1 and H2 given out in order. Left as they are if more than two want one."""
    free: list[Role] = [role for role in ("H1", "H2") if all(channel.role != role for channel in channels)]
    if sum(channel.role is None for channel in channels) > len(free):
        return tuple(channels)
    axes = [axis_of(channel.label) for channel in channels if channel.role is None]
    if len(axes) == 2 and axes[0] and axes[0][0] != "compass" and axes == [(axes[0][0], 90), (axes[0][0], 0)]:
        free.reverse()  # X is H1 even where Y comes first
    return tuple(channel if channel.role else replace(channel, role=free.pop(0)) for channel in channels)
