"""The earthquake, the station and the component that the titles of a plain record name.

These are the titles of SeismoSoft's samples, of the older ITACA files and of India's PESMOS.
"""

import re

from catalog.formats.common import headers
from catalog.formats.common.components import axis_of, role_of
from catalog.formats.common.headers import find, number_in
from catalog.formats.common.placement import is_high_up
from catalog.model.metadata import Metadata


class TitleFacts:
    """Lines of a key and a value, with or without a colon."""

    def __init__(self, header: list[str]) -> None:
        self._said = "\n".join(line[:300].strip(' \t;,"#%') for line in header)

    def _after(self, keys: str) -> str | None:
        return find(rf"^(?:{keys})(?: *\(\w+\))?(?:[ \t]*[:=]|[ \t]{{2}}|\t)(.*)", self._said)

    @property
    def is_seismosignal(self) -> bool:
        return bool(find(r"^The (.+) earthquake of ", self._said))

    def component(self) -> str:
        """Empty unless it is one that is known."""
        stated = self._after(r"orientation|direction|components?|comp\.?|phương|thành phần")
        stated = stated or find(r"\b(?:componente?|channel|orientation) *[:=] *([\w-]+)", self._said) or ""
        words = stated.partition("(")[0].strip(' ."')
        return words if len(words.split()) <= 2 and (role_of(words) or axis_of(words)) else ""

    def is_on_structure(self) -> bool:
        return is_high_up(self._after("(?:sensor )?location|vị trí") or "")

    def metadata(self) -> Metadata:
        year = find(r"^The .+ earthquake of .*(\d{4})", self._said)
        code, _, name = (self._after("station code(?: */ *name)?") or "").partition("/")
        corner = find(r"^Frequency range:\s*([\d.]+)", self._said) or self._high_pass()
        called_raw = re.search(r"(?i)\bun-?(corrected|processed)\b|chưa hiệu chỉnh", self._said)
        is_raw = called_raw and not re.search(r"(?i)(?<![\w-])corrected\b", self._said)
        return headers.header_metadata(
            event=find(r"^The (.+) earthquake of ", self._said),
            year=int(year) if year else None,
            event_time=headers.moment_in(self._after("origin time|event date *(?:&|and) *time")),
            event_latitude=_degrees(self._after(r"lat\.")),
            event_longitude=_degrees(self._after(r"long\.")),
            depth_km=number_in(self._after("depth") if self._after(r"lat\.") else None),
            magnitude=number_in(find(r"^(\d\.\d+)$", (self._after("magnitude") or "").strip())),
            station=self._after("recording station") or name,
            station_code=code,
            station_latitude=_degrees(self._after(r"station lat\.")),
            station_longitude=_degrees(self._after(r"station long\.")),
            usable_period_s=None if is_raw else headers.usable_period(number_in(corner)),
            corrected=False if is_raw else None,
        )

    def _high_pass(self) -> str | None:
        """Of the two corners of a band, or of the four of its ramps, the one from which the motion passes whole."""
        corners: list[str] = re.findall(r"\d*\.?\d+", self._after(r"filter cut-?off frequenc\w+") or "")
        return corners[len(corners) // 2 - 1] if len(corners) in (2, 4) else None


def _degrees(written: str | None) -> float | None:
    value = number_in(written)
    return -value if value and re.search(r"[SW]$", written or "") else value
