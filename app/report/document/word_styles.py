"""The page and the styles of the Word report. All formatting is in styles, so that an office can apply its own."""

from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH as Align
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from engine.text import Language

TEXT_WIDTH = Mm(165)
_NAVY, _GREEN, _RED = "17365D", "1E6B34", "C00000"
_CELL: dict[str, Any] = {"size": 9.5, "before": 1.5, "after": 1.5}

_STYLES: dict[str, dict[str, Any]] = {
    "Normal": {"size": 11.5, "before": 4, "after": 4},
    "Title": {"size": 18, "bold": True, "colour": _NAVY, "align": Align.CENTER},
    "Subtitle": {"size": 13, "colour": _NAVY, "align": Align.CENTER, "after": 12},
    "Heading 1": {"size": 13, "bold": True, "colour": _NAVY, "before": 14, "after": 5},
    "Caption": {"size": 10, "italic": True, "before": 6, "after": 3},
    "Figure Caption": {"size": 10, "italic": True, "align": Align.CENTER, "after": 6},
    "Figure": {"size": 10, "align": Align.CENTER, "before": 4},
    "List Bullet": {"size": 11.5, "after": 3},
    "Footer": {"size": 9},
    "Command": {"size": 9, "font": "Consolas", "before": 2, "after": 6},
    "Verdict Passed": {"size": 15, "bold": True, "colour": _GREEN, "align": Align.CENTER, "before": 6, "after": 2},
    "Verdict Failed": {"size": 15, "bold": True, "colour": _RED, "align": Align.CENTER, "before": 6, "after": 2},
    "Cell left": _CELL,
    "Cell center": _CELL | {"align": Align.CENTER},
    "Cell right": _CELL | {"align": Align.RIGHT},
    "Cell heading": _CELL | {"align": Align.CENTER, "bold": True},
    "Cell failed": _CELL | {"align": Align.CENTER, "bold": True, "colour": _RED},
    "Signature": {"size": 11.5, "bold": True, "align": Align.CENTER, "before": 18},
    "Signature Hint": {"size": 9.5, "italic": True, "align": Align.CENTER, "after": 54},
    "Table Gap": {"size": 4},
}


def new_document(language: Language) -> tuple[Document, dict[str, str]]:
    """An empty A4 document, and its styles' ids by name."""
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin, page.right_margin, page.top_margin, page.bottom_margin = Mm(25), Mm(20), Mm(20), Mm(20)
    page.footer_distance = Mm(10)
    for spelling in document.styles.element.xpath("w:docDefaults//w:lang"):
        spelling.set(qn("w:val"), "vi-VN" if language == "vi" else "en-GB")
    # The library's template asks for Word 2010, which opens in Compatibility Mode.
    for setting in document.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")
    styles = {style.name: style for style in document.styles}
    for name, look in _STYLES.items():
        if name not in styles:
            styles[name] = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
            styles[name].base_style = styles["Normal"]
        _dress(styles[name], **look)
    styles["Title"].font.all_caps = True
    styles["Figure"].paragraph_format.keep_with_next = styles["Caption"].paragraph_format.keep_with_next = True
    styles["Footer"].paragraph_format.tab_stops.clear_all()
    styles["Footer"].paragraph_format.tab_stops.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT)
    return document, {name: style.style_id for name, style in styles.items()}


def _dress(
    style: Any,
    size: float,
    *,
    font: str = "Times New Roman",
    bold: bool = False,
    italic: bool = False,
    colour: str = "000000",
    align: Align = Align.LEFT,
    before: float = 0,
    after: float = 0,
) -> None:
    # The template's theme fonts, colours and rules would win over these.
    for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"):
        inherited.getparent().remove(inherited)
    style.font.name, style.font.size, style.font.bold, style.font.italic = font, Pt(size), bold, italic
    style.font.color.rgb = RGBColor.from_string(colour)
    # Word takes some Vietnamese letters from the fonts for these scripts.
    for script in ("eastAsia", "cs"):
        style.element.rPr.rFonts.set(qn(f"w:{script}"), font)
    layout = style.paragraph_format
    layout.alignment, layout.space_before, layout.space_after, layout.line_spacing = align, Pt(before), Pt(after), 1.0
