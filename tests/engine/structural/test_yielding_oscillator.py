import numpy as np
import pytest

from catalog.records.starter import starter_records
from engine.errors import InputError
from engine.motion import Motion
from engine.spectra import psa
from engine.structural.inelastic import inelastic_spectrum
from engine.structural.oscillator import peak_displacements


@pytest.fixture(scope="module")
def recordings():
    motions = [record.channels["H1"].motion for record in starter_records() if not record.is_artificial]
    return sorted(motions, key=lambda motion: motion.duration)[:3]


@pytest.mark.parametrize(
    ("period", "reduction", "hardening"),
    [(0.15, 2, 0.05), (0.5, 4, 0.0), (1.0, 8, 0.1), (2.0, 3, -0.03), (4.0, 2, 0.0)],
)
def test_peaks_agree_with_opensees_steel01_on_real_records(models, recordings, period, reduction, hardening):
    for motion in recordings:
        strength = psa(motion, period)[0] / reduction
        expected = models.steel01_peak(motion, period, strength, hardening, steps_per_cycle=200)
        assert expected > 1.3 * strength * (period / (2 * np.pi)) ** 2
        assert peak_displacements(motion, period, strength, hardening)[0] == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("damping", [0.0, 0.05, 0.2])
def test_an_oscillator_that_never_yields_gives_the_elastic_spectrum(recordings, damping):
    periods = np.geomspace(0.02, 10, 12)
    for motion in recordings:
        for period, elastic in zip(periods, psa(motion, periods, damping), strict=True):
            peaks = peak_displacements(motion, period, [1.01 * elastic, np.inf], 0.05, damping)
            assert peaks * (2 * np.pi / period) ** 2 == pytest.approx([elastic, elastic], rel=0.002)


@pytest.mark.parametrize("reduction", [2, 5, 30])
def test_an_impulse_is_absorbed_as_energy_says_after_the_record_ends(reduction):
    omega, velocity = 2 * np.pi, 0.5
    impulse = Motion(np.array([0, velocity / 0.001, 0]), 0.001)
    strength = omega * velocity / reduction
    ductility = peak_displacements(impulse, 1.0, strength, 0, 0)[0] * omega**2 / strength
    assert ductility == pytest.approx((reduction**2 + 1) / 2, rel=0.001)


def test_a_softening_oscillator_collapses_without_harming_its_neighbours(recordings):
    motion = recordings[0]
    elastic = psa(motion, 0.2)[0]
    weak, strong = peak_displacements(motion, 0.2, [elastic / 10, 2 * elastic], -0.3)
    assert weak == np.inf
    assert strong == pytest.approx(elastic * (0.2 / (2 * np.pi)) ** 2, rel=0.002)


def test_constant_ductility_takes_the_largest_strength_that_gives_it(recordings):
    motion, periods, targets = recordings[1], np.geomspace(0.1, 3, 12), np.array([1, 1.5, 2, 3, 4, 6])
    spectrum = inelastic_spectrum(motion, periods, "ductility", targets)
    assert spectrum.ductility == pytest.approx(np.tile(targets[:, None], 12), rel=0.003)
    assert spectrum.strength[0] == pytest.approx(psa(motion, periods), rel=0.002)
    unsteady = 0
    for period, strengths in zip(periods, spectrum.strength.T, strict=True):
        tried = np.geomspace(strengths[0], strengths[-1] / 1.1, 300)
        ductilities = peak_displacements(motion, period, tried) * (2 * np.pi / period) ** 2 / tried
        unsteady += (np.diff(ductilities) < 0).any()
        for target, strength in zip(targets[1:], strengths[1:], strict=True):
            assert ductilities[tried > strength].max() < 1.002 * target
    assert unsteady


def test_a_constant_ductility_strength_gives_that_ductility_in_opensees(models, recordings):
    strength = inelastic_spectrum(recordings[0], 0.8, "ductility", 4, 0.02).strength[0, 0]
    assert models.steel01_peak(recordings[0], 0.8, strength, 0.02) * (2 * np.pi / 0.8) ** 2 / strength == pytest.approx(
        4, 0.01
    )


def test_constant_reduction_and_constant_strength_are_the_same_oscillators(recordings):
    motion = recordings[0]
    reduced = inelastic_spectrum(motion, 0.7, "reduction", [2, 4])
    assert reduced.strength[:, 0] == pytest.approx(psa(motion, 0.7) / [2, 4], rel=0.002)
    held = inelastic_spectrum(motion, 0.7, "strength", reduced.strength[:, 0])
    assert held.displacement == pytest.approx(reduced.displacement)
    assert held.reduction[:, 0] == pytest.approx([2, 4])


@pytest.mark.parametrize(
    "arguments", [(0, 1), (np.nan, 1), (1, 0), (1, np.nan), (1, 1, 1.5), (1, 1, np.nan), (1, 1, 0, 5)]
)
def test_impossible_oscillators_are_refused(recordings, arguments):
    with pytest.raises(InputError):
        peak_displacements(recordings[0], *arguments)


def test_a_still_ground_has_no_inelastic_spectrum():
    with pytest.raises(InputError, match="zero throughout"):
        inelastic_spectrum(Motion(np.zeros(10), 0.01), 1, "ductility", 2)
