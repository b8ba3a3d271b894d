import zipfile

import numpy as np
import pytest

import giatoc as api
from app.workflows.sources.fetching import FetchRequest, fetch_records, plan_fetch
from catalog.sources import downloads
from engine.site.target import CodeSpectrum
from engine.units import G
from tests.app.sources.mirror import ESM_PERIODS, PAGE, add_slammer_pair, esm_file, esm_row, esm_zip, serving

SITE = ("--agr", 0.1, "--ground", "C", "--t1", 1, "--edition", 2012)


@pytest.fixture
def fetch(giatoc, mirror, empty):
    return lambda source, *options: giatoc("fetch", source, *options, "--from", mirror.url)


def stored(catalog):
    return {record.name: record for record in api.get_records(catalog, api.list_records(catalog)["id"].to_pylist())}


def test_slammer_arrives_with_its_metadata_and_terms(fetch, mirror, empty):
    add_slammer_pair(mirror, "AAA")
    add_slammer_pair(mirror, "BBB", trimmed=False, steps=(0.01, 0.005))
    add_slammer_pair(mirror, "CCC", steps=(0.02,))
    outcome = fetch("slammer")
    assert outcome.status == 0
    assert "3 recording(s) of 1 earthquake(s)" in outcome.out and mirror.url in outcome.out and "PEER" in outcome.out
    trimmed, whole, single = (stored(empty)[f"Valley_1990_{code}"] for code in ("AAA", "BBB", "CCC"))
    known = trimmed.metadata
    assert (known.event, known.year, known.magnitude, known.mechanism) == (
        "Valley, Testland",
        1990,
        6.1,
        "reverse-oblique",
    )
    assert (known.vs30_m_s, known.ground_type, known.repi_km, known.rhyp_km, known.rrup_km) == (400, None, 20, 22, 15.5)
    assert "Jibson" in known.citation and known.licence and trimmed.collections == ("SLAMMER",)
    assert trimmed.channels["H2"].motion.pga == pytest.approx(0.2 * G)
    assert ["out-of-step" in record.flags for record in (trimmed, whole, single)] == [True, False, False]
    assert [channel.motion.dt for record in (whole, single) for channel in record.channels.values()] == [
        0.01,
        0.005,
        0.02,
    ]
    assert not list(empty.path.parent.glob("*.downloads"))


def test_filters_choose_what_is_downloaded(fetch, mirror, empty):
    add_slammer_pair(mirror, "AAA")
    add_slammer_pair(mirror, "BBB", "Ridge 1999", 7.2)
    assert fetch("slammer", "--dry-run", "--json").json["planned"][1]["magnitude"] == 7.2 and not mirror.downloads()
    for options in (("--distance", ":15"), ("--record-ground", "C"), ("--mechanism", "normal"), ("--search", "kobe")):
        assert fetch("slammer", *options).status == 1 and not mirror.downloads()
    assert fetch("slammer", "--magnitude", "7:").status == 0
    assert mirror.downloads() == ["/records/Ridge 1999/BBB-000", "/records/Ridge 1999/BBB-090"]


def test_a_bad_reply_loses_only_its_record_and_nothing_is_downloaded_twice(fetch, mirror, empty, monkeypatch):
    monkeypatch.setattr(downloads, "TIMEOUTS_S", (5, 0.4))
    mishaps = {
        "GONE": ([404], "does not have it"),
        "DENY": ([403], "refused (HTTP 403)"),
        "PAGE": (["page"], "a web page"),
        "CUT": (["cut"] * 3, "cut short"),
        "TORN": (["cut unseen"], "cut short"),
        "BUSY": ([503] * 3, "HTTP 503"),
        "SLOW": (["silence"] * 3, "in time"),
    }
    for code in (*mishaps, "FINE", "ONCE"):
        add_slammer_pair(mirror, code)
    mirror.mishaps = {f"{code}-090": turns for code, (turns, _) in mishaps.items()} | {"ONCE-000": [503, "cut"]}
    first = fetch("slammer", "--json")
    assert first.status == 1 and sorted(stored(empty)) == ["Valley_1990_FINE", "Valley_1990_ONCE"]
    for refusal, (code, (_, cause)) in zip(first.json["refused"], mishaps.items(), strict=True):
        assert code in refusal["file"] and cause in refusal["reason"]
    mirror.asked.clear()
    assert fetch("slammer").status == 0 and len(stored(empty)) == 9
    assert sorted(path.rpartition("/")[2] for path in mirror.downloads()) == sorted(f"{code}-090" for code in mishaps)
    mirror.asked.clear()
    assert fetch("slammer").status == 0 and not mirror.downloads()


def test_an_interrupted_fetch_is_finished_from_the_files_that_had_arrived(mirror, empty):
    def interrupt(done, total):
        if done == 2:
            raise KeyboardInterrupt

    for code in "ABCD":
        add_slammer_pair(mirror, code)
    request = FetchRequest("slammer", address=mirror.url)
    with pytest.raises(KeyboardInterrupt):
        fetch_records(empty, plan_fetch(empty, request), progress=interrupt)
    assert len(mirror.downloads()) >= 4 and not stored(empty)
    fetch_records(empty, plan_fetch(empty, request))
    assert len(stored(empty)) == 4 and len(mirror.downloads()) == 8


def test_a_server_that_keeps_failing_is_left_alone(fetch, mirror, monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    for number in range(40):
        add_slammer_pair(mirror, f"S{number}")
    mirror.mishaps = {"-000": [503] * 1000}
    outcome = fetch("slammer")
    assert outcome.status == 1 and "stopped answering" in outcome.out and len(mirror.downloads()) <= 3 * 14


@pytest.mark.parametrize(("index", "said"), [(None, "HTTP 404"), (PAGE, "web page"), (b"Valley\t6.1\tS", "damaged")])
def test_a_bad_index_is_an_error_that_names_the_address(fetch, mirror, index, said):
    mirror.files["records/EQdata.txt"] = index
    outcome = fetch("slammer")
    assert outcome.status == 2 and said in outcome.err and mirror.url in outcome.err


def test_the_systems_proxy_is_used_and_a_password_is_not_shown(giatoc, mirror, empty, monkeypatch):
    with serving() as proxy:
        add_slammer_pair(proxy, "AAA")
        monkeypatch.setenv("http_proxy", proxy.url)
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        outcome = giatoc("fetch", "slammer", "--dry-run", "--from", mirror.url.replace("//", "//ann:secret@"))
    assert outcome.status == 0 and proxy.asked and not mirror.asked and "secret" not in outcome.out


def test_bad_usage_downloads_nothing(giatoc, fetch, mirror):
    assert "http://" in giatoc("fetch", "slammer", "--from", "records").err
    assert "both the site and the structure" in fetch("esm", "--t1", 1).err
    assert "--count" in fetch("esm", "--count", 0).err and not mirror.asked


def test_esm_fetches_the_best_shapes_and_no_more_when_run_again(fetch, mirror, empty):
    target = 100 * CodeSpectrum(0.1, "C").acceleration(ESM_PERIODS)
    tilted = {tilt: target * np.power(ESM_PERIODS, tilt / 10) / 2 for tilt in (5, 0, 3, 1, 4, 2)}
    mirror.rows = [esm_row(1 + tilt, f"T{tilt}", sa) for tilt, sa in tilted.items()]
    assert fetch("esm", *SITE, "--count", 2).status == 0
    assert sorted(stored(empty)) == ["IT-2001-0001.IT.T0", "IT-2001-0002.IT.T1"]
    assert "min-magnitude=5.5&max-magnitude=7.5&spectra=SA" in mirror.asked[0]
    record = stored(empty)["IT-2001-0001.IT.T0"]
    known = record.metadata
    assert (known.magnitude, known.magnitude_scale, known.vs30_m_s, known.rjb_km) == (6, "Mw", 450, 19)
    assert (known.licence, known.citation, known.usable_period_s) == ("CC-BY 4.0", "The network of Testland", 8)
    assert list(record.channels) == ["H1", "H2", "V"]
    assert fetch("esm", *SITE, "--count", 2).status == 0 and len(mirror.downloads()) == 2
    assert fetch("esm", *SITE, "--count", 3).status == 0 and len(mirror.downloads()) == 3


def test_esm_by_filters_alone(fetch, mirror, empty):
    mirror.rows = [esm_row(1, code, epi_dist=40) for code in ("NONE", "TORN", "TWO", "ODD")]
    mirror.rows += [esm_row(2, "FAR", jb_dist=90), esm_row(3, "SMALL", mw=4.5)]
    weaker = [esm_file(mirror.rows[2], stream, 40) for stream in ("HGE", "HGN", "HGZ")]
    mirror.files["IT-2001-0001.IT.TWO"] = esm_zip(mirror.rows[2], [("README.txt", "Terms"), *weaker])
    mirror.files["IT-2001-0001.IT.ODD"] = esm_zip(esm_row(4, "ELSE", ml=4.4))
    mirror.mishaps = {"NONE": [204], "TORN": ["cut unseen"]}
    outcome = fetch("esm", "--magnitude", "5:", "--distance", ":30", "--json")
    assert outcome.status == 1 and [each["file"][-4:] for each in outcome.json["refused"]] == ["NONE", "TORN"]
    by_station = {record.metadata.station_code: record for record in stored(empty).values()}
    assert by_station["TWO"].channels["H1"].motion.pga == pytest.approx(1.0)
    assert by_station.keys() == {"TWO", "ELSE"} and by_station["ELSE"].metadata.magnitude == 4.4
    assert fetch("esm", "--magnitude", "8:").status == 1


def test_real_slammer_files_and_a_real_esm_recording(giatoc, mirror, catalog, shared):
    with zipfile.ZipFile(shared / "records/sources/slammer_part.zip") as archive:
        mirror.files = {name: archive.read(name) for name in archive.namelist() if "Friuli" in name or "EQ" in name}
    assert len(plan_fetch(catalog, FetchRequest("slammer", address=mirror.url)).offers) == 1072
    added = giatoc("fetch", "slammer", "--search", "friuli", "--from", mirror.url, "--json").json["added"]
    assert len(added) == 5 and [each["same_as"][:11] for each in added if each["same_as"]] == ["P695_RSN125"]
    row = esm_row(1, "ARS1", esm_event_id="EMSC-20190728_0000106", network_code="HI", event_time="2019-07-28T16:09:08")
    files = [(path.name, path.read_bytes()) for path in (shared / "records/formats/esm_ascii").glob("HI.ARS1*")]
    mirror.rows = [row]
    mirror.files["EMSC-20190728_0000106.HI.ARS1"] = esm_zip(esm_row(2, "ELSE"), files)
    (added,) = giatoc("fetch", "esm", "--from", mirror.url, "--json").json["added"]
    (record,) = api.get_records(catalog, [added["id"]])
    assert record.channels["V"].motion.pga == pytest.approx(0.00202093) and "Luzi" in record.metadata.citation
