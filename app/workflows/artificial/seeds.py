"""The recordings that artificial records start from: files, uploads and catalog records, in the order given."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from app.values.artificial.production import MOST_ARTIFICIAL_RECORDS, Seed, SeedSource
from app.values.site.basis import DIRECTIONS
from app.workflows.record_files import read_record_files
from catalog.formats.common.components import file_stem
from catalog.formats.common.reading import Reading, ReadOptions
from catalog.formats.grouping import group_readings
from catalog.model.record import Record
from catalog.records.loading import load_records
from catalog.records.queries import find_record_ids
from catalog.store.database import Catalog
from engine.compliance.faults import repetitions
from engine.errors import InputError
from engine.motion import USUAL_ROLES, Direction, Role
from engine.text import Text, text

CatalogOrOpener = Catalog | Callable[[], Catalog]
"""A function is called only where a seed is a catalog record."""

_WITH_ROLE = re.compile(r"(.+):(H1|H2|V)", re.IGNORECASE)


def read_seeds(
    given: Sequence[SeedSource], components: int, unit: str | None, dt: float | None, catalog: CatalogOrOpener
) -> tuple[list[Seed], list[Text]]:
    """The seeds, and what a user should know about them."""
    references = {place: each for place, each in enumerate(given) if isinstance(each, int | str)}
    files = {place: each for place, each in enumerate(given) if not isinstance(each, int | str)}
    _require_few(len(references) + len(files) // components)
    # StationXML files give no reading; the others keep their order all the same.
    readings = list(zip(files, read_record_files(list(files.values()), unit, dt), strict=False))
    placed = [*_from_catalog(references, components, catalog), *_from_readings(readings, components, unit, dt)]
    _require_few(len(placed))
    seeds = [seed for _, seed in sorted(placed, key=lambda each: each[0])]
    notes = [
        text("{name}: {warning}", "{name}: {warning}", name=reading.source.name, warning=warning)
        for _, reading in readings
        for warning in reading.warnings
    ]
    return seeds, [*notes, *_cautions(seeds)]


def directions_of(seeds: Sequence[Seed]) -> tuple[Direction, ...]:
    return tuple(direction for direction in DIRECTIONS if any(direction in seed.roles for seed in seeds))


def copy_faults(seeds: Sequence[Seed]) -> Iterator[Text]:
    """Seeds that are one motion, however they were scaled, cut, delayed, resampled or turned."""
    members = [{axis: seed.record.channels[role].motion for axis, role in seed.roles.items()} for seed in seeds]
    for fault in repetitions([seed.name for seed in seeds], members):
        yield text("Among the seeds, {fault}", "Trong các bản ghi gốc, {fault}", fault=fault)


def kinship_faults(seeds: Sequence[Seed]) -> Iterator[Text]:
    """Two children of one recording are not two independent accelerograms."""
    families: dict[tuple[object, ...], list[str]] = {}
    # A file that giatoc wrote knows its parent by name alone.
    parents = {_parent_name(seed.record) for seed in seeds if not seed.record.family_id} - {None}
    for seed in seeds:
        record = seed.record
        family: tuple[object, ...] = ("stored", record.family_id) if record.family_id else ("read", id(record))
        if named := [name for name in (_parent_name(record), record.name, seed.name) if name in parents]:
            family = ("named", named[0])
        families.setdefault((*family, next(iter(seed.roles))), []).append(seed.name)
    if related := [" + ".join(names) for names in families.values() if len(names) > 1]:
        yield text(
            "These come from one recording, so they do not count as separate accelerograms of one direction "
            "({--components 2} keeps pairs together): {names}.",
            "Các giản đồ sau xuất phát từ cùng một bản ghi nên không được tính là những giản đồ riêng của một phương "
            "(chọn hai thành phần để giữ nguyên cặp): {names}.",
            names="; ".join(related),
        )


def _parent_name(record: Record) -> str | None:
    return record.derivation.parent_name if record.derivation else None


def _from_catalog(
    references: dict[int, int | str], components: int, catalog: CatalogOrOpener
) -> Iterator[tuple[int, Seed]]:
    if not references:
        return
    parsed = [_parsed(reference) for reference in references.values()]
    with (catalog if isinstance(catalog, Catalog) else catalog()).read() as session:
        records = load_records(session, find_record_ids(session, [reference for reference, _ in parsed]))
    for place, record, (_, role) in zip(references, records, parsed, strict=True):
        if role and components > 1:
            raise InputError(
                "{reference} is one component, but {--components} is {components}.",
                "{reference} chỉ là một thành phần, trong khi số thành phần yêu cầu là {components}.",
                reference=references[place],
                components=components,
            )
        yield place, _seed(record.name + f"_{role}" * bool(role), record, components, role)


def _parsed(reference: int | str) -> tuple[int | str, Role | None]:
    found = _WITH_ROLE.fullmatch(reference.strip()) if isinstance(reference, str) else None
    return (found[1], cast(Role, found[2].upper())) if found else (reference, None)


def _from_readings(
    readings: list[tuple[int, Reading]], components: int, unit: str | None, dt: float | None
) -> Iterator[tuple[int, Seed]]:
    order = {id(reading): place for place, reading in readings}
    for recording in group_readings([reading for _, reading in readings]):
        record = recording.record
        files = tuple(reading.source for reading in recording.readings)
        for reading, seed in _seeds_in(record, recording.readings, components):
            yield order[id(reading)], replace(seed, files=files, options=ReadOptions(unit, dt))


def _seeds_in(record: Record, readings: Sequence[Reading], components: int) -> Iterator[tuple[Reading, Seed]]:
    """The recording as one seed; or one for each of its files, where each holds a component to be taken alone."""
    if components > 1 or len(readings[0].channels) > 1:
        yield readings[0], _seed(record.name, record, components)
        return
    roles = list(record.channels)
    for reading in readings:
        roles.remove(role := _role_of(reading, record, roles))
        yield reading, _seed(file_stem(reading.source.name), record, 1, role)


def _role_of(reading: Reading, record: Record, roles: list[Role]) -> Role:
    """Grouping pads a component with zeros, and changes nothing else."""
    samples = np.trim_zeros(reading.channels[0].motion.acceleration)
    return next(
        role for role in roles if np.array_equal(samples, np.trim_zeros(record.channels[role].motion.acceleration))
    )


def _seed(name: str, record: Record, components: int, role: Role | None = None) -> Seed:
    roles = {direction: USUAL_ROLES[direction] for direction in DIRECTIONS[:components]}
    if components == 1:
        role = role or min(record.channels)
        roles = {"Z" if role == "V" else "X": role}
    if missing := [role for role in roles.values() if role not in record.channels]:
        raise InputError(
            "{name} has no {missing} component, only {present}. Give all of its files, or fewer {--components}.",
            "{name} không có thành phần {missing}, chỉ có {present}. Hãy chọn đủ các tệp, hoặc giảm số thành phần.",
            name=record.name,
            missing=", ".join(missing),
            present=", ".join(record.channels),
        )
    return Seed(name, record, roles)


def _cautions(seeds: Sequence[Seed]) -> Iterator[Text]:
    if raw := [seed.name for seed in seeds if seed.record.metadata.corrected is False]:
        yield text(
            "Raw data, whose long-period noise may have been amplified; process it first: {names}.",
            "Số liệu thô, nhiễu chu kỳ dài có thể đã bị khuếch đại; nên xử lý trước: {names}.",
            names=", ".join(raw),
        )
    if verticals := [seed.name for seed in seeds if "X" not in seed.roles]:
        yield text(
            "Vertical components, so they take the vertical spectrum and its own band ({--band-z}): {names}.",
            "Các thành phần thẳng đứng sau dùng phổ thẳng đứng và dải chu kỳ riêng của phổ này: {names}.",
            names=", ".join(verticals),
        )
    if barred := [seed.name for seed in seeds if seed.record.status in ("rejected", "withdrawn")]:
        yield text(
            "Rejected or withdrawn in the catalog: {names}.",
            "Đã bị loại hoặc thu hồi trong thư viện: {names}.",
            names=", ".join(barred),
        )


def _require_few(count: int) -> None:
    if count > MOST_ARTIFICIAL_RECORDS:
        raise InputError(
            "At most {most} records are made at once, not {count}.",
            "Mỗi lần chỉ tạo được tối đa {most} bản ghi, không thể là {count}.",
            most=MOST_ARTIFICIAL_RECORDS,
            count=count,
        )
