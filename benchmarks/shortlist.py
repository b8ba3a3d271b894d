"""How much better a shortlist fits than a random draw: python -m benchmarks.shortlist FLATFILE."""

import sys
import tempfile
from pathlib import Path

import numpy as np

from app.values.site.site import Site
from app.values.site.structure import Structure
from app.workflows.catalogs import open_catalog
from app.workflows.sources.shortlist import shortlist_records
from benchmarks.common import print_table
from catalog.model.filters import Filters

HANOI = "Phường Khương Đình, Hà Nội"
CASES = (
    ("Hanoi, C, T1 1.07 s", HANOI, "C", 1.07, (5.5, 7.5)),
    ("Hanoi, C, T1 1.07 s", HANOI, "C", 1.07, (5.0, 7.5)),
    ("Hanoi, A, T1 0.5 s", HANOI, "A", 0.5, (5.0, 7.5)),
    ("Hanoi, D, T1 2.5 s", HANOI, "D", 2.5, (5.0, 7.5)),
    ("Saigon (Type 2), C, T1 1.07 s", "Phường Sài Gòn", "C", 1.07, (4.0, 6.0)),
)


def main(flatfile: str) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        catalog = open_catalog(Path(folder, "catalog.duckdb"), empty=True)
        for name, place, ground, t1, magnitudes in CASES:
            asked = Site(place, ground=ground, edition=2025), Structure(t1), Filters({"magnitude": magnitudes})
            # The whole of what passes gives what a random draw does on average.
            best, every = (shortlist_records(catalog, flatfile, *asked, count).entries for count in (40, 100_000))
            row = [name, "{}–{}".format(*magnitudes), len(every)]
            row += [f"{np.mean([each.misfit for each in entries]):.2f}" for entries in (best, every)]
            rows.append(
                row + [f"{np.median([each.scale_factor for each in entries]):.1f}" for entries in (best, every)]
            )
    headings = (
        "Request",
        "Magnitudes",
        "Usable",
        "Misfit, best 40",
        "at random",
        "Median factor, best 40",
        "at random",
    )
    print_table(Path(flatfile).name, headings, rows)


if __name__ == "__main__":
    main(sys.argv[1])
