"""What a report says, apart from its layout. The Word document and the HTML page are both written from it."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import Literal

from app.report.wording import printable
from engine.text import Language, Text

Words = Text | str
"""A `Text` has its symbols set with subscripts. A plain string, such as a user's name for something, stays as it is."""

Tone = Literal["passed", "cautioned", "failed"]

_SYMBOL = re.compile(
    r"(?<![\w-])(a(?:gR|vg|g)|T(?:[BCDEF1s]|90)|S(?:e|ve|De|a|g)|γI|Vs30|dg|f[12]|Ia|t5-95|t[bcdp]|R(?:rup|jb|hyp|epi))"
    r"(?!\w)"
)


@dataclass(frozen=True)
class Banner:
    """The verdict, and the reasons for it. It is green only if it has passed and is not `cautioned`."""

    passed: bool
    headline: Text
    lines: Sequence[Text]
    cautioned: bool = False

    @property
    def tone(self) -> Tone:
        return "failed" if not self.passed else "cautioned" if self.cautioned else "passed"


@dataclass(frozen=True)
class Heading:
    """Numbered in turn, but for the appendix, which starts a page."""

    words: Text
    appendix: bool = False
    numbered: bool = True


@dataclass(frozen=True)
class Paragraph:
    """`lead` goes before it in bold."""

    words: Text
    lead: Text | None = None

    @property
    def introduces(self) -> bool:
        """Whether it stays on one page with what follows."""
        return self.words.en[-1:] in ("", ":")


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Words]


@dataclass(frozen=True)
class Code:
    lines: str


@dataclass(frozen=True)
class Marked:
    """A cell that stands out: a broken rule, a caution, or the name of a fact."""

    words: Text
    tone: Literal["failed", "cautioned", "label"]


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
    rows: Sequence[Sequence[Words | Marked]]

    @property
    def is_short(self) -> bool:
        """Whether it is kept on one page."""
        return len(self.rows) <= 12 and sum(len(str(cell)) for row in self.rows for cell in row) < 1200

    @property
    def shares(self) -> list[float]:
        return [column.width / sum(each.width for each in self.columns) for column in self.columns]


@dataclass(frozen=True)
class Figure:
    caption: Text
    png: bytes


@dataclass(frozen=True)
class Signatures:
    """The `statement` stays on the page that is signed, its `subject` in bold. `names` are of the first `roles`."""

    statement: Text
    roles: Sequence[Text]
    hint: Text
    names: Sequence[str] = ()
    subject: str = ""

    @property
    def signers(self) -> list[tuple[Text, str]]:
        return list(zip(self.roles, chain(self.names, repeat("")), strict=False))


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
    fields: Mapping[str, Words] = field(default_factory=dict)
    """What stands for each {{name}} in an office's template."""

    def numbered(self) -> Iterator[tuple[str, Block]]:
        """Each block after its label, such as "Table 2. ", which is empty where it has none."""
        counts: Counter[type] = Counter()
        for block in self.blocks:
            unnumbered = (isinstance(block, Heading) and (block.appendix or not block.numbered)) or (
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
        written = re.sub(
            r"(?<=\d) (?=%|(?:g|s|km|Hz|m/s²?)\b)|(?<=[=:]) (?=[-+]?\d)| (?==)", "\u00a0", self.plain(words)
        )
        pieces = _SYMBOL.sub(lambda symbol: f"{symbol[0][0]}\n{symbol[0][1:]}\n", written).split("\n")
        return [(piece, index % 2 == 1) for index, piece in enumerate(pieces) if piece]
