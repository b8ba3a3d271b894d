import json
import zipfile

import numpy as np
import pytest

pytestmark = pytest.mark.xdist_group("web")


def test_the_example_runs_from_the_rock_to_the_tunnel_in_vietnamese(office, visit):
    visitor = visit(office[0], "ground", "vi")
    visitor.click("gr_example")
    assert visitor.page.get_by_text("PGA trung bình tại mặt đất").count() == 0
    visitor.click("gr_run")
    assert visitor.sees("chu kỳ nền 0,69 s") and visitor.sees("Mực nước ngầm ở độ sâu 5 m")
    assert visitor.download("gr_target").read_text(encoding="utf-8-sig").startswith("T (s),Sa (g)")

    visitor.click("gr_analysis", "Vỏ hầm")
    visitor.sees("Nội lực tăng thêm do động đất")
    with zipfile.ZipFile(visitor.download("gr_tunnel_zip")) as archive:
        found = json.loads(archive.read("tunnel.json"))
    assert len(found["analyses"]) == 7 and visitor.sees(f"mô men {found['moment_knm']:.2f}".replace(".", ","))

    visitor.type("gr_water_table", "2,5")
    visitor.notice("info", "Số liệu nhập đã thay đổi")
    assert visitor.page.get_by_text("Nội lực tăng thêm do động đất").count() == 0


def test_a_given_strain_needs_no_borehole(office, visit):
    visitor = visit(office[0], "ground")
    visitor.click("gr_analysis", "Tunnel lining")
    visitor.click("gr_strain_from", "Given")
    for key, value in {
        "radius": 3,
        "thickness": 0.3,
        "lining_modulus": 24800,
        "soil_modulus": 312,
        "strain": 0.252,
    }.items():
        visitor.type(f"gr_{key}", value)
    assert "--" not in visitor.notice("bad", "not a percentage")
    visitor.type("gr_strain", 0.00252)
    visitor.notice("info", "moment 188.81 kNm/m · shear 125.87 kN/m · thrust 1045.38 kN/m")


def test_uploaded_files_that_do_not_converge_give_no_design_forces(office, visit):
    noise = np.random.default_rng(0).normal(0, 0.03, 600) * np.hanning(600)
    motion = "time (s),acceleration (g)\n" + "".join(f"{n / 100},{value:.6f}\n" for n, value in enumerate(noise))
    lining = {"gr_radius": 2, "gr_thickness": 0.25, "gr_lining_modulus": 30000, "gr_depth": 8}
    visitor = visit(office[0], "ground", gr_source="files", gr_iterations=1, gr_analysis="tunnel", **lining)
    for key, name, content in (("gr_borehole", "<i>HK1.csv", "H,Vs\n15,150\n"), ("gr_files", "rock.csv", motion)):
        visitor.upload(key, [{"name": name, "mimeType": "text/csv", "buffer": content.encode()}])
    visitor.click("gr_run")
    said = visitor.notice("bad", "DO NOT DESIGN")
    assert "Most iterations" in said and "--" not in said and visitor.sees("in <i>HK1.csv")
