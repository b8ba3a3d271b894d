"""What heads a report: whose work it is, and for which building."""

import datetime
from dataclasses import dataclass


@dataclass(frozen=True)
class TitleBlock:
    """The report's title block. What is left empty stays blank, to be filled in by hand; `date` is today unless given.

    For example, `TitleBlock(project="Khu đô thị Thanh Xuân", building="Tháp A", suite="Phương án 1")`.
    """

    project: str = ""
    building: str = ""
    suite: str = ""
    date: datetime.date | None = None
    prepared_by: str = ""
    checked_by: str = ""
