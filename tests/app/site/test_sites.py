"""giatoc target, sites and sources, and the sheets that they read."""

import math

import pytest
from pydantic import TypeAdapter

from app.values.site.site import Hazard, Site
from app.workflows.site.hazard import resolve_site
from engine.errors import InputError


@pytest.fixture
def sheet(tmp_path):
    def write(content, encoding="utf-8"):
        path = tmp_path / "sheet.csv"
        path.write_text(content, encoding=encoding)
        return path

    return write


def test_the_edition_chooses_the_table_and_shows_the_other(giatoc):
    site = ("target", "--site", "thanh xuan", "--ground", "c", "--periods", "0,0.4", "--json")
    old, new = giatoc(*site).json, giatoc(*site, "--edition", 2025, "--importance", "c3-b").json
    assert (old["agr_g"], old["other_agr_g"], new["agr_g"], new["other_agr_g"]) == (0.1097, 0.12, 0.12, 0.1097)
    assert "Annex H" in old["agr_source"] and "QCVN 02:2022" in new["agr_source"]
    assert old["sa_g"] == pytest.approx([0.1097 * 1.15, 0.1097 * 1.15 * 2.5])
    assert new["sa_g"][0] == pytest.approx(0.12 * 1.4 * 1.15)
    assert giatoc(*site, "--importance", "I", "--agr", 0.2).json["sa_g"][0] == pytest.approx(0.25 * 1.15)
    assert "C1" in giatoc(*site, "--edition", 2025, "--importance", "II").err


def test_the_2025_edition_takes_the_spectrum_type_from_the_province(giatoc):
    district = next(each for each in giatoc("sites", "--json").json if each["spectrum_type_2025"] == 2)
    site = ("target", "--site", f"{district['name']}, {district['province']}", "--ground", "A", "--json")
    assert [giatoc(*site, "--edition", year).json["spectrum"]["spectrum_type"] for year in (2012, 2025)] == [1, 2]


@pytest.mark.parametrize(
    ("agr", "edition", "said", "unsaid"),
    [
        (0.03, 2012, "is very low", "exactly"),
        (0.04, 2012, "is low", "is very low"),
        (0.04, 2025, "is very low", "is low"),
        (0.08, 2012, "exactly the bound", "is low"),
        (0.13, 2012, "intensity VIII", "low"),
    ],
)
def test_notes_on_seismicity(giatoc, agr, edition, said, unsaid):
    notes = " ".join(giatoc("target", "--agr", agr, "--ground", "A", "--edition", edition, "--json").json["notes"])
    assert said in notes and unsaid not in notes


@pytest.mark.parametrize(
    ("agr", "grade"), [(0.011, "< V"), (0.012, "V"), (0.03, "V"), (0.06, "VI"), (0.12, "VII"), (0.13, "VIII")]
)
def test_the_intensity_follows_agr_whatever_the_ground_and_importance(giatoc, agr, grade):
    notes = giatoc("target", "--agr", agr, "--ground", "D", "--importance", "I", "--json").json["notes"]
    assert f"intensity {grade} on" in " ".join(notes)


def test_type_2_follows_annex_a_in_the_2025_edition_only(giatoc):
    site = ("target", "--agr", 0.1, "--ground", "C", "--spectrum-type", 2, "--periods", "5,8,12", "--json")
    branch = [0.15 * 2.5 * 0.25 * 1.2 / period**2 for period in (5, 8, 12)]
    dg = 0.025 * 0.15 * 0.25 * 1.2
    assert giatoc(*site).json["sa_g"] == pytest.approx(branch)
    assert giatoc(*site, "--edition", 2025).json["sa_g"] == pytest.approx(
        [branch[0], 1.75 * dg * (2 * math.pi / 8) ** 2, dg * (2 * math.pi / 12) ** 2]
    )


@pytest.mark.parametrize(
    ("given", "in_force", "prescribed"),
    [
        ({"name": "Thanh Xuân"}, 0.12, 1),
        ({"name": "Thanh Xuân", "agr_g": 0.05, "edition": 2025, "spectrum_type": 2}, 0.12, 1),
        ({"name": "Quận 1", "edition": 2025, "spectrum_type": 1}, 0.06, 2),
        ({"name": "Quận 1"}, 0.06, 1),
        ({"agr_g": 0.1, "edition": 2025}, None, None),
        ({"agr_g": 0.1, "spectrum_type": 2}, None, 1),
    ],
)
def test_what_the_code_prescribes_is_known_beside_what_is_used(given, in_force, prescribed):
    hazard = resolve_site(Site(ground="C", **given))
    assert (hazard.agr_in_force_g, hazard.code_spectrum_type) == (in_force, prescribed)


def test_a_hazard_stored_by_release_1_0_keeps_its_target():
    adapter = TypeAdapter(Hazard)
    stored = adapter.dump_python(resolve_site(Site("Quận 1", ground="C", edition=2025)), mode="json")
    assert adapter.validate_python(stored).horizontal.shape.te == 6
    del stored["agr_in_force_g"], stored["code_spectrum_type"], stored["horizontal"]["annex_a_for_type_2"]
    opened = adapter.validate_python(stored)
    assert (opened.horizontal.shape.te, opened.agr_in_force_g, opened.code_spectrum_type) == (None, 0.06, 2)


def test_an_ambiguous_name_lists_the_candidates(giatoc):
    outcome = giatoc("target", "--site", "Châu Thành", "--ground", "C")
    assert outcome.status == 2 and "An Giang" in outcome.err and not outcome.out


@pytest.mark.parametrize(
    ("content", "encoding", "options"),
    [
        ("T (s),Sa (g)\n0,0.1\n0.5,0.3\n2,0.05\n", "utf-8", ()),
        ("Chu kỳ (s);Gia tốc phổ (m/s2)\r\n2;0,4903325\r\n0,5;2,941995\r\n0;0,980665\r\n", "utf-16", ()),
        ("0.5 294.1995\n2 49.03325\n", "ascii", ("--target-unit", "gal", "--pga", 0.1)),
    ],
)
def test_a_target_file_in_any_ordinary_form(giatoc, sheet, content, encoding, options):
    found = giatoc("target", "--target", sheet(content, encoding), *options, "--periods", "0.5,1.25", "--json").json
    assert [found["pga_g"], *found["sa_g"]] == pytest.approx([0.1, 0.3, 0.175])


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("T,Sa\n0,0.1\n2,0.05\n", "no unit"),
        ("T,Sa (g)\n0.1,0.1\n2,0.05\n", "T = 0"),
        ("T,Sa (g)\n0,0.1\n0.3,0.25\n1,0.05\n", "never extrapolated"),
        ("T,Sa (g)\n0,0.1\n1,\n2,0.05\n", "line 3"),
        ("T,Sa (g)\n0,0.1\n2,0.2\n2,0.05\n", "two values"),
        ("T,Sa (g)\n0,98\n2,49\n", "Sa must be"),
        ("T (ms),Sa (g)\n0,0.1\n2000,0.05\n", "not in s"),
    ],
)
def test_a_doubtful_target_file_is_refused(giatoc, catalog, sheet, tmp_path, content, said):
    outcome = giatoc("select", "--target", sheet(content), "--t1", 1, "--out", tmp_path / "out")
    assert outcome.status == 2 and said in outcome.err


def test_the_five_sources_seen_from_ba_dinh(giatoc):
    ranked = giatoc("sources", "--json").json
    assert [round(981 * each["pga_g"], 2) for each in ranked] == [145.57, 76.38, 74.54, 39.06, 19.89]
    assert "Sông Hồng – Sông Chảy governs" in giatoc("sources").out


def test_the_users_sources(giatoc, sheet):
    file = sheet("Nguồn;Mw;Độ sâu (km);Khoảng cách (km)\nXa;7,0;25;90\nGần;5,5;15;13\n")
    assert [each["name"] for each in giatoc("sources", file, "--json").json] == ["Gần", "Xa"]


def test_a_ward_takes_the_largest_agr_of_its_districts_and_names_them(giatoc):
    site = ("target", "--site", "Phường Phú Thượng, Hà Nội", "--ground", "C", "--json")
    old, new = giatoc(*site).json, giatoc(*site, "--edition", 2025).json
    assert (old["agr_g"], old["other_agr_g"], old["agr_in_force_g"], new["agr_g"]) == (0.1081, 0.12, 0.12, 0.12)
    note = new["notes"][-1]
    assert "Quận Bắc Từ Liêm (0.12 g), Quận Tây Hồ (0.1 g)" in note
    chosen = giatoc(*site[:2], note.split("“")[1].split("”")[0], *site[3:], "--edition", 2025).json
    assert chosen["agr_g"] == 0.1


@pytest.mark.parametrize(
    ("name", "other"),
    [
        ("Cầu Giấy, Hà Nội", "Phường Cầu Giấy"),
        ("Huyện Phú Lộc", "Phú Lộc (2025)"),
        ("Q. Cầu Giấy", ""),
        ("Thanh Xuân", ""),
    ],
)
def test_a_district_points_to_its_namesake_of_another_agr(name, other):
    notes = [note.en for note in resolve_site(Site(name, ground="C")).notes if "If you mean" in note.en]
    assert other in notes[0] if other else not notes


@pytest.mark.parametrize(
    ("name", "said"), [("Thành phố Huế", "0.04 to 0.08 g"), ("thai nguyen", " g"), ("Ba Đình", "")]
)
def test_a_district_with_its_provinces_name_points_to_the_higher_agr_there(name, said):
    notes = [note.en for note in resolve_site(Site(name, ground="C")).notes if "whole province" in note.en]
    assert said in notes[0] if said else not notes


def test_a_class_of_the_other_edition_is_called_so():
    with pytest.raises(InputError, match="a class of --edition 2025"):
        Site("Ba Đình", ground="C", importance="C3-a")


def test_the_newer_edition_is_named_once_where_none_is_given(giatoc):
    site = ("target", "--agr", 0.1, "--ground", "C", "--json")
    unsaid, said = giatoc(*site), giatoc(*site, "--edition", 2012)
    assert unsaid.out == said.out and not said.err
    assert unsaid.err.count("\n") == 1 and "--edition 2025" in unsaid.err


def test_sites_lists_wards_but_keeps_its_json_for_districts(giatoc):
    assert len(giatoc("sites", "--json").json) == 705 and len(giatoc("sites", "--wards", "--json").json) == 3321
    assert [each["name"] for each in giatoc("sites", "cau giay", "--json").json] == ["Quận Cầu Giấy"]
    assert giatoc("sites", "khuong dinh", "--json").json[0]["name"] == "Phường Khương Đình"
    lines = giatoc("sites", "ha noi").out.splitlines()
    assert len(lines) < 50 and "not shown" in lines[-1]


@pytest.mark.parametrize("typed", ["TP Điện Biên", "888 Võ Nguyên Giáp, TP Điện Biên", "tp dien bien, dien bien"])
def test_a_city_with_its_name_cut_short_is_not_taken_for_the_rural_district(typed):
    with pytest.raises(InputError, match="Thành phố Điện Biên Phủ"):
        resolve_site(Site(typed, ground="C"))
