"""giatoc init, list, show and inspect."""

import numpy as np
import pytest


def test_init_never_replaces_a_catalog(giatoc, catalog, tmp_path):
    assert "Already there" in giatoc("init", "--empty").out
    assert len(giatoc("list", "--json").json) == 68
    assert giatoc("init", "--empty", "--catalog", tmp_path / "Thư viện" / "mới.duckdb").status == 0
    assert giatoc("list", "--json", "--catalog", tmp_path / "Thư viện" / "mới.duckdb").json == []


def test_list_has_the_promised_keys_and_filters_on_measures(giatoc, catalog):
    records = giatoc("list", "--json").json
    promised = {"id", "name", "origin", "event", "station", "magnitude", "rrup_km", "vs30_m_s", "components"}
    assert all(promised <= record.keys() for record in records)
    strong = [record["id"] for record in records if record["pga_g"] >= 0.8]
    assert strong and [record["id"] for record in giatoc("list", "--record-pga", "0.8:", "--json").json] == strong


def test_show_finds_a_record_by_words_and_never_guesses(giatoc, catalog):
    shown = giatoc("show", "shin osaka", "--periods", "0", "--json").json
    assert shown["event"] == "Kobe, Japan" and shown["components"][0]["psa_g"] == [shown["components"][0]["pga_g"]]
    assert "Several records" in giatoc("show", "kobe").err


def test_inspect_gives_the_resonant_response_and_stores_nothing(giatoc, tmp_path, catalog_file):
    times = np.arange(12001) * 0.005
    np.savetxt(tmp_path / "sine.txt", np.column_stack([times, 98.0665 * np.sin(4 * np.pi * times)]))
    found = giatoc("inspect", tmp_path / "sine.txt", "--unit", "gal", "--periods", 0.5, "--damping", 10, "--json").json
    [component] = found["components"]
    assert (component["npts"], component["dt_s"], component["periods_s"]) == (12001, 0.005, [0.5])
    assert [component["pga_g"], *component["psa_g"]] == pytest.approx([0.1, 0.1 / (2 * 0.1)], rel=1e-3)
    assert {"role", "pgv_cm_s", "arias_m_s", "t5_95_s"} <= component.keys() and not catalog_file.exists()
