import json
import shlex

import numpy as np
import pytest

from app.values.artificial.recipes import StochasticRecipe
from app.workflows.artificial.simulation import simulated_record
from catalog.records.loading import load_records
from catalog.records.queries import find_record_ids
from engine.units import G

SIMULATE = ("generate", "--method", "stochastic", "--agr", 0.1, "--ground", "C")
MODERATE = (*SIMULATE, "--mw", 6, "--rrup", 20)


def peaks(document):
    return [part["pga_g"] for record in document["records"] for part in record["components"]]


def test_triplets_are_delivered_unscaled_and_stored_with_their_scenario(giatoc, catalog, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = giatoc(*MODERATE, "--count", 3, "--components", 3, "--seed", 4, "--no-report", "--out", "a", "--save", "p/s")
    assert done.status == 0 and "neither matched nor scaled" in done.err and "validated" not in done.err
    assert "Arias" in done.out and "NOT COMPLIANT" in done.out
    document = json.loads((tmp_path / "a" / "suite.json").read_text(encoding="utf-8"))
    last = document["records"][-1]
    assert (last["origin"], last["magnitude"], last["rrup_km"], last["vs30_m_s"]) == ("simulated", 6, 20, 255)

    with catalog.read() as session:
        [record] = load_records(session, find_record_ids(session, [last["name"]]))
    given = dict(record.derivation.parameters)
    index = given.pop("index")
    again = simulated_record(StochasticRecipe(**given), record.derivation.seed, index, 3)
    for part, role in zip(last["components"], ("H1", "H2", "V"), strict=True):
        assert record.channels[role].motion.checksum() == again.channels[role].motion.checksum()
        samples = np.loadtxt(tmp_path / "a" / part["file"])[:, 1]
        np.testing.assert_allclose(samples, again.channels[role].motion.acceleration / G, atol=1e-9)

    assert peaks(giatoc(*shlex.split(document["command"])[1:], "--no-report", "--json").json) == peaks(document)
    assert len(giatoc("list", "--origin", "simulated", "--json").json) == 3
    assert giatoc("verify").status == 0


def test_more_components_of_stored_draws_are_kept_too(giatoc, catalog, tmp_path):
    for components in (1, 3):
        options = ("--count", 1, "--components", components, "--no-report", "--json")
        done = giatoc(*MODERATE, *options, "--out", tmp_path / str(components))
    with catalog.read() as session:
        [record] = load_records(session, find_record_ids(session, [done.json["records"][0]["name"]]))
    assert list(record.channels) == ["H1", "H2", "V"] and giatoc("verify").status == 0


def test_a_source_gives_the_earthquake_and_each_excess_a_warning(giatoc, catalog, tmp_path):
    options = ("--count", 1, "--no-report", "--json")
    done = giatoc(*SIMULATE, "--source", "governing", "--site-vs30", 300, *options, "--out", tmp_path / "a")
    assert done.json["records"][0]["name"] == "Simulated_M6.2_R11_V300_s0_01"
    far = ("--mw", 8, "--rrup", 400, "--site-vs30", 120, "--t1", 4)
    done = giatoc(*SIMULATE, *far, *options, "--out", tmp_path / "b")
    assert done.status == 0
    for cause in ("M 8 is outside", "Rrup 400 km is outside", "Vs30 120 m/s is outside", "validated up to 5 s"):
        assert cause in done.err and any(cause in warning for warning in done.json["warnings"])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--mw 6", "needs an earthquake"),
        ("--mw 4.4 --rrup 20", "--mw"),
        ("--mw nan --rrup 20", "--mw"),
        ("--mw 6 --rrup 401", "--rrup"),
        ("--mw 6 --rrup 20 --site-vs30 0", "--site-vs30"),
        ("--mw 6 --rrup 20 --rhyp 25", "--rhyp cannot be used"),
        ("--mw 6 --rrup 20 --envelope 2,14,25", "--envelope cannot be used"),
    ],
)
def test_bad_requests(giatoc, catalog, tmp_path, arguments, cause):
    done = giatoc(*SIMULATE, *arguments.split(), "--out", tmp_path / "out")
    assert done.status == 2 and cause in done.err and not (tmp_path / "out").exists()
