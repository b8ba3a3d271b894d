"""What `check` takes, how it shows what it read, and the members that it fails."""

import json
import shutil

import numpy as np
import pytest

from app.values.suites.suite_files import SEED_REMARK
from app.workflows.suites.named_directions import likely_pairs

SITE = ("--agr", 0.1097, "--ground", "C", "--t1", 1.07)


@pytest.fixture(scope="module")
def written(starter_catalog, tmp_path_factory):
    import giatoc as api

    request = api.SelectionRequest(api.Site(agr_g=0.1097, ground="C"), api.Structure(1.07), count=4, components=2)
    folder = tmp_path_factory.mktemp("written") / "suite"
    api.write_suite(api.select_suite(starter_catalog, request), folder, api.Delivery(("etabs",), report=False))
    return folder


@pytest.fixture
def folder(written, tmp_path):
    return shutil.copytree(written, tmp_path / "suite")


@pytest.fixture
def series(folder):
    """The step and the samples in g of each record in X."""
    return [(t[1], in_g) for t, in_g in (np.loadtxt(path, unpack=True) for path in sorted(folder.glob("*_X.txt")))]


@pytest.fixture
def check(giatoc, tmp_path):
    def run(members, *options):
        for number, (dt, in_g) in enumerate(members):
            columns = np.column_stack([np.arange(in_g.size) * dt, in_g])
            np.savetxt(tmp_path / f"m{number}.txt", columns, "%.7g", header="time(s) acc(g)", comments="")
        files = [tmp_path / f"m{number}.txt" for number in range(len(members))]
        return giatoc("check", *files, *SITE, *options, "--json")

    return run


def finding(outcome, key):
    return next(each for each in outcome.json["review"] if each["key"] == key)


def strong_part(in_g):
    energy = np.cumsum(in_g**2)
    return in_g[slice(*np.searchsorted(energy, [0.05 * energy[-1], 0.95 * energy[-1]]))]


def test_members_that_are_no_analysis_fail_a_suite_whose_mean_passes(check, series):
    strong = [(dt, 3 * in_g) for dt, in_g in series]
    assert check(strong).status == 0
    dt, first = strong[0]
    t = np.arange(0, 20, dt)
    tones = 0.2 * np.sin(np.pi * t / 20) * sum(np.sin(2 * np.pi * t / period) for period in (0.3, 0.8, 1.9))
    peak = np.abs(first).argmax()
    snippet = first[peak - round(1 / dt) : peak + round(1 / dt)]
    for members, said in (
        ([*strong, (dt, strong_part(first))], "counted twice"),
        ([*strong, (2 * dt, np.pad(-strong_part(first), 900)[::2])], "counted twice"),
        ([(dt, 1e-4 * first), *strong[1:]], "under a tenth"),
        ([(dt, tones), *strong[1:]], "pure tones"),
        ([(dt, np.pad(snippet, 3000)), *strong[1:]], "shorter than the band"),
    ):
        outcome = check(members)
        assert all(rule["passed"] for rule in outcome.json["rules"]), said
        assert outcome.status == 1 and [said in fault for fault in outcome.json["faults"]] == [True]


def test_drift_a_cut_end_and_a_member_in_another_unit_draw_cautions(check, series):
    (dt, first), *others = [(dt, 1.5 * in_g) for dt, in_g in series]
    assert not finding(check(series), "quality")["caution"]
    drift = 0.5 * 0.004 * 9.80665 * (dt * first.size) ** 2
    for member, said in (
        (first + 0.004, f"drifts by {drift:.0f} m"),
        (first[: np.abs(first).argmax() + 5], "Ends during the shaking"),
        (first * 9.81, "Far stronger"),
    ):
        found = finding(check([(dt, member), *others]), "quality")
        assert found["caution"] and said in found["text"]


@pytest.fixture
def headerless(series, tmp_path):
    """Unscaled by 2, in three units and at their own steps, with the sheet that says so."""
    (tmp_path / "bare").mkdir()
    rows = ["File;Unit;Time step (s);Factor;Direction"]
    for n, ((dt, in_g), (unit, size)) in enumerate(
        zip(series, [("g", 1), ("gal", 980.665), ("m/s²", 9.80665), ("g", 1)], strict=True)
    ):
        np.savetxt(tmp_path / "bare" / f"gm[{n}].txt", in_g * size / 2)
        rows.append(f"GM[{n}].txt;{unit};{dt};2;x".replace(f"{dt}", f"{dt}".replace(".", ",")))
    (tmp_path / "bare" / "list.csv").write_text("\n".join(rows), encoding="utf-8-sig")
    return tmp_path / "bare"


def test_a_sheet_gives_each_file_its_unit_step_and_factor(giatoc, folder, headerless):
    expected = json.loads((folder / "suite.json").read_text(encoding="utf-8"))["fits"][0]["lowest_ratio"]
    archive = shutil.make_archive(str(headerless), "zip", headerless.parent, "bare")
    for files in ([], [headerless], [archive], sorted(headerless.iterdir())):
        outcome = giatoc("check", *files, "--sheet", headerless / "list.csv", *SITE, "--json")
        assert outcome.status == 0 and outcome.json["fits"][0]["lowest_ratio"] == pytest.approx(expected, rel=1e-5)
    assert [each["scale_factor"] for each in outcome.json["records"]] == [2] * 4
    shown = giatoc("check", "--sheet", headerless / "list.csv", *SITE).out
    assert all(words in shown for words in ("(sheet)", "Length s", "Peak g")) and "gm[1].txt" in shown.lower()


def test_one_step_for_all_is_shown_and_said(giatoc, headerless):
    shown = giatoc("check", headerless / "gm[0].txt", headerless / "gm[3].txt", "--unit", "g", "--dt", 0.02, *SITE).out
    assert shown.count("0.02 (--dt)") == 2 and shown.count("g (--unit)") == 2 and "one time step" in shown


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("{a},g,,1,X\nmissing.txt,g,0.01,1,X", "not among the files"),
        ("{a},g,,1,X", "no row for"),
        ("{a},gal,,1,X\n{b},g,,1,X", "itself states g"),
        ("{a},g,0.5,1,X\n{b},g,,1,X", "0.5 s was given"),
        ("{a},g,,0,X\n{b},g,,1,X", "above 0"),
        ("{a},g,,1,north\n{b},g,,1,X", "line 2"),
        ("{a},g,,1,Y\n{b},g,,1,", "No direction"),
        ("{a},g,,0.5,X\n{b},g,,,X", "factor is empty"),
    ],
)
def test_a_sheet_that_does_not_fit_its_files_is_refused(giatoc, folder, tmp_path, rows, said):
    a, b, *_ = sorted(folder.glob("*_X.txt"))
    (tmp_path / "s.csv").write_text(
        "File,Unit,dt,Factor,Direction\n" + rows.format(a=a.name, b=b.name), encoding="utf-8"
    )
    outcome = giatoc("check", a, b, "--sheet", tmp_path / "s.csv", *SITE)
    assert outcome.status == 2 and said in outcome.err


def test_our_own_zip_and_exports_are_taken(giatoc, folder):
    (folder / "my notes.txt").write_text("To be checked by Friday.", encoding="utf-8")
    expected = [fit["lowest_ratio"] for fit in giatoc("check", folder, *SITE, "--json").json["fits"]]
    archive = shutil.make_archive(str(folder), "zip", folder.parent, "suite")
    for given in (archive, folder / "suite.json", folder / "etabs"):
        outcome = giatoc("check", given, *SITE, "--json")
        assert outcome.status == 0, outcome.err
        assert [fit["lowest_ratio"] for fit in outcome.json["fits"]] == pytest.approx(expected, rel=1e-4)


def test_an_edited_folder_is_judged_as_it_now_is(giatoc, folder):
    def checked():
        return giatoc("check", folder, *SITE, "--json").json

    before, (first, second, *_) = checked(), sorted(folder.glob("*_X.txt"))
    np.savetxt(first, np.loadtxt(first) * [1, 0.3], header="time (s)  acceleration (g)")
    edited = checked()
    assert not edited["compliant"] and any(first.name in each for each in edited["warnings"])
    assert edited["fits"][1]["lowest_ratio"] == pytest.approx(before["fits"][1]["lowest_ratio"])
    for path in folder.glob("01_*"):
        path.unlink()
    assert len(checked()["records"]) == 3
    shutil.copyfile(second, folder / "mine_X.txt")
    assert "counted twice" in checked()["faults"][0]
    (folder / "etabs" / "GM2X.txt").write_text("0\n", encoding="ascii")
    assert "etabs/GM2X.txt: edited or removed" in checked()["faults"][0]


@pytest.mark.parametrize(
    ("pattern", "words", "is_read"),
    [
        ("E{}{n}.txt", "XY", True),
        ("Phuong {}/GM{n}.txt", "XY", True),
        ("GM{n}/{}.txt", "xy", True),
        ("{}-site{n}.txt", ("NS", "EW"), False),
        ("EQ{n}_{}.txt", "12", False),
        ("EQ{n}_{}.txt", ("doc", "ngang"), False),
        ("{}/GM{n}.txt", ("long", "short"), False),
    ],
)
def test_a_strong_direction_never_carries_a_weak_one_whatever_the_names(
    giatoc, folder, tmp_path, pattern, words, is_read
):
    for word, direction, times in zip(words, "XY", (1.8, 0.7), strict=True):
        for n, path in enumerate(sorted(folder.glob(f"*_{direction}.txt"))):
            copy = tmp_path / "sent" / pattern.format(word, n=n)
            copy.parent.mkdir(parents=True, exist_ok=True)
            np.savetxt(copy, np.loadtxt(path) * [1, times], "%.7g", header="time (s)  acceleration (g)")
    in_folder = giatoc("check", tmp_path / "sent", *SITE, "--json").json
    assert not in_folder["compliant"] and len(in_folder["fits"]) == 1 + is_read
    loose = giatoc("check", *(tmp_path / "sent").rglob("*.txt"), *SITE, "--json").json
    assert not loose["compliant"] and "two horizontals" in loose["faults"][0]


def test_factors_are_never_dropped_unseen(giatoc, headerless):
    forgotten = giatoc("check", headerless, "--unit", "g", "--dt", 0.01, *SITE)
    assert forgotten.status == 2 and "list.csv lists factors" in forgotten.err
    sheet = headerless / "list.csv"
    sheet.write_bytes(sheet.read_bytes().replace(b"Factor", b"Multiplier"))
    unknown = giatoc("check", "--sheet", sheet, *SITE)
    assert unknown.status == 2 and "“Multiplier” holds the scale factors" in unknown.err


def test_the_verdict_tells_of_g_counted_twice_and_of_a_period_left_unjudged(check, series):
    twice = check([(dt, 0.5 * 9.81 * in_g) for dt, in_g in series])
    assert "ONLY if the units are right" in twice.json["verdict"] and "really 0.4" in finding(twice, "quality")["text"]
    assert "ONLY in direction X" in check(series, "--t1-y", 2.5).json["verdict"]


def test_numbered_records_are_no_pairs():
    for pattern in ("TH{}.txt", "GM_{}.txt", "EQ{}.AT2", "THU{}.csv", "gm/{}.txt"):
        assert list(likely_pairs([pattern.format(number) for number in (*range(1, 13), 21, 22)])) == []
    assert list(likely_pairs(["kobe_H1.txt", "kobe_H2.txt", "other.txt"])) == [("kobe_H1.txt", "kobe_H2.txt")]


@pytest.mark.parametrize(
    "words",
    [("doc", "ngang"), ("Dọc", "Ngang"), ("BN", "DT"), ("chinh", "phu"), ("major", "minor"), "ab", "12", "abc"],
)
@pytest.mark.parametrize("pattern", ["{stem}_{word}.txt", "in/{stem}-{word} scaled.AT2", "{n:02}_{stem} ({word}).txt"])
def test_stems_with_the_same_endings_are_pairs(pattern, words):
    uses = [(stem, word) for stem in ("Kobe", "Loma_Prieta", "GM3") for word in words]
    names = [pattern.format(stem=stem, word=word, n=n) for n, (stem, word) in enumerate(uses)]
    assert next(likely_pairs(names)) == (names[0], names[1])
    assert next(likely_pairs([*names, pattern.format(stem="Duzce", word=words[0], n=99)])) == (names[0], names[1])


@pytest.mark.parametrize(
    ("names", "paired"),
    [
        ("doc_Kobe ngang_Kobe doc_Loma ngang_Loma", True), ("KobeDoc KobeNgang LomaDoc LomaNgang", True),
        ("GM1a GM1b GM2a GM2b GM3 GM4 GM5", True), ("Kobe_1 Kobe_2 Loma_1 Loma_2 Duzce Chichi Kocaeli", False),
        ("Rec1 Rec2 Rec3 Rec4 Art1 Art2 Art3", False), ("Kobe_Takatori Kobe_Nishi Loma_Gilroy Loma_Capitola", False),
        ("Kobe_doc Loma_doc Duzce_doc Chichi_doc", False), ("1 2 3 4", False), ("", False),
    ],
)  # fmt: skip
def test_which_names_pair_off(names, paired):
    assert any(likely_pairs([f"{name}.txt" for name in names.split()])) is paired


def test_a_matched_record_never_counts_beside_its_seed(giatoc, folder):
    first, *others = sorted(folder.glob("*_X.txt"))
    for remark, said in (
        (SEED_REMARK, "seed of a matched record"),
        (f"giatoc-origin=matched method=time-matching parent={others[0].stem}", "counted twice"),
    ):
        (copy := folder.with_name("copy.txt")).write_bytes(f"# {remark}\n".encode() + first.read_bytes())
        assert [said in each for each in giatoc("check", copy, *others, *SITE, "--json").json["faults"]] == [True]
