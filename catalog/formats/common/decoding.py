"""Bytes to text, however Windows, Excel or an old recorder saved them."""

import codecs
import re
import unicodedata
from contextlib import suppress

from engine.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL_BYTES = bytes([*range(9), *range(14, 26), *range(27, 32)])
# Western text read as cp1258 shows tone marks on consonants, or an ă that no Vietnamese syllable has.
_NOT_VIETNAMESE = re.compile("(?i)[^aăâeêioôơuưy][\u0300\u0301\u0303\u0309\u0323]|ă[aeiou]")
_INVISIBLE = str.maketrans({"\ufeff": None, "\u200b": None, "\xa0": " ", "\u202f": " ", "\u2212": "-"})
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．－（）", "0123456789.-()")


def is_binary(content: bytes) -> bool:
    if _wide_encoding(content):
        return False
    head = content[:2048].rstrip(b"\0")
    return len(head) - len(head.translate(None, _CONTROL_BYTES)) > max(2, len(head) // 50)


def decode(content: bytes, code_page: str = "cp1258") -> str:
    """Composed (NFC) text whose lines end in a line feed. `code_page` serves a file that is not Unicode."""
    written = _decoded(content, code_page)
    if not written.isascii():
        written = unicodedata.normalize("NFC", written).translate(_INVISIBLE | _FULL_WIDTH)
    if "\r" in written:
        if "\r\r\n" in written[:4096]:
            written = written.replace("\r\r\n", "\n")
        written = written.replace("\r\n", "\n").replace("\r", "\n")
    return written.rstrip("\0\x1a")  # padding, and the end-of-file mark of DOS


def header_lines(content: bytes, code_page: str) -> list[str]:
    """The top of a file whose agency writes names in a code page of its own."""
    top = content if _wide_encoding(content) else content[: content.find(b"\n", 20_000) + 1 or None]
    return decode(top, code_page).split("\n", 500)[:500]


def _decoded(content: bytes, code_page: str) -> str:
    if encoding := _wide_encoding(content):
        try:
            return content.decode(encoding)
        except UnicodeDecodeError:
            raise InputError(
                "The file's Unicode text is damaged or cut short.", "Văn bản Unicode trong tệp bị hỏng hoặc bị cắt cụt."
            ) from None
    content = content.removeprefix(codecs.BOM_UTF8)
    written = content.decode("utf-8", errors="replace")
    # Text in a code page is seldom valid UTF-8 by chance, so a stray byte among many good letters is damage.
    if written.isascii() or 4 * written.count("\ufffd") <= len(written) - len(written.encode("ascii", "ignore")):
        return written
    with suppress(UnicodeDecodeError):
        written = content.decode(code_page)
        if code_page != "cp1258" or not _NOT_VIETNAMESE.search(written):
            return written
    return content.decode("cp1252", errors="replace")


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.3 * len(head) and min(even, odd) <= 0.02 * len(head):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
