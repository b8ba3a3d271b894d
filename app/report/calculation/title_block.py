"""The title block, as a table and as the fields of an office's template."""

import datetime

from app.report.document.content import Column, Marked, Table, Words
from app.values.suites.title_block import TitleBlock
from engine.text import Text

LABELS = {
    "project": Text("Project", "Dự án"),
    "building": Text("Building", "Công trình"),
    "suite": Text("Suite", "Bộ giản đồ"),
    "date": Text("Date", "Ngày"),
    "prepared_by": Text("Prepared by", "Người lập"),
    "checked_by": Text("Checked by", "Người kiểm tra"),
}


def title_fields(block: TitleBlock) -> dict[str, Words]:
    day = block.date or datetime.date.today()
    given: dict[str, Words] = {name: getattr(block, name) for name in LABELS}
    return given | {"date": Text(f"{day:%Y-%m-%d}", f"{day:%d/%m/%Y}")}


def title_table(fields: dict[str, Words]) -> Table:
    cells = [cell for name, label in LABELS.items() for cell in (Marked(label, "label"), fields[name])]
    return Table(None, (Column("", 1, "left"), Column("", 2.2, "left")) * 2, [cells[:4], cells[4:8], cells[8:]])
