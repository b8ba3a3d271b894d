"""Telling a design spectrum, or one for another damping, from the elastic 5 % spectrum that a suite must meet."""

import re
from collections.abc import Iterator

import numpy as np

from catalog.formats.common.decoding import decode
from catalog.formats.common.reading import SourceFile
from catalog.formats.common.workbooks import cell_text, is_workbook
from catalog.formats.sheets.grids import possible_grids
from catalog.formats.sheets.sheet import Sheet
from engine.errors import InputError
from engine.site.target import TableSpectrum
from engine.text import Text, strip_diacritics, text

_NUMBER = r"(\d+(?:[.,]\d+)?)"
_GAP = r"[\s:=;,\"()%]*"
_DAMPING_WORD = r"(?:damping(?: ratio| factor)?|damp|ty so can|ti so can|do can|he so can|ξ|ζ|\bxi\b|\bzeta\b)"
_DAMPING = re.compile(
    rf"{_NUMBER}\s*%[\s-]*(?:of critical )?damp|"
    rf"{_DAMPING_WORD}(?: nhot)?(?: of| is| la| bang)?{_GAP}{_NUMBER}(?![\d.,]*\s*s\b)"
)
_BEHAVIOUR = re.compile(rf"(?:behaviou?r factor|he so ung xu|reduction factor|\bq\b){_GAP}{_NUMBER}")
_DESIGN = re.compile(
    r"design (?:response )?spectr|pho (?:phan ung |gia toc )?thiet ke|\bsd ?\(t\)|inelastic|reduced spectr"
)
_ELASTIC = re.compile(r"(?<!in)elastic(?! analysis)|(?<!phan tich )dan hoi")
_TITLED_UNIT = re.compile(r"(?:\bunits?|don vi|\bin)[\s:=,;(\"]+(g|gal|[cm]?m/s\^?2)(?![\w/])")
_LOWEST_AMPLIFICATION = 1.5  # hazard studies give 2 to 3
_PLATEAU_SLACK = 0.96  # a damping of 6 % gives 0.953


def require_stated_elastic(source: SourceFile, sheet: Sheet) -> None:
    """By the titles, the headings, the notes, and any column of damping or of q."""
    dampings, factors = [], []
    lines = list(_worded_lines(source, sheet))
    for line in lines:
        dampings += [_number(found[1] or found[2]) for found in _DAMPING.finditer(line)]
        factors += [_number(found[1]) for found in _BEHAVIOUR.finditer(line)]
    dampings += [_number(each) for each in re.findall(rf"{_NUMBER}\s*%(?! in)", sheet.headings["sa"])]
    for key, heading in sheet.headings.items():
        for pattern, values in ((rf"{_DAMPING_WORD}\W*$", dampings), (r"(q|behaviou?r factor|he so ung xu)$", factors)):
            if re.match(pattern, _plain(heading)):
                values += filter(None, (row.number(key) for row in sheet.rows))
    # A note of q beside an elastic column is common, and then the column's shape decides.
    is_elastic = any(map(_ELASTIC.search, lines)) or re.match(r"se\b", _plain(sheet.headings["sa"]))
    if not is_elastic and (q := next((each for each in factors if each > 1), None)):
        raise _refusal(text("It states a behaviour factor q = {q}.", "Tệp ghi hệ số ứng xử q = {q}.", q=q))
    if not is_elastic and any(map(_DESIGN.search, lines)):
        raise _refusal(Text("It calls itself a design spectrum.", "Tệp ghi đây là phổ thiết kế."))
    if other := [each for each in dampings if each not in (5, 0.05)]:
        percent = other[0] * (100 if other[0] < 0.5 else 1)
        raise _refusal(text("It states a damping of {xi} %.", "Tệp ghi tỷ số cản {xi} %.", xi=percent))


def require_elastic_shape(target: TableSpectrum) -> None:
    """At 5 % the code's plateau is 2.5 times the PGA, or 3 for verticals, and the spectrum falls to its end."""
    periods, sa = np.array(target.periods_s), np.array(target.sa_g)
    pga = max(target.pga_g, sa[0] if periods[0] == 0 else 0)
    amplification, cause = float(sa.max() / pga), None
    plateau = periods[sa >= sa.max() * (1 - 2e-4)]
    is_code_shaped = plateau[-1] >= 1.4 * plateau[0] and plateau[-1] < periods[-1]
    # A table that starts beyond its peak tells nothing of that peak.
    has_peak = is_code_shaped or ((periods > 0) & (periods <= 0.3)).any()
    due = (3.0 if plateau[-1] <= 0.16 else 2.5) * _PLATEAU_SLACK if is_code_shaped else _LOWEST_AMPLIFICATION
    tail = periods[np.flatnonzero(sa != sa[-1]).max(initial=-1) + 1 :]
    if has_peak and amplification < due:
        cause = text(
            "Its peak is only {times:.2f} times its PGA, as in a design spectrum or one for more damping.",
            "Đỉnh phổ chỉ bằng {times:.2f} lần gia tốc đỉnh, giống phổ thiết kế hoặc phổ có tỷ số cản lớn hơn.",
            times=amplification,
        )
    elif tail[0] > 0.5 and tail[-1] >= 1.15 * tail[0] and sa[-1] >= 0.1 * pga:
        cause = text(
            "It is flat from {period} s on, as the lower bound of a design spectrum is.",
            "Phổ nằm ngang từ {period} s trở đi, giống cận dưới của phổ thiết kế.",
            period=float(tail[0]),
        )
    if cause:
        way_out = text(
            " If a site study gives just this at 5 %, add {--target-as-is}.",
            " Nếu nghiên cứu riêng cho đúng phổ này ở 5 %, hãy chọn {--target-as-is}.",
        )
        raise _refusal(cause, way_out)


def titled_unit(source: SourceFile, sheet: Sheet) -> str | None:
    """The unit of acceleration that a title gives, as in “Đơn vị: g”."""
    found = (_TITLED_UNIT.search(line) for line in _worded_lines(source, sheet))
    return next((each[1].replace("^", "") for each in found if each), None)


def is_titled_vertical(source: SourceFile, sheet: Sheet) -> bool:
    """By its titles and its own column's heading, whatever the other columns are."""
    headings = [_plain(written) for written in sheet.headings.values()]
    said = " ".join(line for line in _worded_lines(source, sheet) if not all(each in line for each in headings))
    said += " " + _plain(sheet.headings["sa"])
    return bool(re.search(r"vertical|(thang|phuong|pho) dung\b", said)) and not re.search(r"horizontal|ngang", said)


def has_vertical_shape(target: TableSpectrum) -> bool:
    """The code's vertical plateau: 3 times the PGA, ending at 0.15 s."""
    peak = max(target.sa_g)
    plateau = [period for period, sa in zip(target.periods_s, target.sa_g, strict=True) if sa >= peak * (1 - 2e-4)]
    return len(plateau) > 1 and plateau[-1] <= 0.16 and abs(peak / target.pga_g - 3) < 0.03


def _refusal(cause: Text, way_out: Text | str = "") -> InputError:
    return InputError(
        "{cause} The target must be the elastic spectrum at 5 % damping, with no behaviour factor.{way_out}",
        "{cause} Phổ mục tiêu phải là phổ đàn hồi với tỷ số cản 5 %, không chia cho hệ số ứng xử.{way_out}",
        cause=cause,
        way_out=way_out,
    )


def _worded_lines(source: SourceFile, sheet: Sheet) -> Iterator[str]:
    """The rows with words: of a text file, or of the worksheet that holds the table."""
    lines = (
        [[_plain(line) for line in decode(source.content).splitlines()]]
        if not is_workbook(source.content)
        else [
            [_plain(" ".join(map(cell_text, cells))) for _, cells in grid.rows()]
            for grid in possible_grids(source.content)
        ]
    )
    heading = _plain(sheet.headings["sa"]).split(" ")[0]
    own = next((each for each in lines if any(heading in line for line in each)), lines[0] if lines else [])
    return (line for line in own if re.search(r"[^\W\de]", line))


def _plain(written: str) -> str:
    return strip_diacritics(written).casefold().strip()


def _number(written: str) -> float:
    return float(written.replace(",", "."))
