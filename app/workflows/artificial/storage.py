"""Putting new matched and generated records into the catalog, each under its parent."""

from collections.abc import Sequence
from dataclasses import replace

from app.values.artificial.production import Production, Seed
from app.values.suites.suite import Suite
from app.workflows.catalogs import store_records
from app.workflows.library.importing import import_records
from app.workflows.library.recordings import Heap
from catalog.model.record import Record
from catalog.store.database import Catalog
from engine.text import Text, text


def store_production(catalog: Catalog, production: Production, who: str | None = None) -> Suite:
    """Store the records that met their tolerance, after those of their seeds that came from files."""
    suite = production.suite
    read = list({id(seed.record): seed for seed in production.parents if seed and seed.record.id is None}.values())
    notes = _import_seeds(catalog, read, who) if read else ()
    # The import has stored nearly all of them, so this mostly finds their ids.
    found = store_records(catalog, [seed.record for seed in read], who) if read else []
    parents = {id(seed.record): stored for seed, stored in zip(read, found, strict=True)}
    new = {
        index: _child_of(parents.get(id(seed.record), seed.record), chosen.record) if seed else chosen.record
        for index, (chosen, seed) in enumerate(zip(suite.records, production.parents, strict=True))
        if chosen.record.status != "rejected"
    }
    records = list(suite.records)
    for (index, record), stored in zip(new.items(), store_records(catalog, list(new.values()), who), strict=True):
        records[index] = replace(records[index], record=_known_as(stored, record))
    return replace(suite, records=tuple(records), notes=(*suite.notes, *notes))


def _import_seeds(catalog: Catalog, seeds: Sequence[Seed], who: str | None) -> tuple[Text, ...]:
    files = list({id(file): file for seed in seeds for file in seed.files}.values())
    summary = import_records(catalog, Heap(files, seeds[0].options.unit, seeds[0].options.dt), who=who)
    if not (added := summary.having("added")):
        return ()
    note = text(
        "The seeds were imported too, as the parents of these records: {names}.",
        "Các bản ghi gốc cũng đã được nhập vào thư viện để lưu nguồn gốc của các bản ghi này: {names}.",
        names=", ".join(each.name for each in added),
    )
    return (note,)


def _child_of(parent: Record, child: Record) -> Record:
    assert child.derivation is not None
    derivation = replace(child.derivation, parent_id=parent.id, parent_name=parent.name)
    return replace(child, derivation=derivation, family_id=parent.family_id)


def _known_as(stored: Record, made: Record) -> Record:
    """The same samples may be there already: in a record with more components, or in an unchanged seed."""
    is_same_record = stored.origin == made.origin and stored.channels.keys() == made.channels.keys()
    metadata = replace(made.metadata, name=stored.name) if is_same_record else made.metadata
    return replace(made, metadata=metadata, id=stored.id, family_id=stored.family_id)
