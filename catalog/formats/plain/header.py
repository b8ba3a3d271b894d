"""What the titles and column headings of a plain record say, in English or Vietnamese."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from catalog.formats.common.components import component_in
from catalog.formats.common.headers import NUMBER, find, number_after
from catalog.formats.common.headings import bare_unit, normal_unit, split_on_spaces, split_unit
from catalog.formats.common.reading import not_an_accelerogram
from catalog.formats.common.samples import DISPLACEMENT, SPECTRUM, STATED_UNITS, VELOCITY
from catalog.formats.plain.steps import distinct, steps_in
from engine.text import strip_diacritics

Quantity = Literal["time", "index", "acceleration", "velocity", "displacement", "spectrum", "other"]

_WORDS: dict[Quantity, str] = {
    "spectrum": r"\b(periods?|freq|frequency|chu k[yi]|tan so|p?s[avde]|spectr\w+|fourier)\b|^pho\b",
    "time": r"^(t|tg|times?|thoi gian|thoi diem|secs?|seconds|tiempo|temps)\b",
    "index": r"^(n|no|i|stt|tt|index|step|samples?|point|so thu tu|unnamed 0)$",
    "velocity": r"\b(vel\w*|van toc)\b",
    "displacement": r"\b(dis|disp\w*|chuyen vi|dich chuyen)\b|^d$",
    "acceleration": r"\b(acc\w*|gia ?toc|a[gxyz]?)\b",
}
_LINKING_WORDS = {"in", "at", "of", "the", "and", "for", "from", "with", "by", "tại", "của", "và", "trong", "theo"}
_LIST_OF_COLUMNS = re.compile(r"(?i)\W*(?:components|channels|columns|cac cot|thanh phan) *[:=] *(\S.*?)[\s;,]*$")
_UNIT = r"[a-z%]{1,4}(?:/[a-z]{1,3}(?:/[a-z]{1,3}|(?:\^|\*\*)?2)?|/10)?"
_ROW_OF_VALUES = re.compile(r"[^\d;,]+,[, ]*(?!0,)\.?\d[-\d.,ehmsz\s]*")  # "dt,0.01,0.005" has no decimal commas
_NOT_ABOUT_THE_SAMPLES = re.compile(r"peak|\bmax|\bpg[avd]\b|dinh|lon nhat|factor|he so|shear|vs30|initial|target")


@dataclass(frozen=True)
class Column:
    heading: str = ""
    quantity: Quantity | None = None
    unit: str | None = None
    component: str = ""


def described_columns(header: list[str], headings: list[list[str]], width: int) -> list[Column] | None:
    """The columns as the last lines of the header name them; a row of units may stand under the names."""
    listed = [found[1] for line in header if (found := _LIST_OF_COLUMNS.match(strip_diacritics(line[:400])))]
    listed = listed if width > 1 else []
    cells = [re.split(r"\s*[,;]\s*", names) if re.search("[,;]", names) else split_on_spaces(names) for names in listed]
    rows = [row for row in headings if not _is_a_sentence(row)] + cells
    rows = [row for row in rows if len(row) == width]
    for index in reversed(range(len(rows))):
        names, units = rows[index], [""] * width
        if index and all(bare_unit(cell) or not cell.strip("-") for cell in names):
            names, units = rows[index - 1], names
        columns = [_column(name, unit) for name, unit in zip(names, units, strict=True)]
        told = [column for column in columns if column.quantity or column.component]
        if told and not any(re.search(r"[=:]\s*[\d.]", name) and "damp" not in name.lower() for name in names):
            return columns
    return None


def _is_a_sentence(cells: list[str]) -> bool:
    return len(cells) > 1 and any(cell.lower() in _LINKING_WORDS for cell in cells)


def _column(heading: str, unit_below: str) -> Column:
    name, unit = split_unit(heading)
    if heading.strip().lower() in STATED_UNITS or ("/" in heading and bare_unit(heading)):
        name, unit = "", bare_unit(heading)
    component = component_in(name)
    if unit and not bare_unit(unit) and component_in(unit):  # as in "Acceleration (NS)"
        component, unit = component_in(unit), None
    unit = unit or bare_unit(unit_below)
    quantity = next((quantity for quantity, words in _WORDS.items() if re.search(words, name)), None)
    if unit in STATED_UNITS and quantity in (None, "time", "index"):  # "T (g)" is the transverse, "N (g)" the north
        quantity = "acceleration"
    elif unit and quantity in (None, "acceleration"):
        if re.fullmatch(r"([cm]?m|in|ft)(/s)?", unit):
            quantity = "velocity" if unit.endswith("/s") else "displacement"
        elif quantity is None and bare_unit(unit):
            quantity = "time" if unit in ("s", "ms") else "spectrum" if unit == "hz" else "other"
    return Column(heading, quantity, unit, component)


@dataclass(frozen=True)
class Titles:
    """The lines above the numbers, in lower case, without diacritics and with decimal points."""

    lines: tuple[str, ...]

    @classmethod
    def of(cls, header: list[str]) -> "Titles":
        plain = (strip_diacritics(line[:400]).lower() for line in header)
        plain = (re.sub(r"(?<=m)\.(?=/)", "", line) for line in plain)  # "cm./sec"
        plain = (line.replace(",", " ") if _ROW_OF_VALUES.fullmatch(line) else line for line in plain)
        return cls(tuple(re.sub(r'[\s;,"]+', " ", re.sub(r"(?<=\d),(?=\d)", ".", line)) for line in plain))

    def _about_the_samples(self) -> str:
        return "\n".join(line for line in self.lines if not _NOT_ABOUT_THE_SAMPLES.search(line))

    def require_acceleration(self) -> None:
        said = self._about_the_samples()
        spectrum = r"(response|elastic|design|fourier) spectr|^\W*(spectrum|pho (phan ung|gia toc|thiet ke))"
        if re.search(spectrum, said) and not re.search(r"match|compatible|time (series|history)|gian do", said):
            raise not_an_accelerogram(SPECTRUM)
        if not re.search(r"\bacc|gia toc", said):
            if re.search(r"\bvelocit|van toc", said):
                raise not_an_accelerogram(VELOCITY)
            if re.search(r"\bdisplacement|chuyen vi", said):
                raise not_an_accelerogram(DISPLACEMENT)

    def unit(self) -> str | None:
        """The one unit that they give the samples. The unit of a peak value or of a factor is not that."""
        ending = r"(?![\w/^*])"
        declared = (
            rf"\b(?:units?|unidades|don vi)\b(?: (?:of|are|is|in|la|accel\w*|gia toc|do))*[ :=(\[]*({_UNIT}){ending}"
        )
        beside = rf"\b(?:acc\w*|gia toc|values|data)(?: [a-z]+){{0,6}}?(?: ?[(\[]| in | theo )({_UNIT}){ending}"
        found = re.findall(declared, "\n".join(self.lines)) or re.findall(beside, self._about_the_samples())
        units = {unit for unit in map(normal_unit, found) if unit in STATED_UNITS or re.fullmatch(r"[cm]?m/s", unit)}
        units = (units & STATED_UNITS.keys()) or units
        return units.pop() if len(units) == 1 else None

    def unit_of_peak(self, peak: float) -> str | None:
        """The unit in which they state this very peak, which is then that of the samples too."""
        name = r"\b(?:(?:peak|max\w*\.?)(?: ground)? acc\w*\.?|pga)"
        for line in self.lines:
            before = re.search(rf"{name} ?[(\[]({_UNIT})[)\]][ :=]*({NUMBER})", line)
            after = re.search(rf"{name}[ :=]*({NUMBER}) ?[(\[]?({_UNIT})(?![\w/^*])", line)
            unit, stated = before.groups() if before else after.groups()[::-1] if after else ("", "0")
            if normal_unit(unit) in STATED_UNITS and math.isclose(abs(float(stated)), peak, rel_tol=0.002):
                return normal_unit(unit)
        return None

    def steps(self) -> list[float]:
        """The different steps that they state."""
        return distinct(step for line in self.lines for step in steps_in(line))

    def scale_factor(self) -> float | None:
        """A factor other than 1 that they do not call applied."""
        said = "\n".join(line for line in self.lines if not re.search(r"applied|scaled|da nhan", line))
        factor = number_after(r"(?:\bscal\w+ factor|\bmultipl\w+(?: by)?|\bhe so (?:t[iy] le|nhan))[ :=]*", said)
        return None if factor == 1 else factor

    def count(self) -> int | None:
        names = r"\bnpts|\b(?:number|no\.?) of (?:data points|data|points|samples|values)|\bso (?:diem|mau)"
        names += r"|\bno\. (?:values|points)|\btotal de muestras"
        said = "\n".join(self.lines)
        count = find(rf"(?:{names})[ :=]*(\d{{1,12}})(?![.\d])", said) or find(
            r"(?:^\W*|\bs )(\d{1,12}) (?:points|samples)\b(?! ?(?:per|/|a |in |on ))", said
        )
        return int(count) if count else None
