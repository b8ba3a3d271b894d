"""giatoc site-response, and what its results feed."""

import io
import json
from dataclasses import replace

import docx
import numpy as np
import pytest

from app.values.ground.site_response import SiteResponseRequest
from app.values.site.site import Site
from app.values.suites.review import cautions_of
from app.workflows.ground.files import ground_files, target_file
from app.workflows.ground.site_response import site_response
from app.workflows.ground.surface_suite import surface_suite
from app.workflows.site.hazard import design_basis
from app.workflows.site.target_sheet import read_target
from app.workflows.suites.delivery import Delivery, write_suite
from catalog.formats.common.reading import SourceFile
from engine.spectra import response_spectrum
from engine.units import G

THIN = "Thickness (m),Vs (m/s),Unit weight (kN/m3),PI\n8,200,18,20\n"


def for_ground(suite, ground, agr=0.0976):
    return replace(suite, basis=design_basis(Site(agr_g=agr, ground=ground), suite.basis.structure, ("X", "Y")))


def test_files_give_spectra_and_strains_where_they_are_asked_for(giatoc, files, metro):
    options = ("--borehole", metro, "--water-table", 5, "--scale-pga", 0.05, "--json")
    whole = giatoc("site-response", *files(2), *options).json
    asked = giatoc("site-response", *files(2), *options, "--depths", "25.5,0,60", "--periods", "1,0,0.333").json
    assert [each["name"] for each in asked["records"]] == ["aquake", "bquake"]
    for full, part in zip(whole["records"], asked["records"], strict=True):
        assert (part["periods_s"], part["depths_m"], part["converged"]) == ([1, 0, 0.333], [25.5, 0, 60], True)
        assert part["surface_psa_g"][0] == full["surface_psa_g"][full["periods_s"].index(1)]
        assert part["rock_psa_g"][1] == pytest.approx(0.05)
        assert part["surface_psa_g"][1] == pytest.approx(part["peak_acceleration_g"][1], rel=0.005)
        assert part["peak_strain"][:2] == pytest.approx([full["peak_strain"][full["depths_m"].index(25.5)], 0])
        assert part["site_period_s"] > asked["site_period_s"] == pytest.approx(0.6865, abs=1e-4)
    [direction] = asked["directions"]
    assert direction["design_strain"][0] == max(each["peak_strain"][0] for each in asked["records"])
    assert "asks for 3 or more" in asked["warnings"][0] and "not checked against" in asked["warnings"][1]


def test_a_linear_layer_responds_as_its_closed_form(giatoc, files, sheet):
    [path] = files(1)
    options = ("--linear", "--soil-damping", 5, "--rock-damping", 0, "--rock-vs", 900, "--rock-unit-weight", 22)
    found = giatoc("site-response", path, "--borehole", sheet(THIN), *options, "--periods", "0,0.16,1", "--json").json
    times, in_g = np.loadtxt(path, unpack=True)
    speed = 200 * np.sqrt(np.sqrt(0.99) + 0.1j)
    phase = 2 * np.pi * np.fft.rfftfreq(8192, times[1]) * 8 / speed
    surface = np.fft.irfft(np.fft.rfft(in_g, 8192) / (np.cos(phase) + 1j * 18 * speed / (22 * 900) * np.sin(phase)))
    [record] = found["records"]
    assert record["surface_psa_g"] == pytest.approx(response_spectrum(surface, times[1], [0, 0.16, 1]), rel=0.003)
    assert (found["method"], set(record["modulus_ratio"]), set(record["damping"])) == ("linear", {1}, {0.05})
    assert any("would soften" in each for each in found["warnings"])


def test_every_default_is_stated(giatoc, files, sheet):
    outcome = giatoc("site-response", *files(1), "--borehole", sheet("H,N,γ (kN/m3),PI\n4,5,,0\n5,30,19,\n"))
    for said in (
        "18 kN/m³ in layer no. 1,", "index is taken as 15 in layer no. 2,", "91·N^0.337 in every layer", "OCR",
        "water is taken to reach the surface", "Rock lies at 9 m, with Vs 800 m/s, 24 kN/m³ and 1 % damping",
    ):  # fmt: skip
        assert said in outcome.out
    assert outcome.status == 0 and "add the layers down to it" in outcome.err


@pytest.mark.parametrize(
    ("options", "status", "said"),
    [
        (("--iterations", 2), 1, "did not converge in 2 iterations"),
        (("--scale-pga", 0.6), 1, "does not hold beyond 1 %"),
        (("--scale-pga", 0.2), 0, "trusted up to about 0.4 %"),
    ],
)
def test_the_limits_of_the_method_are_said(giatoc, files, sheet, tmp_path, options, status, said):
    borehole, out = sheet("H,Vs,PI\n8,130,15\n"), tmp_path / "out"
    outcome = giatoc("site-response", *files(3), "--borehole", borehole, *options, "--out", out, "--no-report")
    assert outcome.status == status and said in outcome.err
    assert ("DO NOT DESIGN" in outcome.out, (out / "mean_surface_spectrum.csv").exists()) == (status, not status)
    assert json.loads((out / "surface" / "suite.json").read_text(encoding="utf-8"))["compliant"] is (not status)
    records = json.loads((out / "site_response.json").read_text(encoding="utf-8"))["records"]
    assert all(each["converged"] for each in records) is ("converge" not in said)


def test_a_suite_for_soil_is_refused_unless_the_user_insists(giatoc, rock_suite, response_folder, sheet, tmp_path):
    on_soil = for_ground(replace(rock_suite, records=rock_suite.records[:1]), "C")
    write_suite(on_soil, tmp_path / "soil", Delivery(("at2",), report=False))
    for given, said in (
        (tmp_path / "soil", "made for ground C"),
        (next((tmp_path / "soil").glob("01*X.txt")), "made for ground C"),
        (tmp_path / "soil" / "at2" / "GM1Y.AT2", "made for ground C"),
        (response_folder / "surface", "computed for a soil column"),
    ):
        outcome = giatoc("site-response", given, "--borehole", sheet(THIN))
        assert outcome.status == 2 and said in outcome.err and "--as-rock" in outcome.err
    outcome = giatoc("site-response", tmp_path / "soil", "--borehole", sheet(THIN), "--as-rock", "--json")
    assert len(outcome.json["records"]) == 2 and "may count twice" in outcome.err


def test_a_failing_rock_suite_fails_all_that_follows(rock_suite, sheet):
    weak = for_ground(replace(rock_suite, records=rock_suite.records[:3]), "A", 0.3)
    found = site_response(weak, sheet(THIN), SiteResponseRequest(linear=True))
    assert not found.usable and "NOT COMPLIANT" in found.faults[0].en and not surface_suite(found).compliant


def test_copies_and_second_components_are_no_more_analyses(files, sheet):
    paths, request = files(7), SiteResponseRequest(linear=True)
    assert [each.design_rule for each in site_response(paths, sheet(THIN), request).directions] == ["mean"]
    paths[6].write_bytes(paths[0].read_bytes())
    assert [(each.design_rule, each.copies) for each in site_response(paths, sheet(THIN), request).directions] == [
        ("worst", 1)
    ]
    found = site_response(files(3, ["q_NS.txt", "q_EW.txt", "q_UD.txt"]), sheet(THIN), request)
    assert [each.name for each in found.analyses] == ["GM1X", "GM1Y"] and "Vertical" in found.assumptions[-1].en


@pytest.mark.parametrize("pattern", ["{0}_U{1}.txt", "{0}_{1}.txt", "{0}_{2}.txt", "{2}/{0}.txt"])
def test_pairs_without_a_direction_never_count_as_twice_the_analyses(giatoc, files, sheet, tmp_path, pattern):
    for word in ("doc", "ngang"):
        (tmp_path / word).mkdir()
    names = [pattern.format(stem, *end) for stem in ("kobe", "loma") for end in ((1, "doc"), (2, "ngang"))]
    outcome = giatoc("site-response", *files(4, names), "--borehole", sheet(THIN))
    assert outcome.status == 2 and "two horizontals" in outcome.err and "_X and _Y" in outcome.err


@pytest.mark.parametrize(("ends", "directions"), [(("X", "Y"), "XYXY"), (("1_X", "2_X"), "XXXX")])
def test_names_that_end_in_a_direction_settle_it(files, sheet, ends, directions):
    paths = files(4, [f"{stem}_{end}.txt" for stem in ("kobe", "loma") for end in ends])
    found = site_response(paths, sheet(THIN), SiteResponseRequest(linear=True))
    assert "".join(each.name[-1] for each in found.analyses) == directions


def test_the_surface_motions_are_a_suite_to_check_and_export(giatoc, response, response_folder, tmp_path):
    exported = giatoc("export", response_folder / "surface", "--format", "plaxis", "--out", tmp_path / "x", "--json")
    assert exported.status == 0 and {each["origin"] for each in exported.json["records"]} == {"simulated"}
    times, surface = np.loadtxt(tmp_path / "x" / "plaxis" / "GM2Y.txt", unpack=True)
    assert response_spectrum(surface / G, times[1], [1.0]) == pytest.approx(
        response.analyses[3].surface_psa_g[response.places_of((1.0,))], rel=1e-3
    )
    against_the_code = ("check", response_folder / "surface", "--ground", "D", "--t1", 0.9, "--agr")
    assert (giatoc(*against_the_code, 0.04).status, giatoc(*against_the_code, 0.0976).status) == (0, 1)


def test_the_mean_surface_spectrum_is_a_target(giatoc, response, response_folder, files, metro, tmp_path):
    target = read_target(response_folder / "mean_surface_spectrum.csv")
    assert target.sa_g == pytest.approx(np.mean([each.surface_psa_g for each in response.analyses], axis=0), rel=2e-4)
    assert (target.periods_s[0], target.periods_s[-1], target.pga_g) == (0, 20, target.sa_g[0])
    out = tmp_path / "out"
    giatoc("site-response", *files(3), "--borehole", metro, "--out", out, "--no-report")
    checked = giatoc("check", out / "surface", "--target", out / "mean_surface_spectrum.csv", "--t1", 1)
    assert checked.status == 0 and "against its own mean spectrum" in checked.out


def test_unchecked_pairs_qualify_the_surface_verdict_too(files, sheet):
    found = site_response(files(2, ["q_NS.txt", "q_EW.txt"]), sheet(THIN), SiteResponseRequest(linear=True))
    suite = surface_suite(found)
    assert "rock motions were not checked" in " ".join(each.text.en for each in cautions_of(suite))


def test_the_within_motion_drives_a_fixed_base_to_the_same_surface_motion(giatoc, files, sheet, tmp_path):
    out = tmp_path / "out"
    options = ("--linear", "--soil-damping", 5, "--depths", 6.5, "--out", out, "--no-report", "--lang", "en")
    giatoc("site-response", *files(1), "--borehole", sheet(THIN), *options)
    surface = np.loadtxt(next((out / "surface").glob("01*")))[:, 1] * G
    for depth in (6.5, 8):
        folder = out / "within" / f"{depth}m" / "plaxis"
        times, base = np.loadtxt(folder / "GM1X.txt", unpack=True)
        phase = 2 * np.pi * np.fft.rfftfreq(8192, times[1]) * depth / (200 * np.sqrt(np.sqrt(0.99) + 0.1j))
        top = np.fft.irfft(np.fft.rfft(base, 8192) / np.cos(phase))
        assert top[:1000] == pytest.approx(surface[-base.size :][:1000], abs=0.01 * np.abs(surface).max())
        assert "FIXED base" in (folder / "README.txt").read_text(encoding="utf-8-sig")


@pytest.mark.parametrize(
    ("language", "said"), [("en", "The water table is at 5 m"), ("vi", "Mực nước ngầm ở độ sâu 5")]
)
def test_the_report(response, language, said):
    named = replace(response, borehole=replace(response.borehole, name="<b>HK1</b> {x}.csv"))
    files = ground_files(named, language)
    page, document = files["report.html"].decode().replace("\xa0", " "), docx.Document(io.BytesIO(files["report.docx"]))
    pga = f"{response.mean_surface_psa_g[0]:.3f}".replace(".", "." if language == "en" else ",")
    assert said in page and f"{pga} g" in page and "&lt;b&gt;HK1&lt;/b&gt; {x}.csv" in page
    assert len(document.inline_shapes) == 2 and files["profiles.png"].startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (("--depths", 9), "--depths must be from 0 to 8"), (("--soil-damping", 5), "goes with --linear"),
        (("--linear", "--soil-damping", 0.05), "from 0.2 to 40 %"), (("--rock-vs", "nan"), "--rock-vs"),
        (("--water-table", -2), "--water-table"), (("--format", "plaxis"), "--out"), (("missing.AT2",), "missing.AT2"),
    ],
)  # fmt: skip
def test_bad_input_is_named(giatoc, files, sheet, options, said):
    outcome = giatoc("site-response", *files(1), "--borehole", sheet(THIN), *options)
    assert outcome.status == 2 and said in outcome.err


def test_a_wrong_unit_is_refused(giatoc, sheet, tmp_path):
    np.savetxt(tmp_path / "gal.txt", 90 * np.sin(np.arange(500) / 5))
    outcome = giatoc("site-response", tmp_path / "gal.txt", "--borehole", sheet(THIN), "--unit", "g", "--dt", 0.01)
    assert outcome.status == 2 and "peaks at 90 g" in outcome.err


def test_a_column_that_rings_still_gives_a_target_and_a_suite(rock_suite, sheet):
    request = SiteResponseRequest(linear=True, rock_vs_m_s=2000)
    found = site_response(rock_suite, sheet("H,Vs,γ,PI\n40,110,16,50\n"), request)
    assert found.site_period_s == pytest.approx(4 * 40 / 110) and surface_suite(found).compliant
    target = read_target(SourceFile("mean.csv", target_file(found)))
    assert max(target.sa_g) > 2 * target.pga_g
