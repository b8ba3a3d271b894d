"""The starter records' spectra and measures, worked out beforehand so that a first run need not wait for them."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from catalog.identity.shapes import SHAPE_LENGTH
from catalog.intake.analysis import Analysed, Provenance, analyse, checksums
from catalog.records.starter import starter_records
from catalog.resources import shipped

FILE = "starter_analysis.parquet"


def analysed_starters() -> list[Analysed]:
    """What `analyse` gives for each. One whose samples are not those of the shipped analysis is analysed here."""
    rows = pq.ParquetFile(shipped("data") / FILE).read().to_pylist()
    known = {tuple(component["checksum"] for component in row["components"]): row for row in rows}
    analysed = []
    for record in starter_records():
        if row := known.get(tuple(checksums(record))):
            shapes = np.frombuffer(row["shapes"], "<f2").reshape(-1, SHAPE_LENGTH)
            analysed.append(
                Analysed(record, row["components"], row["pair"], shapes, set(row["flags"]), [], Provenance())
            )
        else:
            analysed.append(analyse(record))
    return analysed


def write_starter_analysis(path: Path, analysed: Iterable[Analysed]) -> None:
    rows = [
        {"components": each.components, "pair": each.pair, "shapes": each.shapes.tobytes(), "flags": sorted(each.flags)}
        for each in analysed
    ]
    pq.write_table(pa.Table.from_pylist(rows), path, compression="zstd", compression_level=19, use_dictionary=False)
