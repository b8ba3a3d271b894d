"""What headers, PEER's report and the sheets together say of a recording. A sheet's word outranks a header's."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from catalog.formats.common.components import role_of
from catalog.formats.common.reading import Reading
from catalog.formats.sheets.fields import METADATA_FIELDS, is_same
from catalog.formats.sheets.metadata import Statement
from catalog.model.metadata import Metadata
from catalog.model.record import Record
from engine.errors import InputError


def placed(reading: Reading, rows: Sequence[Statement]) -> Reading:
    """A sheet tells which component a file holds, and joins the files to which it gives one name."""
    component = next((row.component for row in rows if row.component), None)
    name = next((row.values["name"] for row in rows if row.values.get("name")), None)
    if not component or len(reading.channels) > 1:
        return reading
    [channel] = reading.channels
    channel = replace(channel, role=channel.role or role_of(component), label=channel.label or component)
    return replace(reading, channels=(channel,), identity=reading.identity or ((name,) if name else ()))


def stated_values(rows: Sequence[Statement]) -> dict[str, Any]:
    """What the rows about one recording say, the first sheet's word counting first. Rows of a sheet must agree."""
    values: dict[str, Any] = {}
    origins: dict[str, Statement] = {}
    for row in sorted(rows, key=lambda row: row.rank):
        if row.error:
            raise InputError(row.error)
        rsn = {"external_id": f"RSN {row.rsn}"} if row.rsn else {}
        for key, value in (rsn | {key: value for key, value in row.values.items() if value not in (None, [])}).items():
            first = origins.setdefault(key, row)
            if key not in values:
                values[key] = value
            elif first.rank == row.rank and not is_same(values[key], value):
                values[key] = _reconciled(key, values[key], value, first, row)
    if "magnitude" in origins and origins["magnitude"].rank < origins.get("magnitude_scale", origins["magnitude"]).rank:
        del values["magnitude_scale"]  # it belongs to a magnitude that was outranked
    return values


def _reconciled(key: str, one: Any, other: Any, first: Statement, second: Statement) -> Any:
    if key == "usable_period_s":
        return (
            one
            if role_of(second.component or "") == "V"
            else other
            if role_of(first.component or "") == "V"
            else min(one, other)
        )
    if key == "name":
        return one
    if key in ("tags", "collections"):
        return list(dict.fromkeys(one + other))
    if key in ("notes", "citation", "licence"):
        return one if other in one else f"{one}\n{other}"
    raise InputError(
        "{sheet}: Lines {first} and {second} describe one recording, but give {key} as {one} and as {other}.",
        "{sheet}: Dòng {first} và {second} mô tả cùng một bản ghi, nhưng ghi {key} là {one} và {other}.",
        sheet=first.sheet,
        first=first.line,
        second=second.line,
        key=key,
        one=str(one),
        other=str(other),
    )


def described(record: Record, values: Mapping[str, Any]) -> Record:
    """The record with these values, which are keyed as FIELDS, in place of its own."""
    known = record.metadata
    facts = {key: value for key, value in values.items() if key in METADATA_FIELDS}
    number = re.fullmatch(r"RSN \d+", facts.get("external_id") or "")
    if number and (known.external_id or "").endswith(number[0]):
        del facts["external_id"]  # the header's names the database too
    return replace(
        record,
        metadata=overlaid(known, facts),
        status=values.get("status") or record.status,
        tags=tuple(values.get("tags", record.tags)),
        collections=tuple(values.get("collections", record.collections)),
    )


def overlaid(known: Metadata, facts: Mapping[str, Any]) -> Metadata:
    """Another magnitude does not keep the old one's scale."""
    if "magnitude" in facts and facts["magnitude"] != known.magnitude:
        known = replace(known, magnitude_scale=None)
    return replace(known, **facts)
