"""A report as a Word document."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from app.report.document.content import (
    Banner,
    Block,
    Bullets,
    Code,
    Failed,
    Figure,
    Heading,
    Paragraph,
    Report,
    Signatures,
    Table,
    Words,
)
from app.report.document.word_styles import TEXT_WIDTH, new_document

_SIDES = ("top", "left", "bottom", "right", "insideH", "insideV")
_HEADING_FILL, _FAILED_FILL, _PASSED_FILL = "E4EBF4", "FDECEA", "EAF5EC"


class _Cell(NamedTuple):
    paragraphs: str
    fill: str = "auto"


def word_document(report: Report) -> bytes:
    writer = _Writer(report)
    writer.add(writer.paragraph("Title", report.title), writer.paragraph("Subtitle", report.subtitle))
    for label, block in report.numbered():
        writer.write(label, block)
    return writer.finished()


class _Writer:
    """Text and tables are written as XML: cell by cell through python-docx, a large suite takes many seconds."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.document, self.style_ids = new_document(report.language)
        self.end: Any = self.document.element.body.sectPr

    def write(self, label: str, block: Block) -> None:
        match block:
            case Banner():
                self._banner(block)
            case Heading():
                layout = "<w:pageBreakBefore/>" if block.appendix else ""
                self.add(self.paragraph("Heading 1", label, block.words, layout=layout))
            case Paragraph():
                self.add(self.paragraph("Normal", block.words))
            case Bullets():
                self.add(*(self.paragraph("List Bullet", item) for item in block.items))
            case Code():
                self.add(*(self.paragraph("Command", line) for line in block.lines.split("\n")))
            case Table():
                self._table(label, block)
            case Figure():
                self._figure(label, block)
            case Signatures():
                self.add(self.paragraph("Normal", block.statement, layout="<w:keepNext/>"))
                hint = self.paragraph("Signature Hint", block.hint)
                cells = [_Cell(self.paragraph("Signature", role) + hint) for role in block.roles]
                shares = [1 / len(cells)] * len(cells)
                self.add(_table(shares, [_row(shares, cells)], None), self.paragraph("Table Gap"))

    def paragraph(self, style: str, *parts: Words, layout: str = "", ending: str = "") -> str:
        runs = "".join(_run(piece, lowered) for part in parts for piece, lowered in self.report.runs(part) if piece)
        return f'<w:p><w:pPr><w:pStyle w:val="{self.style_ids[style]}"/>{layout}</w:pPr>{runs}{ending}</w:p>'

    def add(self, *markup: str) -> None:
        for element in _parsed("".join(markup)):
            self.end.addprevious(element)

    def finished(self) -> bytes:
        page = "<w:r><w:tab/></w:r>" + _field("PAGE") + _run(" / ") + _field("NUMPAGES")
        empty: Any = self.document.sections[0].footer.paragraphs[0]._element
        empty.getparent().replace(empty, _parsed(self.paragraph("Footer", self.report.footer, ending=page))[0])
        properties = self.document.core_properties
        properties.title, properties.author, properties.comments = self.report.plain(self.report.title), "giatoc", ""
        properties.created = properties.modified = datetime.now(UTC)
        saved = io.BytesIO()
        self.document.save(saved)
        return saved.getvalue()

    def _banner(self, banner: Banner) -> None:
        lines = [self.paragraph("Verdict Passed" if banner.passed else "Verdict Failed", banner.headline)]
        lines += [self.paragraph("Normal", line) for line in banner.lines]
        cell = _Cell("".join(lines), _PASSED_FILL if banner.passed else _FAILED_FILL)
        border = f'w:sz="12" w:color="{"1E6B34" if banner.passed else "C00000"}"'
        self.add(_table([1.0], [_row([1.0], [cell], layout="")], border, padding=160), self.paragraph("Normal"))

    def _table(self, label: str, table: Table) -> None:
        rows, shares, keep = [], table.shares, "<w:keepNext/>"
        if table.caption:
            self.add(self.paragraph("Caption", label, table.caption))
            headings = (self.paragraph("Cell heading", column.heading, layout=keep) for column in table.columns)
            rows.append(_row(shares, [_Cell(heading, _HEADING_FILL) for heading in headings], "<w:tblHeader/>"))
        for number, row in enumerate(table.rows, 1):
            layout = keep if table.is_short and number < len(table.rows) else ""
            cells = [
                _Cell(self.paragraph("Cell failed", value.words, layout=layout), _FAILED_FILL)
                if isinstance(value, Failed)
                else _Cell(self.paragraph(f"Cell {column.align}", value, layout=layout))
                for value, column in zip(row, table.columns, strict=True)
            ]
            rows.append(_row(shares, cells))
        self.add(_table(shares, rows, 'w:sz="4" w:color="999999"'), self.paragraph("Table Gap"))

    def _figure(self, label: str, figure: Figure) -> None:
        self.add(self.paragraph("Figure"))
        picture = self.document.part.new_pic_inline(io.BytesIO(figure.png), TEXT_WIDTH)
        picture.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
        picture.docPr.set("descr", self.report.plain(figure.caption))
        self.end.getprevious().add_r().add_drawing(picture)
        self.add(self.paragraph("Figure Caption", label, figure.caption))


def _parsed(markup: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w')}>{markup}</w:body>"))


def _run(piece: str, lowered: bool = False) -> str:
    """The only place where words enter the markup."""
    look = '<w:rPr><w:vertAlign w:val="subscript"/></w:rPr>' if lowered else ""
    return f'<w:r>{look}<w:t xml:space="preserve">{escape(piece)}</w:t></w:r>'


def _field(name: str) -> str:
    return f'<w:fldSimple w:instr="{name}">{_run("1")}</w:fldSimple>'


def _row(shares: Sequence[float], cells: Sequence[_Cell], layout: str = "<w:cantSplit/>") -> str:
    written = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{round(share * TEXT_WIDTH.twips)}" w:type="dxa"/>'
        f'<w:shd w:val="clear" w:color="auto" w:fill="{cell.fill}"/><w:vAlign w:val="center"/></w:tcPr>'
        f"{cell.paragraphs}</w:tc>"
        for share, cell in zip(shares, cells, strict=True)
    )
    return f"<w:tr><w:trPr>{layout}</w:trPr>{written}</w:tr>"


def _table(shares: Sequence[float], rows: Sequence[str], border: str | None, padding: int = 60) -> str:
    """Lengths are in twentieths of a point."""
    borders = "".join(f'<w:{side} w:val="single" {border}/>' for side in _SIDES) if border else ""
    margins = "".join(f'<w:{side} w:w="{padding}" w:type="dxa"/>' for side in ("left", "right"))
    grid = "".join(f'<w:gridCol w:w="{round(share * TEXT_WIDTH.twips)}"/>' for share in shares)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{TEXT_WIDTH.twips}" w:type="dxa"/><w:tblBorders>{borders}</w:tblBorders>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )
