"""The numbers of a plain text file, apart from the lines of text around them."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from catalog.formats.common.blocks import parse_cells, split_values
from catalog.formats.common.headers import number_in
from catalog.formats.common.headings import split_on_spaces
from catalog.formats.common.limits import MAX_SAMPLES, require_sample_count
from catalog.formats.common.numerals import ambiguous_mark, decimal_marks, is_number, parse_number
from catalog.formats.common.reading import line_error, quoted
from catalog.formats.common.timing import looks_like_times
from catalog.formats.plain.regular import regular_numbers
from engine.errors import InputError
from engine.motion import Floats
from engine.text import Text, text

_HEADER_LINES = 500
_SAMPLED_LINES = 2000  # these tell the separator
_FEWEST_REGULAR_LINES = 30
_TOP_ROWS = 12
_NO_VALUE = re.compile(r"(?i)[+-]?(nan|inf|infinity|null|n/?a)|#[A-Z/\d]+[!?]?")
_COMMENT = ("#", "%", "!", "//")
_TO_SPACES = str.maketrans(';"|', "   ")


@dataclass
class NumberTable:
    """Rows of `widths` cells that stand on `lines`. `headings` are the header's last lines, split.

    `cells` are all the values in turn, or rows of text with decimal points, whose faults are named when they are
    asked for. `top` are the first rows as they are written.
    """

    header: list[str]
    headings: list[list[str]]
    cells: Floats | list[list[str]]
    widths: NDArray[np.intp]
    lines: list[int]
    top: list[str]

    def values(self, start: int = 0, stop: int | None = None) -> Floats:
        """The values of these rows in turn."""
        if not isinstance(self.cells, list):
            return self.cells[self.widths[:start].sum() : self.widths[:stop].sum()]
        values = parse_cells(self.cells[start:stop], self.lines[start:stop])
        if (start, stop) == (0, None):
            self.cells = values
        return values

    def drop_top(self, rows: int) -> None:
        self.cells = self.cells[rows if isinstance(self.cells, list) else self.widths[:rows].sum() :]
        self.widths, self.lines, self.top = self.widths[rows:], self.lines[rows:], self.top[rows:]


def find_table(written: str, warnings: list[Text]) -> NumberTable | None:
    """None where the text has no rows of numbers."""
    lines = written.split("\n", _HEADER_LINES + _SAMPLED_LINES)
    start = next((index for index in range(min(len(lines), _HEADER_LINES)) if _starts_data(lines, index)), None)
    if start is None:
        return None
    _require_size(written, lines, start)
    header = [line for line in lines[:start] if line.strip(' \t;,"|-=_*')]
    body = written[sum(map(len, lines[:start])) + start :]
    return _regular_table(header, body, lines, start) or _table_by_lines(header, written.split("\n"), start, warnings)


def _regular_table(header: list[str], body: str, lines: list[str], start: int) -> NumberTable | None:
    """The same table as `_table_by_lines` gives, where the body is long and holds nothing but numbers."""
    sampled = _SAMPLED_LINES if any(mark in body for mark in ",;|\t") else 3 * _FEWEST_REGULAR_LINES
    sample = [line for line in lines[start:-1][:sampled] if line.strip(' \t;,"|')]
    if len(sample) < _FEWEST_REGULAR_LINES or (separator := _likely_separator(sample, header)) is None:
        return None
    if (found := regular_numbers(body, separator)) is None:
        return None
    values, widths = found
    filled = np.flatnonzero(widths)
    headings = [_cells(line, separator, True) for line in header[-3:]]
    if separator != " ":
        _require_no_data_in_header(_cells(lines[start - 1], separator, False) if start else [], widths[0], start)
        _drop_spare_headings(headings, widths[0] - 1, widths[0])
    numbers = (filled + start + 1).tolist()
    return NumberTable(header, headings, values, widths[filled].astype(np.intp), numbers, sample[:_TOP_ROWS])


def _likely_separator(sample: list[str], header: list[str]) -> str | None:
    try:
        return _separator(sample, range(len(sample)), header[-1] if header else "")
    except InputError:  # it is raised again with the right line
        return None


def _table_by_lines(header: list[str], lines: list[str], start: int, warnings: list[Text]) -> NumberTable | None:
    numbered = [
        (number, line)
        for number, line in enumerate(lines[start:], start + 1)
        if line.strip(' \t;,"|') and not (line.lstrip().startswith(_COMMENT) and not _NO_VALUE.match(line.lstrip()))
    ]
    footer = None
    while (
        len(numbered) > 2
        and re.match(r'[\s"*=/&_`-]*([^\W\d]{2}|$)', numbered[-1][1])
        and not _is_data(numbered[-1][1])
    ):
        footer = numbered.pop()[0]
    if not numbered:
        return None
    if footer:
        warnings.append(
            text("The text from line {line} on was left out.", "Đã bỏ qua phần chữ từ dòng {line}.", line=footer)
        )
    numbers, body = [number for number, _ in numbered], [line for _, line in numbered]
    separator = _separator(body, numbers, header[-1] if header else "")
    headings = [_cells(line, separator, True) for line in header[-3:]]
    rows = [_cells(line, separator, False) for line in body]
    if separator != " ":
        _require_no_data_in_header(_cells(lines[start - 1], separator, False) if start else [], len(rows[0]), start)
        _drop_side_columns(headings, rows, warnings)
    if any("," in cell for row in rows for cell in row):
        _to_decimal_points(rows, numbers)
    return NumberTable(header, headings, rows, np.array(list(map(len, rows))), numbers, body[:_TOP_ROWS])


def _require_size(written: str, lines: list[str], start: int) -> None:
    """Refuse from counts of characters alone what would take long to parse and be refused anyway."""
    if len(written) < 2 * MAX_SAMPLES:
        return
    letters = np.frombuffer(written.encode(), np.uint8)
    ends = letters == ord("\n")
    require_sample_count(int(np.count_nonzero(ends[1:] > ends[:-1])) - 2 * _HEADER_LINES)
    leading = [number_in(line[:60].replace(",", ".")) or 0.0 for line in lines[start + 1 : start + 50] if line.strip()]
    in_columns = len(leading) > 8 and (start > 0 or looks_like_times(np.array(leading)))
    digits = letters - ord("0") < 10
    # A number has at most one decimal point, and three runs of digits.
    count = max(written.count("."), int(np.count_nonzero(digits[1:] > digits[:-1])) // 3)
    require_sample_count((count - 20 * _HEADER_LINES) / (4 if in_columns else 1))


def _is_data(line: str) -> bool:
    tokens = split_values(re.sub(r"(?<!\d),|,(?!\d)", " ", line[:400].translate(_TO_SPACES)))
    numeric = [bool(re.fullmatch(r"[-+.,]*\d[-+.,\deEdD]*", token) or _NO_VALUE.fullmatch(token)) for token in tokens]
    if not tokens or not numeric[0] or re.fullmatch(r"\d+([-.])\d+\1\d+", tokens[0]):
        return False
    # A title may start with a year or a count. Otherwise text beside numbers is a note or a fault, judged later.
    beside = bool(re.search(r"[;\t,]", line.strip())) and len(tokens) > 1 and numeric[1]
    return all(numeric) or (
        not re.fullmatch(r"[1-9]\d+", tokens[0])
        and (beside or tokens[0][0] in "0-+." or 2 * sum(numeric) > len(tokens))
    )


def _starts_data(lines: list[str], index: int) -> bool:
    if not _is_data(lines[index]):
        return False
    following = next((line for line in lines[index + 1 : index + 5] if line.strip()), "")
    return not re.fullmatch(r"[1-9]\d+", lines[index].strip(' \t;,"')) or _is_data(following)


def _separator(body: list[str], lines: Sequence[int], heading: str) -> str:
    sample = "\n".join(line.strip(" ") for line in body[:_SAMPLED_LINES])
    for separator in ";|\t":
        if sample.count(separator) >= min(len(body), _SAMPLED_LINES) / 2:
            # Tabs and spaces mixed are white space, and so are tabs that only align.
            spaced = separator == "\t" and re.search(r"\d +[-+.\d]", sample)
            return " " if spaced else separator
    if "," not in sample:
        return " "
    if re.search(r'"|,[ \n]|,$|\..*,|,.*\.', sample):
        return ","
    if re.search(r"\d\s+[-+\d]", sample.replace("\n", "|")):
        return " "
    rows = [line.strip().split(",") for line in body[:_SAMPLED_LINES]]
    if all(len(row) <= 2 for row in rows):
        rising = all(a[0].isdecimal() and b[0].isdecimal() and float(b[0]) > float(a[0]) for a, b in pairwise(rows))
        return "," if rising and (len(rows) > 3 or "," in heading) else " "
    for row, line in zip(rows, lines, strict=False):
        if any(re.fullmatch(r"0\d+|-0", cell) for cell in row):
            raise line_error(
                line,
                "commas part both the columns and the decimals. Save the file with semicolons or decimal points.",
                "dấu phẩy vừa ngăn cột vừa ngăn phần thập phân. Hãy lưu tệp với dấu chấm phẩy hoặc dấu chấm thập phân.",
            )
    return ","


def _cells(line: str, separator: str, heading: bool) -> list[str]:
    if separator == " " and heading and re.fullmatch(r"(?i)\W*(acc\w*|gia t[oố]c) (g|gal|[cm]?m/\S+)\W*", line):
        return [line.strip(' "#')]  # one column, with its unit after a space
    if separator == " ":
        return split_on_spaces(line.replace('"', " ")) if heading else split_values(line.replace('"', " "))
    if heading and separator not in line:
        return split_on_spaces(line) if separator == "\t" else [line.strip(' "')]
    cells = line.split(separator)
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    cells = [cell.strip().lstrip("'") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _require_no_data_in_header(cells: list[str], width: int, line: int) -> None:
    """A first row with a mistyped time must not pass for a title."""
    like_a_row = len(cells) == width > 1 and all(map(is_number, cells[1:]))
    if like_a_row and re.search(r"[.,]\d|(?:^|\s)\d+$", cells[0]) and not is_number(cells[0]):
        raise line_error(line, "{value} is not a number.", "{value} không phải là số.", value=quoted(cells[0]))


def _drop_side_columns(headings: list[list[str]], rows: list[list[str]], warnings: list[Text]) -> None:
    """Leave out empty columns, and the notes that people keep beside a record in a spreadsheet."""
    filled = Counter(index for row in rows for index, cell in enumerate(row) if cell)
    kept = [
        index
        for index, count in sorted(filled.items())
        if count > min(20, len(rows) // 10)
        and any(re.search(r"\d", cell) or _NO_VALUE.match(cell) for row in rows for cell in row[index : index + 1])
    ]
    if not kept:
        return
    _drop_spare_headings(headings, max(kept), len(kept))
    if kept == list(range(max(filled) + 1)):
        return
    if len(kept) < len(filled):
        warnings.append(
            text("Notes beside the table were left out.", "Đã bỏ qua các ghi chú nằm bên cạnh bảng số liệu.")
        )
    rows[:] = [[row[index] for index in kept if index < len(row)] for row in rows]
    headings[:] = [[row[index] for index in kept if index < len(row)] or row for row in headings]


def _drop_spare_headings(headings: list[list[str]], last_column: int, columns: int) -> None:
    """Those over columns that were left empty."""
    if headings and columns > 1:
        del headings[-1][last_column + 1 :]


def _to_decimal_points(rows: list[list[str]], lines: list[int]) -> None:
    marks = decimal_marks(cell for row in rows for cell in row)
    for row, line in zip(rows, lines, strict=True):
        for index, cell in enumerate(row):
            if len(marks) != 1 and ambiguous_mark(cell):
                raise line_error(
                    line,
                    "{value} is ambiguous: the file does not show whether its mark sets off decimals or thousands.",
                    "{value} không rõ nghĩa: tệp không cho biết dấu này ngăn phần thập phân hay hàng nghìn.",
                    value=quoted(cell),
                )
            if is_number(cell) and (value := parse_number(cell, marks or ".")) is not None:
                row[index] = repr(value)
