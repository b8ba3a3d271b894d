"""What the review's tests have to say, before it is joined into one finding for each key."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from engine.text import Text, join_texts, text

Weight = Literal["caution", "note", "unknown", "fine"]


@dataclass(frozen=True)
class Remark:
    """A `note` is worth reading but is no caution. `records` are the names of those that it is about."""

    weight: Weight
    text: Text
    remedy: Text | None = None
    records: tuple[str, ...] = ()


def fine(en: str, vi: str, /, **values: object) -> Remark:
    return Remark("fine", text(en, vi, **values))


def not_reviewed(cause: Text) -> Remark:
    return Remark("unknown", text("Not reviewed: {cause}.", "Chưa xét: {cause}.", cause=cause))


def about(
    weight: Weight, lead: Text, records: Iterable[tuple[str, Text | None]], remedy: Text | None = None
) -> list[Remark]:
    """One remark on all these records, each with its figure; none where there is no record."""
    listed = list(records)
    if not listed:
        return []
    named = (
        text("{name} ({figure})", "{name} ({figure})", name=name, figure=figure) if figure else Text(name, name)
        for name, figure in listed
    )
    said = text("{lead}: {names}.", "{lead}: {names}.", lead=lead, names=join_texts(named, "; "))
    return [Remark(weight, said, remedy, tuple(name for name, _ in listed))]


def figure(template: str, /, **values: object) -> Text:
    return text(template, template, **values)
