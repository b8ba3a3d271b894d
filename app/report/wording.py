"""Words that the reports, the plots and the export notes share."""

import re
import unicodedata

from app.values.suite import Suite
from engine.text import Text, text

# XML cannot hold most of these, and the marks that reverse the writing direction would garble their neighbours.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(written: str) -> str:
    """One line that any document can hold, with its diacritics composed."""
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub(" ", written))


def verdict_line(suite: Suite) -> Text:
    standard = suite.basis.hazard.standard
    if suite.compliant:
        return text("COMPLIANT with {standard}", "ĐẠT yêu cầu của {standard}", standard=standard)
    return text("NOT COMPLIANT with {standard}", "KHÔNG ĐẠT yêu cầu của {standard}", standard=standard)
