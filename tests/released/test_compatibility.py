"""What earlier releases stored still opens whole, and what they offered is still there."""

import json
import lzma
import zipfile
from pathlib import Path

import pytest

import giatoc as api
from tests.released.surface import catalog_contents, public_surface

pytestmark = pytest.mark.parametrize(
    "release", [path.parent for path in Path(__file__).parent.glob("*/contents.json")], ids=lambda path: path.name
)


def assert_holds(now, then, where=""):
    """Later releases may add keys, word their verdicts and reviews otherwise, and round another way."""
    if isinstance(then, dict):
        for key in then.keys() - {"warnings", "faults", "verdict", "review"}:
            assert_holds(now[key], then[key], f"{where}/{key}")
    elif isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_holds(*pair, where)
    else:
        assert now == (pytest.approx(then, rel=1e-3, abs=1e-4) if isinstance(then, float) else then), where


def contents_of(release):
    contents = json.loads((release / "contents.json").read_text(encoding="ascii"))
    if release.name == "1.0":  # it passed this suite wrongly: one member is a hundredth of the target
        contents["suites"]["Tháp A/selected"]["compliant"] = False
    return contents


def test_the_catalog_opens_whole(release, tmp_path, giatoc):
    path = tmp_path / "old.duckdb"
    path.write_bytes(lzma.decompress((release / "catalog.duckdb.xz").read_bytes()))
    assert_holds(catalog_contents(api.open_catalog(path)), contents_of(release))
    assert giatoc("verify", "--catalog", path).status == 0
    assert "Số liệu giả định" in giatoc("history", "a", "--catalog", path).out


def test_the_suite_opens_whole_and_exports_the_same_series(release, tmp_path, giatoc):
    with zipfile.ZipFile(release / "suite.zip") as archive:
        archive.extractall(tmp_path / "old")
    assert_holds(
        giatoc("suites", "show", tmp_path / "old", "--json").json, contents_of(release)["suites"]["Tháp A/selected"]
    )
    exported = giatoc("export", tmp_path / "old", "--format", "csv", "--no-report", "--out", tmp_path / "new", "--json")
    assert exported.status == (0 if exported.json["compliant"] else 1)
    assert all("under a tenth" in fault for fault in exported.json["faults"])
    old, new = ({path.name: path.read_bytes() for path in (tmp_path / name).glob("*.txt")} for name in ("old", "new"))
    assert len(old) == 9 and new == old


def test_the_bundle_imports_whole(release, tmp_path):
    catalog = api.open_catalog(tmp_path / "new.duckdb", empty=True)
    api.import_records(catalog, api.Heap([release / "bundle.zip"]))
    expected = contents_of(release)["records"]
    for record in expected.values():
        (record["derivation"] or {}).pop("parent_id", None)  # ids are each catalog's own
    assert_holds(catalog_contents(catalog)["records"], expected)


def test_every_name_parameter_command_and_option_is_still_there(release):
    def parsed(lines):
        return {name: words.split() for name, _, words in (line.partition(":") for line in lines)}

    now = parsed(public_surface())
    for name, words in parsed((release / "surface.txt").read_text(encoding="utf-8").splitlines()).items():
        assert now[name][: len(words)] == words if "." in name else set(words) <= set(now[name]), name
