"""What a report says, apart from its layout. The Word document and the HTML page are both written from it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from app.report.wording import printable
from engine.text import Language, Text

Words = Text | str
"""A `Text` has its symbols set with subscripts. A plain string, such as a user's name for something, stays as it is."""

_SYMBOL = re.compile(
    r"(?<![\w-])(a(?:gR|vg|g)|T(?:[BCDEF1s]|90)|S(?:e|ve|De|a|g)|γI|Vs30|dg|f[12]|Ia|t5-95|t[bcdp]|R(?:rup|jb|hyp|epi))"
    r"(?!\w)"
)


@dataclass(frozen=True)
class Banner:
    """The verdict, and the reasons for it."""

    passed: bool
    headline: Text
    lines: Sequence[Text]


@dataclass(frozen=True)
class Heading:
    """Numbered in turn, unless it opens the appendix, which starts a page."""

    words: Text
    appendix: bool = False


@dataclass(frozen=True)
class Paragraph:
    words: Text


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Words]


@dataclass(frozen=True)
class Code:
    lines: str


@dataclass(frozen=True)
class Failed:
    """A cell that marks a broken rule."""

    words: Text


@dataclass(frozen=True)
class Column:
    """`width` is relative to those of the table's other columns."""

    heading: Words
    width: float
    align: Literal["left", "center", "right"] = "right"


@dataclass(frozen=True)
class Table:
    """With no caption, it lists facts by name and has no row of headings."""

    caption: Text | None
    columns: Sequence[Column]
    rows: Sequence[Sequence[Words | Failed]]

    @property
    def is_short(self) -> bool:
        """Whether it is kept on one page."""
        return len(self.rows) <= 12

    @property
    def shares(self) -> list[float]:
        return [column.width / sum(each.width for each in self.columns) for column in self.columns]


@dataclass(frozen=True)
class Figure:
    caption: Text
    png: bytes


@dataclass(frozen=True)
class Signatures:
    """The `statement` stays on the page that is signed."""

    statement: Text
    roles: Sequence[Text]
    hint: Text


Block = Banner | Heading | Paragraph | Bullets | Code | Table | Figure | Signatures

_COUNTED: dict[type, Text] = {
    Heading: Text("{}. ", "{}. "),
    Table: Text("Table {}. ", "Bảng {}. "),
    Figure: Text("Figure {}. ", "Hình {}. "),
}


def facts(rows: Sequence[tuple[Text, Words]]) -> Table:
    return Table(None, (Column("", 2, "left"), Column("", 3, "left")), rows)


@dataclass(frozen=True)
class Report:
    language: Language
    title: Text
    subtitle: Text
    footer: Text
    blocks: Sequence[Block]

    def numbered(self) -> Iterator[tuple[str, Block]]:
        """Each block after its label, such as "Table 2. ", which is empty where it has none."""
        counts: Counter[type] = Counter()
        for block in self.blocks:
            unnumbered = (isinstance(block, Heading) and block.appendix) or (
                isinstance(block, Table) and block.caption is None
            )
            if type(block) in _COUNTED and not unnumbered:
                counts[type(block)] += 1
                yield self.plain(_COUNTED[type(block)]).format(counts[type(block)]), block
            else:
                yield "", block

    def plain(self, words: Words) -> str:
        return printable(words if isinstance(words, str) else words.in_language(self.language))

    def runs(self, words: Words) -> list[tuple[str, bool]]:
        """The words in pieces, each with whether it is a subscript."""
        if isinstance(words, str):
            return [(self.plain(words), False)]
        # A number stays on one line with its symbol and its unit.
        written = re.sub(r"(?<=\d) (?=%|(?:g|s|km|Hz)\b)|(?<=[=:]) (?=[-+]?\d)| (?==)", "\u00a0", self.plain(words))
        pieces = _SYMBOL.sub(lambda symbol: f"{symbol[0][0]}\n{symbol[0][1:]}\n", written).split("\n")
        return [(piece, index % 2 == 1) for index, piece in enumerate(pieces) if piece]
