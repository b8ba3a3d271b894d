"""Whether the analyses of a table are so many records, where no suite tells."""

import re

import numpy as np

from app.workflows.structural.analyses import Analyses, significant_digits
from app.workflows.structural.load_cases import (
    components_of_one,
    name_and_variant,
    names_no_record,
    parallel_series,
    repeated_endings,
)
from app.workflows.structural.response_sheets import some_of
from catalog.formats.common.reading import line_error
from engine.errors import InputError
from engine.structural.statistics import design_rule

_FOOT_ROWS = 3


def require_separate_records(analyses: Analyses, must_filter: bool) -> None:
    """Without a suite, only the names can show that seven analyses are seven records, and not four in two directions.

    The most unfavourable of them all is never too low, so doubt is refused only for a mean, or if `must_filter`.
    """
    names = [analysis.name for analysis in analyses.counted]
    is_mean = design_rule(len(names)) == "mean"
    if (is_mean or must_filter) and (endings := repeated_endings(names)):
        raise InputError(
            "The same names come again with the endings {endings}, which may be directions or variants of one record. "
            "Add a column “Direction”, or name the cases that are separate records with {--cases}, such as *{first}.",
            "Cùng một tên lặp lại với các đuôi {endings}, có thể là các phương hoặc biến thể của một bản ghi. Hãy thêm "
            "cột “Phương”, hoặc nêu các trường hợp là bản ghi riêng bằng {--cases}, ví dụ *{first}.",
            endings=some_of(endings),
            first=endings[0],
        )
    alike = components_of_one(names) or parallel_series(names) or name_and_variant(names)
    if (is_mean or must_filter) and analyses.is_named and alike:
        raise InputError(
            "{names} may be directions or variants of one record. Add a column “Direction”, or name the cases that "
            "are separate records with {--cases}; * takes them all.",
            "{names} có thể là các phương hoặc biến thể của một bản ghi. Hãy thêm cột “Phương”, hoặc nêu các trường "
            "hợp là bản ghi riêng bằng {--cases}; dấu * lấy tất cả.",
            names=some_of(alike),
        )
    if is_mean:
        _require_no_summary_at_the_foot(analyses)
    others = [analysis.name for analysis in analyses.counted if analysis.number is None]
    if len(others) > len(names) - 3:
        others = [name for name in names if names_no_record(name)]
    if is_mean and 0 < len(others) <= len(names) - 3:
        raise InputError(
            "Beside the records stand {names}, which may be no time histories. Name the cases that are with {--cases}.",
            "Bên cạnh các bản ghi còn có {names}, có thể không phải phân tích lịch sử thời gian. Hãy nêu "
            "các trường hợp cần dùng bằng {--cases}.",
            names=some_of(others),
        )


def _require_no_summary_at_the_foot(analyses: Analyses) -> None:
    peaks = analyses.peaks()
    for index in range(len(peaks) - _FOOT_ROWS, len(peaks)):
        if analyses.is_named and re.search(r"\d$", analyses.counted[index].name.rstrip("XYZ")):
            continue  # one of a numbered series, which meets the mean by chance
        above = peaks[:index]
        summaries = [above.mean(axis=0), above.sum(axis=0), *([] if analyses.is_named else [above.max(axis=0)])]
        if np.ptp(above) and any(all(map(_is_rounded, peaks[index], summary)) for summary in summaries):
            raise line_error(
                min(row.line for _, row in analyses.counted[index].peaks.values()),
                "this is the mean, the sum or the largest of the rows above. Remove it; or if it is an analysis, name "
                "the records in a column “Record”, and give {--cases} *.",
                "đây là trung bình, tổng hoặc giá trị lớn nhất của các dòng trên. Hãy xóa dòng này; nếu đó là một phân "
                "tích, hãy ghi tên ở cột “Bản ghi” và dùng {--cases} *.",
            )


def _is_rounded(written: float, exact: float) -> bool:
    """To its own digits, if it has four or more."""
    last_digit = 10.0 ** (np.floor(np.log10(abs(written) or 1)) + 1 - min(max(significant_digits(written), 4), 9))
    return bool(abs(written - exact) <= 0.51 * last_digit)
