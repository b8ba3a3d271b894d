"""Write what this release stores and offers into a new folder of tests/released/, for later releases to open.

uv run --group test python -m scripts.make_release_fixtures NAME
"""

import contextlib
import json
import lzma
import sys
import tempfile
from pathlib import Path

import numpy as np

import giatoc
from tests.released.surface import catalog_contents, public_surface

SITE, STRUCTURE = giatoc.Site("Phường Khương Đình, Hà Nội", ground="C", edition=2025), giatoc.Structure(0.5)
SHEET = """file,event,year,Mw,Rrup,station,Vs30,tags
a.txt,Thử nghiệm A,2001,5.3,12,Trạm Một,400,made up
b.txt,Thử nghiệm B,2002,6.1,,Trạm Hai,,made up
c.txt,Thử nghiệm C,2003,6.4,30,Trạm Một,400,made up
"""


def _write_made_up_files(folder: Path) -> None:
    folder.mkdir()
    times, random = np.arange(400) * 0.02, np.random.default_rng(0)
    for name in "abc":
        noise = [np.convolve(random.standard_normal(times.size), np.hanning(6), "same") for _ in range(3)]
        columns = np.column_stack([times, *(30 * each * np.hanning(times.size) ** 2 for each in noise)])
        np.savetxt(folder / f"{name}.txt", columns, "%.2f", header="t(s) X(gal) Y(gal) Z(gal)", comments="")
    (folder / "metadata.csv").write_text(SHEET, encoding="utf-8")


def write_fixtures(out: Path, scratch: Path) -> None:
    out.mkdir()
    _write_made_up_files(scratch / "files")
    catalog, who = giatoc.open_catalog(scratch / "catalog.duckdb", empty=True), "librarian"
    giatoc.import_records(catalog, giatoc.Heap([scratch / "files"]), who=who)
    giatoc.set_fields(catalog, ["a"], {"status": "approved", "notes": "Số liệu giả định"}, who=who)
    giatoc.process_record(catalog, "b", giatoc.Processing(highpass_hz=0.7), who)
    matched = giatoc.match_records(giatoc.MatchRequest(("c",), SITE, STRUCTURE), catalog)
    giatoc.save_suite(catalog, giatoc.store_production(catalog, matched, who), "Tháp A", "matched", who)
    request = giatoc.SelectionRequest(SITE, STRUCTURE, count=3, components=3, fill="simulate", suited=True)
    giatoc.save_suite(catalog, giatoc.select_suite(catalog, request), "Tháp A", "selected", who)
    suite = giatoc.open_suite("Tháp A/selected", catalog)
    entries = tuple(giatoc.FileEntry(f"{name}.txt", factor=2, direction="X") for name in "abc")
    with contextlib.chdir(scratch):  # the command that is stored names no folder of this machine
        check = giatoc.CheckRequest(
            SITE, STRUCTURE, ("files",), entries=entries, source=giatoc.find_source("governing")
        )
        giatoc.save_suite(catalog, giatoc.check_suite(check, catalog), "Tháp A", "checked", who)

    giatoc.write_suite(suite, out / "suite.zip", giatoc.Delivery(report=False))
    giatoc.save_bundle(catalog, giatoc.list_records(catalog)["id"].to_pylist(), out / "bundle.zip")
    (out / "catalog.duckdb.xz").write_bytes(lzma.compress(catalog.path.read_bytes()))
    (out / "contents.json").write_text(json.dumps(catalog_contents(catalog)) + "\n", encoding="ascii")
    (out / "surface.txt").write_text("".join(f"{line}\n" for line in public_surface()), encoding="utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        write_fixtures(Path("tests", "released", sys.argv[1]), Path(name))
