"""giatoc soil, and the borehole sheet."""

import openpyxl
import pytest

from app.workflows.ground.borehole import read_borehole


def test_metro_line_3_is_ground_d_by_its_blow_counts(giatoc, tmp_path):
    book = openpyxl.Workbook()
    for row in [("Chiều dày (m)", "Chỉ số SPT"), (2.5, 11), (15, 7), (3.5, 21), (15, 41), (11, 50), (13, 100)]:
        book.active.append(row)
    book.save(tmp_path / "hố khoan.xlsx")
    found = giatoc("soil", tmp_path / "hố khoan.xlsx", "--json").json
    assert [round(layer["vs_m_s"], 2) for layer in found["layers"]] == [204.17, 175.32, 253.88, 318.09, 340.09, 429.58]
    assert (round(found["vs30_m_s"], 1), found["ground_by_vs30"]) == (214.5, "C")
    assert (round(found["n30"], 1), found["ground"], found["warnings"]) == (10.9, "D", [])
    assert "{rayleigh_alpha:.2f} {rayleigh_beta:.2e}".format(**found["layers"][1]) == "1.38 1.36e-03"
    shown = giatoc("soil", tmp_path / "hố khoan.xlsx").out
    assert "Ground D" in shown and "214.5 m/s (estimated from N) gives C" in shown


@pytest.mark.parametrize(
    ("layers", "ground"),
    [
        # Vs measured
        ("30,801,", "A"), ("30,800,", "B"), ("30,179,", "D"), ("4,200,\n26,900,", "B"), ("30,200,8", "C"),
        # N alone
        ("3,,8\n12,,9\n15,,13", "D"), ("30,,15", "C"), ("30,,50", "C"), ("30,,51", "B"), ("30,,400", "B"),
        ("5,,0\n25,,40", "D"), ("30,,>50", "B"), ("30,,50/10", "B"), ("30,,12/30", "D"), ("30,-,≥ 50", "C"),
        # Some of each: the softer reading
        ("2,190,\n28,,10", "D"), ("10,100,\n20,,30", "D"), ("15,250,\n15,,25", "C"), ("30,200,\n10,,2", "C"),
        # Vs that was only computed from N
        ("10,183,8\n20,216,13", "D"), ("10,185,8\n20,215,13\n5,800,", "D"), ("30,197.7,10", "D"),
        ("10,180,8\n18,220,13\n9,400,>50", "D"), ("10,183,8\n20,260,13", "C"),
        # Rock that continues, and lenses
        ("10,200,\n20,900,", "E"), ("10,,8\n20,900,", "E"), ("8,120,\n0.5,850,\n31.5,140,", "D"),
        ("8,120,\n6,1500,\n16,140,", "D"), ("2,150,\n0.5,900,\n9,150,\n20,1000,", "E"),
        ("0.3,900,\n10,150,\n20,1000,", "E"), ("10,200,\n8,1200,\n1,600,\n11,1200,", "E"), ("21,200,\n9,900,", "C"),
    ],
)  # fmt: skip
def test_ground_types(sheet, layers, ground):
    column = read_borehole(sheet(f"thickness,Vs,N\n{layers}\n"))
    assert column.ground == ground and column.summary.vi.startswith(f"Nền loại {ground}")


@pytest.mark.parametrize(
    ("layers", "said"),
    [
        ("12,90,,\n18,250,,", "likely ground S1"), ("6,,1,\n1,,12,\n6,,0,\n20,,20,", "likely ground S1"),
        ("10,130,,55\n20,250,,", "likely ground S1"), ("30,95,,20", "likely ground S1"),
        ("9,90,,\n21,250,,", ""), ("12,,2,0\n18,,20,0", ""), ("30,300,,55", ""), ("30,900,100,", ""),
        ("10,,8,\n20,,>50,", "the ground is E"), ("30,200,8,", "softer ground D"),
    ],
)  # fmt: skip
def test_warnings(giatoc, sheet, layers, said):
    outcome = giatoc("soil", sheet(f"thickness,Vs,N,PI\n{layers}\n"), "--json")
    assert (outcome.status, outcome.json["likely_s1"]) == (0, "S1" in said)
    assert said in outcome.err and bool(said) == bool(outcome.json["warnings"])


@pytest.mark.parametrize(
    "content",
    [
        "From (m),To (m),N\n0,2.5,4\n2.5,12,9\n12,31,20",
        "Độ sâu (m);SPT\n2,5;4\n12;9\n31;20",
        "Depth,N\n0 - 2.5,4\n2.5–12,9\n12÷31,20",
        "Thickness,Bottom,N\n2.5,2.5,4\n9.5,12,9\n19,31,20",
    ],
)
def test_depths_in_place_of_thicknesses(sheet, content):
    assert [layer.thickness_m for layer in read_borehole(sheet(content)).layers] == [2.5, 9.5, 19]


@pytest.mark.parametrize(
    ("heading", "weight", "index"),
    [("Unit weight (kN/m³)", 17.652, 15), ("Dung trọng (g/cm3)", 1.8, 0.15), ("γ", 1.8, 15), ("Density", 1800, 15)],
)
def test_unit_weights_and_plasticity(sheet, heading, weight, index):
    first, second = read_borehole(sheet(f"H,N,{heading},Ip\n10,5,{weight},{index}\n20,30,,NP")).layers
    assert (first.unit_weight_kn_m3, first.plasticity_index) == pytest.approx((17.652, 15), abs=1e-3)
    assert (second.unit_weight_kn_m3, second.plasticity_index) == (None, 0)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("H,N\n29,10", "needs 30 m"), ("H,N\n10,5\n20,", "line 3"), ("H,N\n-3,5", "thickness"), ("H,N", "no layers"),
        ("H,N\n30,8-12", "not a number"), ("H,N\n30,5/7", "not a number"), ("H,Vs,N\n30,200,-4", "SPT N must"),
        ("H,n (%)\n30,45", "n (%)"), ("H (ft),N\n100,5", "not in m"), ("H,N,γ (pcf)\n30,5,120", "kN/m3"),
        ("H,N,γ (kN/m3)\n30,5,1.8", "from 10 to 30"), ("H,Vs\n12,150\n,900", "bedrock"),
        ("From,To,N\n0,5,4\n8,31,9", "no gap"), ("Depth,N\n0,4\n10,9\n35,20", "thickness or bottom"),
        ("Depth,N\n10,4\n8,9\n35,20", "line 3"), ("H,To,N\n5,5,4\n26,35,9", "add up to 31"),
        ("H,N\n10,20\n12,30\nH,N\n20,4", "again on line 4"),
        ("To,N\n22,30\nTo,N\n20,4\n40,9", "no gap"),
        ("Hố khoan,H,N\nHK1,20,30\nHK2,20,4", "several boreholes"),
        ("STT,H,N\n1,8,5\n2,12,9\nTotal,20,14", "is 20 m deep"), ("STT,H,N\n1,8,5\n2,12,9\nTổng cộng,20,14", "is 20 m"),
        ("STT,H,N\n1,8,5\n2,12,9\nTổng chiều dày:,20,14", "is 20 m deep"),
        ("Số hiệu hố khoan,H,N\n1,20,30\n2,20,4", "several boreholes (1, 2)"),
        ("Tên HK,H,N\nA,20,30\nB,20,4", "several boreholes"), ("Ký hiệu,H,N\nHK1,20,30\nHK2,20,4", "(HK1, HK2)"),
        ("Vị trí,H,N\nMố M1,9,9\nMố M1,20,30\nTrụ T1,20,4", "several boreholes"),
        ("Lý trình,H,N\nKm1+200,9,9\n,20,30\nKm1+500,20,4", "several boreholes"),
        ("Lớp,H,N\n1,10,20\n2,22,30\n1,15,5\n2,22,20", "line 4: the layer numbers start again"),
        ("STT,H,N,Depth\n1,10,20,10\n2,22,30,32\n1,15,5,15\n2,22,20,37", "start again"),
        ("Layer,H,N\nL2,9,20\nL3,9,30\nL4,20,30\nL1,15,5\nL5,22,20", "start again"),
        ("Lớp,H,N\n4,25,50\n3,10,30\n2,10,5\n1,8,3", "numbered 4, 3, 2, 1"),
        ("Lớp,H,N\n1,3,8\n10,25,50\n2,8,3", "from the surface down"),
        ("Lớp,H,N\n1,8,12\n2,6,14\n3,6,16\n,20,42", "line 5: this row names no layer"),
        ("STT,H,N\n1,8,12\n2,12,14\nΣ,20,13", "row of totals"), ("H,N\n8,12\n6,14\n6,16\n20,42", "row of totals"),
    ],
)  # fmt: skip
def test_a_doubtful_borehole_is_refused(giatoc, sheet, content, said):
    outcome = giatoc("soil", sheet(content + "\n"))
    assert outcome.status == 2 and said in outcome.err


@pytest.mark.parametrize(
    "content",
    [
        "Lớp,H,N\n1,5,4\n2,5,9\n3,2,20\n2,8,9\n4,20,30", "Lớp,H,N\n1,5,4\n2,1,9\n1,5,4\n3,20,30",
        "Lớp,H,N\n1a,5,4\n1b,5,9\nTK,2,20\n1b,8,9\n2,9,30\n,9,35", "Lớp,H,N\n1,8,4\n2,12,9\n3,20,13",
        "Lớp,H,To,N\n1,9,9,4\n2,9,18,9\n1,9,27,4\n2,9,36,9", "Lớp,Depth,N\n3,9,4\n2,18,9\n1,36,20",
        "Lớp,H,To,N\n1,8,8,4\n2,12,20,9\n,20,40,13", "Ký hiệu,H,N\nCL,9,4\nCL,9,6\nSM,20,20",
        "Tên HK,Lý trình,Mẫu,H,N\nHK1,Km1+200,HK1-1,9,4\nHK1,,HK1-2,25,20",
    ],
)  # fmt: skip
def test_ordinary_logs_keep_every_layer(sheet, content):
    assert len(read_borehole(sheet(content)).layers) == content.count("\n")


def test_what_may_have_been_misread_is_said(giatoc, sheet):
    outcome = giatoc("soil", sheet("H,N,Downhole\n2,0,90\n17,7,150\n21,21,200\n36,41,300\n47,50/8,400\n"))
    assert "as depths would" in outcome.err and 'not read: "Downhole"' in outcome.err
    assert "counts as N = 0.5" in outcome.out and "counts as N = 51" in outcome.out


def test_a_workbook_holds_one_borehole_whatever_else_is_in_it(giatoc, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(("Layer", "Depth", "Unit weight", "PI"))
    book.active.append(("sample", 3, 18, 12))
    for title, blows, expected in (("HK1", 30, "Ground C"), ("HK2", 4, "several boreholes (HK1, HK2)")):
        page = book.create_sheet(title)
        page.append(("H", "N"))
        page.append((30, blows))
        book.save(tmp_path / "site.xlsx")
        outcome = giatoc("soil", tmp_path / "site.xlsx")
        assert expected in outcome.out + outcome.err
