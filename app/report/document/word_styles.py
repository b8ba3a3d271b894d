"""The page and the styles of the Word report. All formatting is in styles, so that an office can apply its own."""

from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Length, Mm

from engine.text import Language

TEXT_WIDTH = Mm(165)
TONES = {"passed": ("1E6B34", "EAF5EC"), "cautioned": ("8A5200", "FFF4DC"), "failed": ("C00000", "FDECEA")}
"""The colours of the letters and of the paper."""

_NAVY, _FONT = "17365D", "Times New Roman"
_VERDICT: dict[str, Any] = {"size": 15, "bold": True, "align": "center", "before": 6, "after": 2}
_CELL: dict[str, Any] = {"size": 9.5, "before": 1.5, "after": 1.5}

# Word stores the names of some of its own styles in lower case.
_BUILT_IN = ("Normal", "Title", "Subtitle", "heading 1", "caption", "List Bullet", "footer")
_STYLES: dict[str, dict[str, Any]] = {
    "Normal": {"size": 11.5, "before": 4, "after": 4},
    "Title": {"size": 18, "bold": True, "colour": _NAVY, "align": "center", "capitals": True},
    "Subtitle": {"size": 13, "colour": _NAVY, "align": "center", "after": 12},
    "heading 1": {"size": 13, "bold": True, "colour": _NAVY, "before": 14, "after": 5, "keep": True},
    "caption": {"size": 10, "italic": True, "before": 6, "after": 3, "keep": True},
    "Figure Caption": {"size": 10, "italic": True, "align": "center", "after": 6},
    "Figure": {"size": 10, "align": "center", "before": 4, "keep": True},
    "List Bullet": {"size": 11.5, "after": 3},
    "footer": {"size": 9},
    "Command": {"size": 9, "font": "Consolas", "before": 2, "after": 6},
    **{f"Verdict {tone.title()}": _VERDICT | {"colour": ink} for tone, (ink, _) in TONES.items()},
    "Verdict Line": {"size": 11, "before": 3, "after": 3},
    "Cell left": _CELL,
    "Cell center": _CELL | {"align": "center"},
    "Cell right": _CELL | {"align": "right"},
    "Cell heading": _CELL | {"align": "center", "bold": True},
    "Cell failed": _CELL | {"align": "center", "bold": True, "colour": TONES["failed"][0]},
    "Cell cautioned": _CELL | {"align": "center", "bold": True, "colour": TONES["cautioned"][0]},
    "Cell label": _CELL | {"bold": True},
    "Signature": {"size": 11.5, "bold": True, "align": "center", "before": 18},
    "Signature Hint": {"size": 9.5, "italic": True, "align": "center", "after": 54},
    "Signature Name": {"size": 11.5, "bold": True, "align": "center"},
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
    # A copy of the styles for Word 2010, which takes as long to save as the report does.
    for name, relation in list(document.part.rels.items()):
        if relation.reltype.endswith("stylesWithEffects"):
            del document.part.rels[name]
    return document


def add_styles(document: Document, is_template: bool, width: Length) -> dict[str, Any]:
    """The report's styles as XML, by their names in lower case.

    A template keeps those that it has, and lends its font to the others, but for tables: their columns are laid out
    for a narrow font, which shrinks with the `width` of the text, so that no number breaks across two lines.
    """
    sheet: Any = document.styles.element
    styles = {(style.name_val or "").lower(): style for style in sheet.style_lst}
    taken = {style.styleId for style in sheet.style_lst}
    for name, look in _STYLES.items():
        if (key := name.lower()) in styles and is_template:
            continue
        if key not in styles:
            identifier = name.title().replace(" ", "")
            style = sheet.add_style_of_type(name, WD_STYLE_TYPE.PARAGRAPH, name in _BUILT_IN)
            style.styleId = identifier + "Giatoc" * (identifier in taken)
            style.basedOn_val = styles["normal"].styleId if "normal" in styles else None
            styles[key] = style
        if name.startswith("Cell"):
            look = look | {"font": _FONT, "size": look["size"] * min(max(width / TEXT_WIDTH, 0.75), 1)}
        _dress(styles[key], None if is_template else _FONT, look)
    return styles


def has_numbering(style: Any) -> bool:
    """Whether Word puts a number or a bullet before its paragraphs."""
    return bool(style.xpath("w:pPr/w:numPr/w:numId[@w:val != '0']"))


def _dress(style: Any, usual_font: str | None, look: dict[str, Any]) -> None:
    """In place of what it had, but for its bullet. Set one by one through python-docx, this is slow."""
    bullets = style.xpath("w:pPr/w:numPr/w:numId/@w:val")
    before, after = (round(20 * look.get(side, 0)) for side in ("before", "after"))
    layout = (
        "<w:keepNext/>" * look.get("keep", False)
        + "".join(f'<w:numPr><w:numId w:val="{each}"/></w:numPr>' for each in bullets)
        + f'<w:spacing w:before="{before}" w:after="{after}" w:line="240" w:lineRule="auto"/>'
        + '<w:ind w:firstLine="0"/>' * (not bullets)
        + f'<w:jc w:val="{look.get("align", "left")}"/>'
        + '<w:outlineLvl w:val="0"/>' * (style.name_val == "heading 1")
    )
    # Word takes some Vietnamese letters from the fonts for the last two scripts.
    font = look.get("font", usual_font)
    faces = " ".join(f'w:{script}="{font}"' for script in ("ascii", "hAnsi", "eastAsia", "cs"))
    letters = (
        f"<w:rFonts {faces}/>" * bool(font)
        + "".join(f"<w:{tag}/>" for key, tag in (("bold", "b"), ("italic", "i"), ("capitals", "caps")) if key in look)
        + f'<w:color w:val="{look.get("colour", "000000")}"/><w:sz w:val="{int(2 * look["size"] + 0.1)}"/>'
    )
    for earlier in style.xpath("w:pPr | w:rPr"):
        style.remove(earlier)
    style.extend(parse_xml(f"<w:style {nsdecls('w')}><w:pPr>{layout}</w:pPr><w:rPr>{letters}</w:rPr></w:style>"))
