"""An office's own Word document as the frame of a report: where the report goes, and the fields to fill in."""

import io
import re
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import docx
from docx.document import Document
from docx.opc.exceptions import OpcError
from docx.oxml.ns import qn
from docx.parts.hdrftr import FooterPart, HeaderPart
from docx.section import Section

from catalog.formats.common.limits import require_file_size
from engine.errors import InputError

_FIELD = re.compile(r"\{\{\s*(\w+)\s*\}\}")
_TYPES = "[Content_Types].xml"


@dataclass(frozen=True)
class Place:
    """The element that the report goes before, the section it is in, and whether a cover needs a new page after it."""

    before: Any
    section: Section
    follows_cover: bool


def open_template(content: bytes) -> Document:
    """A .docx, or a .dotx, which differs only in the type that it declares."""
    retyped = io.BytesIO()
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as given, zipfile.ZipFile(retyped, "w") as copy:
            require_file_size(sum(entry.file_size for entry in given.infolist()))
            for name in given.namelist():
                part = given.read(name)
                copy.writestr(name, part.replace(b".template.main", b".document.main") if name == _TYPES else part)
        document = docx.Document(retyped)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, OpcError, KeyError, ValueError, SyntaxError, RuntimeError) as error:
        raise InputError(
            "{--template} is not a Word document that can be read. In Word, save it as .docx or .dotx, with no macros "
            "and no password.",
            "{--template} không phải là văn bản Word đọc được. Trong Word, hãy lưu thành .docx hoặc .dotx, không có "
            "macro và không đặt mật khẩu.",
        ) from error
    document.element.body.get_or_add_sectPr()
    return document


def place_for_report(document: Document) -> Place:
    """In place of the paragraph {{report}}, else after the document's own content."""
    body: Any = document.element.body
    for paragraph in body.xpath("w:p"):
        if (found := _FIELD.fullmatch(_words(paragraph).strip())) and found[1].lower() == "report":
            earlier_sections = len(paragraph.xpath("preceding-sibling::w:p/w:pPr/w:sectPr"))
            # It stays, empty, since it may be what ends its section.
            paragraph.clear_content()
            return Place(paragraph, document.sections[earlier_sections], False)
    while body.xpath("w:sectPr/preceding-sibling::*[1][self::w:p][not(.//w:r | .//w:sectPr)]"):
        body.remove(body.sectPr.getprevious())
    last = body.sectPr.getprevious()
    is_open = last is not None and not body.xpath("*[last() - 1]//*[self::w:sectPr or self::w:br[@w:type='page']]")
    return Place(body.sectPr, document.sections[-1], is_open)


def fill_in(document: Document, values: Mapping[str, str]) -> set[str]:
    """Replace each known {{name}} in the text, the headers and the footers. Return the names found in the last two."""
    _fill_part(document.element, values)
    margins = (part for part in document.part.related_parts.values() if isinstance(part, HeaderPart | FooterPart))
    return {name for part in margins for name in _fill_part(part.element, values)}


def _fill_part(part: Any, values: Mapping[str, str]) -> set[str]:
    """Word cuts text into runs anywhere, so a field is looked for in its whole paragraph."""
    filled = set()
    for paragraph in part.iter(qn("w:p")):
        # From the end, so that the places of the earlier ones hold, and no value is taken for a field.
        for found in reversed(list(_FIELD.finditer(_words(paragraph)))):
            if (name := found[1].lower()) in values:
                _replace(_pieces(paragraph), *found.span(), values[name])
                filled.add(name)
    return filled


def _replace(pieces: list[Any], start: int, end: int, value: str) -> None:
    for piece in pieces:
        written = piece.text or ""
        if start < len(written) and end > 0:
            piece.text = written[: max(start, 0)] + value + written[end:]
            piece.set(qn("xml:space"), "preserve")
            value = ""
        start, end = start - len(written), end - len(written)


def _pieces(paragraph: Any) -> list[Any]:
    """Its own, without those of a text box in it."""
    return [piece for piece in paragraph.iter(qn("w:t")) if next(piece.iterancestors(qn("w:p"))) is paragraph]


def _words(paragraph: Any) -> str:
    return "".join(piece.text or "" for piece in _pieces(paragraph))
