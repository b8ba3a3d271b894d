"""giatoc check, on anybody's files."""

import json

import numpy as np
import pytest

SITE = ("--agr", 0.1097, "--ground", "C", "--t1", 1.07)


@pytest.fixture
def files(select):
    folder = select("--count", 3, "--components", 2).folder
    return sorted(folder.glob("*_X.txt")), sorted(folder.glob("*_Y.txt"))


def rewritten(path, name, factor=1.0, unit="g"):
    copy = path.parent.with_name(name)
    np.savetxt(
        copy, np.loadtxt(path) * [1, factor], header=f"time (s),acceleration ({unit})", delimiter=",", comments=""
    )
    return copy


def test_a_selected_suite_passes_and_fails_at_a_stronger_site(giatoc, files, tmp_path):
    x, y = files
    assert giatoc("check", *x, *SITE).status == 0
    assert giatoc("check", x[0].parent, *SITE).status == 0
    both = giatoc("check", "--x", *x, "--y", *y, *SITE, "--json")
    assert both.status == 0 and [fit["direction"] for fit in both.json["fits"]] == ["X", "Y"]
    failed = giatoc("check", *x, *SITE, "--importance", 1.25, "--no-report", "--out", tmp_path / "failed")
    assert failed.status == 1 and "NOT COMPLIANT" in failed.out
    assert json.loads((tmp_path / "failed" / "suite.json").read_text(encoding="utf-8"))["compliant"] is False


def test_a_weak_direction_is_not_carried_by_a_strong_one(giatoc, files):
    x = [rewritten(path, f"strong{n}.csv", 2) for n, path in enumerate(files[0])]
    y = [rewritten(path, f"weak{n}.csv", 0.7) for n, path in enumerate(files[1])]
    rules = giatoc("check", "--x", *x, "--y", *y, *SITE, "--json").json["rules"]
    assert {rule["direction"] for rule in rules if not rule["passed"]} == {"Y"}


def test_bare_files_that_are_not_one_direction_are_never_compliant(giatoc, files):
    x, y = ([rewritten(path, path.name, 2) for path in paths] for paths in files)
    assert giatoc("check", *x, *SITE).status == 0
    for extra, said in (
        (y[0], "two horizontals of one recording"),
        (rewritten(files[0][0], "again.csv", -3000, "gal"), "counted twice"),
        (rewritten(files[1][0], "station_UD.csv", 2), "vertical"),
        (rewritten(files[1][0], "mistaken.csv", 981), "check the unit"),
    ):
        outcome = giatoc("check", *x, extra, *SITE)
        assert outcome.status == 1 and said in outcome.out


def test_a_unit_is_never_guessed(giatoc, files, tmp_path):
    bare = [tmp_path / f"gm{n}.txt" for n in range(3)]
    for path, copy in zip(files[0], bare, strict=True):
        np.savetxt(copy, np.loadtxt(path) * [1, 9.80665])
    assert "--unit" in giatoc("check", *bare, *SITE).err
    assert [giatoc("check", *bare, *SITE, "--unit", unit).status for unit in ("m/s2", "gal")] == [0, 1]
