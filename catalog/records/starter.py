"""The records that a new catalog starts with: Parquet files in data/, one row for each record."""

import json
from collections.abc import Iterable
from dataclasses import asdict, fields
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from catalog.model.record import Derivation, Record
from catalog.resources import shipped
from engine.motion import Motion
from engine.units import G

FILES = ("fema_p695.parquet", "hanoi_generated.parquet")


def starter_records() -> list[Record]:
    return [record for name in FILES for record in read_starter_file(shipped("data") / name)]


def read_starter_file(path: Path) -> list[Record]:
    table = pq.ParquetFile(path).read()
    records = []
    for row, series in zip(table.drop_columns("acceleration_g").to_pylist(), table["acceleration_g"], strict=True):
        channels = {
            role: Channel(Motion(samples.values.to_numpy().astype(np.float64) * G, row["dt_s"]), role, label)
            for role, label, samples in zip(row["roles"], row["labels"], series, strict=True)
        }
        metadata = Metadata(**{field.name: row.get(field.name) for field in fields(Metadata)})
        derivation = Derivation(**json.loads(row["derivation"])) if row["derivation"] else None
        records.append(Record(metadata, channels, derivation, "approved", collections=tuple(row["collections"])))
    return records


def write_starter_file(path: Path, records: Iterable[Record]) -> None:
    """Samples are kept in g, in single precision: seven digits, as in PEER's files."""
    rows = [
        asdict(record.metadata)
        | {
            "collections": list(record.collections),
            "derivation": json.dumps(asdict(record.derivation)) if record.derivation else None,
            "roles": list(record.channels),
            "labels": [channel.label for channel in record.channels.values()],
            "dt_s": record.channels["H1"].motion.dt,
            "acceleration_g": [np.float32(channel.motion.acceleration / G) for channel in record.channels.values()],
        }
        for record in records
    ]
    pq.write_table(
        pa.Table.from_pylist(rows),
        path,
        compression="zstd",
        compression_level=19,
        use_dictionary=False,
        column_encoding={"acceleration_g.list.element.list.element": "BYTE_STREAM_SPLIT"},
    )
