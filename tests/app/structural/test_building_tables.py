from dataclasses import replace

import pytest

from app.workflows.structural.building_files import BuildingTables, read_building
from app.workflows.structural.columns import TableUnits
from app.workflows.structural.files import example_building
from catalog.formats.common.reading import SourceFile
from catalog.formats.sheets.writing import write_sheet
from engine.errors import InputError

STOREYS = "Storey,Height (m),Mass (t),Mode 1\n1,4,100,0.5\n2,3.5,100,1\n"
CURVE = "Roof displacement (mm),Base shear (kN),Floor 1 (mm)\n0,0,0\n50,980.665,25\n200,1100,140\n"
MODES = "Mode,Gamma,Phi roof,Effective mass (t),Period (s),Damping (%)\n1,12,0.1,180,0.55,2\n"


def read(storeys=STOREYS, curve=CURVE, modes=None, **units):
    def file(name, content):
        return content and SourceFile(name, content if isinstance(content, bytes) else content.encode())

    tables = (file("s.csv", storeys), (file("p.csv", curve),), file("m.csv", modes))
    return read_building(BuildingTables(*tables, TableUnits(**units)))


@pytest.mark.parametrize(
    "given",
    [
        {},
        {"storeys": "Story,Height (mm),Mass (kg),phi1\nRoof,3500,1e5,-0.02\nStory1,4000,1e5,-0.01\nBase,0,0,0\n"},
        {"storeys": "Nhà A\n\nTầng;Chiều cao (m);Khối lượng (tấn);Dạng 1\nTầng 2;3,5;100;1\nTầng 1;4;100;0,5\n"},
        {"storeys": "Storey,Height (m)\n1,4\n2,3.5\n", "modes": MODES},
        {"curve": "Chuyển vị đỉnh (cm);Lực cắt đáy (T);Tầng 1 (cm)\n5;100;2,5\n20;112,1688;14\n".encode("utf-16")},
        {"curve": "step,u2_m,u1_m,base_shear_kN\n1,-0.05,-0.025,980.665\n2,-0.2,-0.14,1100\n"},
        {
            "curve": write_sheet(
                ["Floor 1 (m)", "Floor 2 (m)", "Vb (N)"], [[0.025, 0.05, 980665], [0.14, 0.2, 11e5]], "xlsx"
            )
        },
        {"curve": CURVE.replace(" (mm)", "").replace(" (kN)", ""), "displacement": "mm", "force": "kN"},
    ],
)
def test_one_building_in_many_spellings(given):
    building = read(**given)
    [mode] = building.modes
    assert (building.heights.tolist(), building.warnings) == ([4, 3.5], ())
    assert (mode.roof_participation, mode.effective_mass) == pytest.approx((1.2, 180e3))
    assert mode.damping == (0.02 if "modes" in given else 0.05)
    assert mode.pushover.shear == pytest.approx([0, 980665, 11e5], rel=1e-6)
    assert mode.pushover.floors.ravel() == pytest.approx([0, 0, 0.025, 0.05, 0.14, 0.2])


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"curve": CURVE.replace(" (kN)", "")}, "states no unit.*--force-unit"),
        ({"curve": CURVE.replace("(kN)", "(kNm)")}, "must be one of N, kN"),
        ({"displacement": "m"}, "contradicts --displacement-unit"),
        ({"mass": "lb"}, "--mass-unit must be one of"),
        ({"curve": CURVE.replace("1100", "")}, 'Line 4: "Base shear .kN." is empty'),
        ({"curve": CURVE.replace("Floor 1", "Note")}, "needs a column “Floor 1"),
        ({"curve": CURVE.replace("Roof displacement", "Note")}, "needs a column “Floor 2"),
        ({"curve": "ur (m),Vb (N),u1 (m),u2 (m)\n3,9,1,2\n"}, "makes floor 2 the roof"),
        ({"curve": "Vb (N),u1 (m),u2 (m),u3 (m)\n9,1,2,3\n"}, "makes floor 2 the roof"),
        ({"curve": CURVE.splitlines()[0]}, "No step"),
        ({"storeys": STOREYS.replace("\n2,", "\n3,")}, "storey 2 is expected"),
        ({"storeys": STOREYS.replace("(m)", "(mm)")}, "0.004 m high"),
        ({"storeys": "Storey,Height (m)\n1,4\n2,7.5\n3,11\n"}, "elevations"),
        ({"storeys": "Storey,Height (m)\n1,4\n2,3.5\n"}, "--modes"),
        ({"storeys": STOREYS.replace(",100,1", ",0,1")}, "mass above zero"),
        ({"storeys": STOREYS.replace("0.5", "-1.6")}, "does not start in that mode's shape"),
        ({"modes": MODES.replace(" (%)", "")}, "with its unit"),
        ({"modes": MODES.replace(",2\n", ",\n")}, "is empty"),
        ({"modes": MODES.replace(",12,", ",0,")}, "a roof that moves"),
        ({"modes": MODES + MODES.splitlines()[1]}, "whole number of its own"),
    ],
)
def test_tables_that_cannot_be_trusted_are_refused_with_the_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        read(**given)


def test_a_stated_period_catches_a_slip_of_unit():
    [warning] = read(curve=CURVE.replace("(mm)", "(cm)"), modes=MODES).warnings
    assert "T = 0.55 s, but its curve and mass give 1.74 s" in str(warning)


def test_a_roof_that_turns_back_is_warned_of():
    [warning] = read(curve=CURVE + "190,1150,170\n").warnings
    assert "turns back at 200 mm" in str(warning)


def test_pushovers_in_the_wrong_order_or_number_are_refused():
    tables = example_building()
    modes = SourceFile("m.csv", b"mode,gamma,phi roof,M* (t)\n1,1.42,1,3553\n2,-0.63,1,511\n3,0.3,1,195\n")
    assert read_building(replace(tables, modes=modes)).warnings == ()
    for change, cause in (
        ({"pushovers": tables.pushovers[::-1]}, "order of the modes"),
        ({"pushovers": tables.pushovers[::-1], "modes": modes}, "order"),
        ({"pushovers": tables.pushovers * 2}, "6 pushover tables"),
    ):
        with pytest.raises(InputError, match=cause):
            read_building(replace(tables, **change))


def test_a_mass_ratio_given_as_gamma_is_warned_of():
    [warning] = read(modes="Mode,Gamma,Phi roof,Effective mass (t)\n1,0.9,1,180\n").warnings
    assert "Γ·φ at the roof is 0.9" in str(warning)
