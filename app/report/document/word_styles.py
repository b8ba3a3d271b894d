"""The page and the styles of the Word report. All formatting is in styles, so that an office can apply its own."""

from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH as Align
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from engine.text import Language

TONES = {"passed": ("1E6B34", "EAF5EC"), "cautioned": ("8A5200", "FFF4DC"), "failed": ("C00000", "FDECEA")}
"""The colours of the letters and of the paper."""

_NAVY, _FONT = "17365D", "Times New Roman"
_VERDICT: dict[str, Any] = {"size": 15, "bold": True, "align": Align.CENTER, "before": 6, "after": 2}
_CELL: dict[str, Any] = {"size": 9.5, "before": 1.5, "after": 1.5}

_BUILT_IN = ("Normal", "Title", "Subtitle", "Heading 1", "Caption", "List Bullet", "Footer")
_STYLES: dict[str, dict[str, Any]] = {
    "Normal": {"size": 11.5, "before": 4, "after": 4},
    "Title": {"size": 18, "bold": True, "colour": _NAVY, "align": Align.CENTER, "capitals": True},
    "Subtitle": {"size": 13, "colour": _NAVY, "align": Align.CENTER, "after": 12},
    "Heading 1": {"size": 13, "bold": True, "colour": _NAVY, "before": 14, "after": 5, "keep": True},
    "Caption": {"size": 10, "italic": True, "before": 6, "after": 3, "keep": True},
    "Figure Caption": {"size": 10, "italic": True, "align": Align.CENTER, "after": 6},
    "Figure": {"size": 10, "align": Align.CENTER, "before": 4, "keep": True},
    "List Bullet": {"size": 11.5, "after": 3},
    "Footer": {"size": 9},
    "Command": {"size": 9, "font": "Consolas", "before": 2, "after": 6},
    **{f"Verdict {tone.title()}": _VERDICT | {"colour": ink} for tone, (ink, _) in TONES.items()},
    "Verdict Line": {"size": 11, "before": 3, "after": 3},
    "Cell left": _CELL,
    "Cell center": _CELL | {"align": Align.CENTER},
    "Cell right": _CELL | {"align": Align.RIGHT},
    "Cell heading": _CELL | {"align": Align.CENTER, "bold": True},
    "Cell failed": _CELL | {"align": Align.CENTER, "bold": True, "colour": TONES["failed"][0]},
    "Cell cautioned": _CELL | {"align": Align.CENTER, "bold": True, "colour": TONES["cautioned"][0]},
    "Cell label": _CELL | {"bold": True},
    "Signature": {"size": 11.5, "bold": True, "align": Align.CENTER, "before": 18},
    "Signature Hint": {"size": 9.5, "italic": True, "align": Align.CENTER, "after": 54},
    "Signature Name": {"size": 11.5, "bold": True, "align": Align.CENTER},
    "Table Gap": {"size": 4},
}


def new_document(language: Language) -> Document:
    """An empty A4 document."""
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
    return document


def add_styles(document: Document, is_template: bool) -> dict[str, Any]:
    """The report's styles by name. A template keeps those that it has, and lends its font to the others."""
    styles = {style.name: style for style in document.styles}
    for name, look in _STYLES.items():
        if name not in styles:
            styles[name] = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name in _BUILT_IN)
            styles[name].base_style = None if name == "Normal" else styles["Normal"]
        elif is_template:
            continue
        usual: dict[str, Any] = {"font": None if is_template else _FONT}
        _dress(styles[name], **usual | look)
    return {name: styles[name] for name in _STYLES}


def _dress(
    style: Any,
    size: float,
    *,
    font: str | None,
    bold: bool = False,
    italic: bool = False,
    colour: str = "000000",
    align: Align = Align.LEFT,
    before: float = 0,
    after: float = 0,
    capitals: bool = False,
    keep: bool = False,
) -> None:
    # The template's theme fonts, colours and rules would win over these.
    for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing | w:pPr/w:tabs"):
        inherited.getparent().remove(inherited)
    style.font.name, style.font.size, style.font.bold, style.font.italic = font, Pt(size), bold, italic
    style.font.all_caps = capitals or None
    style.font.color.rgb = RGBColor.from_string(colour)
    # Word takes some Vietnamese letters from the fonts for these scripts.
    for script in ("eastAsia", "cs") if font else ():
        style.element.rPr.rFonts.set(qn(f"w:{script}"), font)
    layout = style.paragraph_format
    layout.alignment, layout.space_before, layout.space_after, layout.line_spacing = align, Pt(before), Pt(after), 1.0
    layout.keep_with_next = keep or None
    if not has_numbering(style):
        layout.first_line_indent = Pt(0)


def has_numbering(style: Any) -> bool:
    """Whether Word puts a number or a bullet before its paragraphs."""
    return bool(style.element.xpath("w:pPr/w:numPr/w:numId[@w:val != '0']"))
