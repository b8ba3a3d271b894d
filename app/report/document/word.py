"""A report as a Word document."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple
from xml.sax.saxutils import escape, quoteattr

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Emu, Length, Mm

from app.report.document.content import (
    Banner,
    Block,
    Bullets,
    Code,
    Figure,
    Heading,
    Marked,
    Paragraph,
    Report,
    Signatures,
    Table,
    Words,
)
from app.report.document.word_styles import TEXT_WIDTH, TONES, add_styles, has_numbering, new_document
from app.report.document.word_template import fill_in, open_template, place_for_report

_SIDES = ("top", "left", "bottom", "right", "insideH", "insideV")
_FILLS = {"label": "E4EBF4"} | {tone: paper for tone, (_, paper) in TONES.items()}
_KEEP, _NEW_PAGE = "<w:keepNext/>", "<w:pageBreakBefore/>"
_UNNUMBERED = '<w:numPr><w:numId w:val="0"/></w:numPr>'
_HANGING = '<w:ind w:left="360" w:hanging="220"/>'


class _Cell(NamedTuple):
    paragraphs: str
    fill: str = "auto"
    place: str = "center"


def word_document(report: Report, template: bytes | None = None) -> bytes:
    """`template` is an office's .docx or .dotx, whose page, styles, headers, footers and text are kept."""
    writer = _Writer(report, template)
    title = writer.paragraph("Title", report.title, layout=_NEW_PAGE * writer.place.follows_cover)
    writer.add(title, writer.paragraph("Subtitle", report.subtitle))
    for label, block in report.numbered():
        writer.write(label, block)
    return writer.finished()


class _Writer:
    """Text and tables are written as XML: cell by cell through python-docx, a large suite takes many seconds."""

    def __init__(self, report: Report, template: bytes | None) -> None:
        self.report = report
        self.document = new_document(report.language) if template is None else open_template(template)
        self.place = place_for_report(self.document)
        self.filled_in_margins = fill_in(self.document, {k: report.plain(v) for k, v in report.fields.items()})
        page = self.place.section
        margins = (page.left_margin or 0) + (page.right_margin or 0) + (page.gutter or 0)
        self.width = Emu(page.page_width - margins) if page.page_width and margins else TEXT_WIDTH
        self.styles = add_styles(self.document, template is not None, self.width)

    def write(self, label: str, block: Block) -> None:
        match block:
            case Banner():
                self._banner(block)
            case Heading():
                # The text refers to sections by the numbers given here, so a template's own would mislead.
                layout = _NEW_PAGE * block.appendix + _UNNUMBERED * has_numbering(self.styles["heading 1"])
                self.add(self.paragraph("Heading 1", label, block.words, layout=layout))
            case Paragraph():
                layout = _KEEP * block.introduces
                self.add(self.paragraph("Normal", " " * bool(block.lead), block.words, layout=layout, lead=block.lead))
            case Bullets():
                dash, layout = ("", "") if has_numbering(self.styles["list bullet"]) else ("– ", _HANGING)
                self.add(*(self.paragraph("List Bullet", dash, item, layout=layout) for item in block.items))
            case Code():
                self.add(*(self.paragraph("Command", line) for line in block.lines.split("\n")))
            case Table():
                self._table(label, block)
            case Figure():
                self._figure(label, block)
            case Signatures():
                self._signatures(block)

    def paragraph(
        self, style: str, *parts: Words, layout: str = "", ending: str = "", lead: Words | None = None
    ) -> str:
        runs = [_run(piece, lowered, True) for piece, lowered in self.report.runs(lead or "") if piece]
        runs += [_run(piece, lowered) for part in parts for piece, lowered in self.report.runs(part) if piece]
        look = f"<w:pStyle w:val={quoteattr(self.styles[style.lower()].styleId)}/>{layout}"
        return f"<w:p><w:pPr>{look}</w:pPr>{''.join(runs)}{ending}</w:p>"

    def add(self, *markup: str) -> None:
        for element in _parsed("".join(markup)):
            self.place.before.addprevious(element)

    def finished(self) -> bytes:
        page = self.place.section
        footers = [page.footer, *[page.first_page_footer] * bool(page.different_first_page_header_footer)]
        footers += [page.even_page_footer] * self.document.settings.odd_and_even_pages_header_footer
        for footer in footers if "verdict" not in self.filled_in_margins else ():
            self._add_verdict(footer._element)
        properties = self.document.core_properties
        properties.title, properties.author, properties.comments = self.report.plain(self.report.title), "giatoc", ""
        properties.created = properties.modified = datetime.now(UTC)
        saved = io.BytesIO()
        self.document.save(saved)
        return saved.getvalue()

    def _add_verdict(self, footer: Any) -> None:
        """Under whatever the footer holds, with the page's number unless it has one."""
        has_number = footer.xpath(".//w:instrText[contains(., 'PAGE')] | .//w:fldSimple[contains(@w:instr, 'PAGE')]")
        number = "" if has_number else "<w:r><w:tab/></w:r>" + _field("PAGE") + _run(" / ") + _field("NUMPAGES")
        stops = self.styles["footer"].xpath("w:pPr/w:tabs/w:tab/@w:pos")
        cleared = "".join(f'<w:tab w:val="clear" w:pos={quoteattr(stop)}/>' for stop in stops)
        tabs = f'<w:tabs>{cleared}<w:tab w:val="right" w:pos="{self.width.twips}"/></w:tabs>'
        if not footer.xpath(".//w:r"):
            footer.clear()
        footer.extend(_parsed(self.paragraph("Footer", self.report.footer, layout=tabs, ending=number)))

    def _banner(self, banner: Banner) -> None:
        ink, paper = TONES[banner.tone]
        lines = [self.paragraph(f"Verdict {banner.tone.title()}", banner.headline)]
        lines += [self.paragraph("Verdict Line", line) for line in banner.lines]
        row = _row([self.width.twips], [_Cell("".join(lines), paper)], layout="")
        self.add(_table([self.width.twips], [row], f'w:sz="12" w:color="{ink}"', 160), self.paragraph("Table Gap"))

    def _table(self, label: str, table: Table) -> None:
        rows, widths = [], _widths(self.width, table.shares)
        if table.caption:
            self.add(self.paragraph("Caption", label, table.caption, layout=_KEEP))
            headings = (self.paragraph("Cell heading", column.heading, layout=_KEEP) for column in table.columns)
            rows.append(_row(widths, [_Cell(heading, _FILLS["label"]) for heading in headings], "<w:tblHeader/>"))
        for number, row in enumerate(table.rows, 1):
            layout = _KEEP if table.is_short and number < len(table.rows) else ""
            cells = [
                _Cell(self.paragraph(f"Cell {value.tone}", value.words, layout=layout), _FILLS[value.tone])
                if isinstance(value, Marked)
                else _Cell(self.paragraph(f"Cell {column.align}", value, layout=layout))
                for value, column in zip(row, table.columns, strict=True)
            ]
            rows.append(_row(widths, cells))
        self.add(_table(widths, rows, 'w:sz="4" w:color="999999"'), self.paragraph("Table Gap"))

    def _figure(self, label: str, figure: Figure) -> None:
        self.add(self.paragraph("Figure"))
        picture = self.document.part.new_pic_inline(io.BytesIO(figure.png), min(self.width, Mm(180)))
        picture.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
        picture.docPr.set("descr", self.report.plain(figure.caption))
        self.place.before.getprevious().add_r().add_drawing(picture)
        self.add(self.paragraph("Figure Caption", label, figure.caption))

    def _signatures(self, block: Signatures) -> None:
        if block.subject:
            self.add(self.paragraph("Normal", layout=_KEEP, lead=block.subject))
        self.add(self.paragraph("Normal", block.statement, layout=_KEEP + "<w:keepLines/>"))
        hint = self.paragraph("Signature Hint", block.hint)
        cells = [
            _Cell(self.paragraph("Signature", role) + hint + self.paragraph("Signature Name", name), place="top")
            for role, name in block.signers
        ]
        widths = _widths(self.width, [1 / len(cells)] * len(cells))
        self.add(_table(widths, [_row(widths, cells)], None), self.paragraph("Table Gap"))


def _widths(whole: Length, shares: Sequence[float]) -> list[int]:
    """In twentieths of a point, as are all lengths in the markup."""
    return [round(share * whole.twips) for share in shares]


def _parsed(markup: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w')}>{markup}</w:body>"))


def _run(piece: str, lowered: bool = False, bold: bool = False) -> str:
    """The only place where words enter the markup."""
    look = "<w:b/>" * bold + '<w:vertAlign w:val="subscript"/>' * lowered
    look = look and f"<w:rPr>{look}</w:rPr>"
    return f'<w:r>{look}<w:t xml:space="preserve">{escape(piece)}</w:t></w:r>'


def _field(name: str) -> str:
    return f'<w:fldSimple w:instr="{name}">{_run("1")}</w:fldSimple>'


def _row(widths: Sequence[int], cells: Sequence[_Cell], layout: str = "<w:cantSplit/>") -> str:
    written = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>'
        f'<w:shd w:val="clear" w:color="auto" w:fill="{cell.fill}"/><w:vAlign w:val="{cell.place}"/></w:tcPr>'
        f"{cell.paragraphs}</w:tc>"
        for width, cell in zip(widths, cells, strict=True)
    )
    return f"<w:tr><w:trPr>{layout}</w:trPr>{written}</w:tr>"


def _table(widths: Sequence[int], rows: Sequence[str], border: str | None, padding: int = 60) -> str:
    borders = "".join(f'<w:{side} w:val="single" {border}/>' for side in _SIDES) if border else ""
    margins = "".join(f'<w:{side} w:w="{padding}" w:type="dxa"/>' for side in ("left", "right"))
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblBorders>{borders}</w:tblBorders>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )
