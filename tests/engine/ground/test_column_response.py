"""Site response against closed forms, published reference values and pystrata."""

import numpy as np
import pytest

from app.workflows.ground.borehole_sheet import read_layers
from app.workflows.record_files import read_record_files
from benchmarks.common import real_motions
from benchmarks.ground_models import pystrata_profile, pystrata_response
from catalog.resources import shipped
from engine.ground.column import Column, Rock
from engine.ground.response import column_response
from engine.ground.soil import Layer
from engine.ground.waves import Waves
from engine.motion import Motion
from engine.spectra import psa
from engine.units import G


def layers(*rows):
    return [Layer(h, vs, unit_weight_kn_m3=weight, plasticity_index=pi, ocr=ocr) for h, vs, weight, pi, ocr in rows]


def complex_speed(vs, damping):
    return vs * np.sqrt(np.sqrt(1 - 4 * damping**2) + 2j * damping)


@pytest.fixture(scope="module")
def recordings():
    return real_motions(7)


@pytest.mark.parametrize(("rock_vs", "damping"), [(800, 0.05), (1e5, 0.02), (250, 0.25)])
def test_a_uniform_damped_layer_has_its_closed_form_transfer_functions(rock_vs, damping):
    column = Column.of(layers((30, 200, 18, 0, 1)), Rock(rock_vs, 24, 0.01), 0)
    waves, depths, step = Waves(column, np.ones(30), np.full(30, damping)), np.array([0, 7.3, 20, 30]), 0.31
    omega, speed = step * np.arange(1, 1000), complex_speed(200, damping)
    k, contrast = omega / speed, 18 * speed / (24 * complex_speed(rock_vs, 0.01))
    surface = 1 / (np.cos(k * 30) + 1j * contrast * np.sin(k * 30))
    acceleration = waves.acceleration(np.ones(1000, complex), step, depths)
    assert acceleration[:, 1:] == pytest.approx(surface * np.cos(np.outer(depths, k)), rel=1e-5, abs=1e-9)
    strain = waves.strain(np.ones(1000, complex), step, depths)
    assert strain[:, 1:] == pytest.approx(surface * k * np.sin(np.outer(depths, k)) / omega**2, rel=1e-5, abs=1e-12)
    assert strain[:, 0] == pytest.approx((depths / speed**2).real, rel=1e-5)


def test_an_undamped_layer_repeats_a_pulse_as_rays_do():
    """The pulse arrives after H/Vs, and again every 2H/Vs, each time reflected at the rock."""
    times = np.arange(0, 4, 0.005)

    def pulse(delay):
        phase = (np.pi * 5 * (times - 1 - delay)) ** 2
        return (1 - 2 * phase) * np.exp(-phase)

    column, contrast = Column.of(layers((40, 200, 18, 0, 1)), Rock(1200, 24, 0), 0), 18 * 200 / (24 * 1200)
    found = column_response(column, Motion(pulse(0), 0.005), [40], linear=True, damping=0)
    echoes = sum(((contrast - 1) / (contrast + 1)) ** n * pulse(0.2 + 0.4 * n) for n in range(10))
    assert found.surface.acceleration[:800] == pytest.approx(2 / (1 + contrast) * echoes, abs=1e-3)
    assert (found.period, found.iterations, found.converged) == (pytest.approx(0.8), 1, True)
    assert found.surface.duration > 10  # it rings on after the record


def test_the_period_of_two_layers_solves_their_frequency_equation():
    omega = 2 * np.pi / Column.of(layers((12, 120, 16, 0, 1), (25.5, 400, 21, 0, 1)), Rock(), 0).period()
    assert np.tan(omega * 12 / 120) * np.tan(omega * 25.5 / 400) == pytest.approx(21 * 400 / (16 * 120))
    assert omega * 12 / 120 < np.pi / 2


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("59_SFERN_CSM095", [0.1885, 0.2293, 0.4389, 0.292, 0.3941, 0.2747, 0.3759, 0.1205, 0.0516, 0.0372, 2.69e-4]),
        ("77_SFERN_PUL164", [0.1354, 0.1998, 0.3008, 0.2957, 0.2794, 0.1864, 0.2413, 0.1128, 0.058, 0.0235, 2.08e-4]),
    ],
)  # fmt: skip
def test_the_reference_cases_of_metro_line_3(shared, name, expected):
    """Surface PSA in g and the peak strain at 25 m, as pystrata 0.5.4 gave them."""
    motion = read_record_files([shared / "records" / "peer" / f"RSN{name}.AT2"])[0].channels[0].motion
    column = Column.of(read_layers(shipped("data") / "metro_line_3_borehole.csv").layers, Rock(), 5)
    found = column_response(column, motion.scaled(0.0976 * G / motion.pga), [25])
    spectrum = psa(found.surface, [0.01, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3]) / G
    assert [*spectrum, *found.at_depths.peak_strain] == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(
    ("soil", "rock_vs", "water_table", "record", "pga_g"),
    [
        (layers((2, 140, 17, 10, 1), (12, 90, 15, 55, 1), (6, 260, 19, 20, 2)), 760, 0.5, 4, 0.08),
        (layers((4.5, 300, 20, 0, 1), (3, 160, 18, 30, 4), (7, 420, 21, 0, 1)), 1500, 9, 5, 0.2),
    ],
    ids=["soft clay", "crust over a soft seam"],
)
def test_pystrata_agrees(recordings, soil, rock_vs, water_table, record, pga_g):
    whole, periods = recordings[record], np.geomspace(0.02, 5, 30)
    motion = Motion(whole.acceleration[: round(8 / whole.dt)] * pga_g * G / whole.pga, whole.dt)
    column = Column.of(soil, Rock(rock_vs), water_table)
    ours = column_response(column, motion, [10, column.depth])
    motions, strains = pystrata_response(
        pystrata_profile(soil, rock_vs, water_table), motion, [0, 10, column.depth], tolerance=0.1, max_iterations=60
    )
    assert ours.converged and ours.profile.modulus_ratio.min() < 0.6
    assert ours.profile.peak_strain == pytest.approx(strains, rel=0.03)
    for own, theirs in zip([ours.surface, *ours.within], motions, strict=True):
        assert psa(own, periods) == pytest.approx(psa(theirs, periods), rel=0.02)


def test_the_soil_ends_where_the_rock_does_even_when_deep_and_finely_sampled(recordings):
    whole = recordings[5]
    motion = Motion(np.interp(np.arange(0, 6, 0.002), whole.times(), whole.acceleration), 0.002)
    column = Column.of(layers((300, 150, 17, 20, 1)), Rock(), 0)
    found = column_response(column, motion, [300], linear=True, damping=0.3)
    for each in (found.surface, *found.within):
        assert each.displacement()[-1] == pytest.approx(motion.padded(each.npts).displacement()[-1], abs=1e-6)
    assert 0 < found.surface.pga < motion.pga
