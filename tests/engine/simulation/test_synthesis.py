import itertools

import numpy as np
import pytest
from scipy import signal

from benchmarks.simulation import draws, t5_95
from catalog.reference.amplitude_tables import amplitude_model
from engine.motion import Motion
from engine.signals.measures import correlation, husid
from engine.signals.quality import active_duration, drifts, is_tonal, starts_late
from engine.signals.similarity import likeness
from engine.simulation.amplitudes import FREQUENCIES_HZ
from engine.simulation.scenario import Scenario
from engine.simulation.synthesis import USABLE_PERIOD_S, draw_scatter, simulate
from engine.site.duration import median_duration

HANOI = Scenario(6, 20, 255)


@pytest.mark.parametrize("corner", list(itertools.product((4.5, 8), (1, 400), (100, 2500))), ids=str)
def test_every_corner_of_the_range_gives_sound_independent_components(corner):
    for draw in draws(Scenario(*corner), 4, 3):
        assert max(abs(correlation(*pair)) for pair in itertools.combinations(draw.values(), 2)) < 0.16
        for motion in draw.values():
            for history in (motion.acceleration, motion.velocity(), motion.displacement()):
                assert history[0] == 0 and abs(history[-1]) < 1e-6 * np.abs(history).max()
            assert not (drifts(motion) or starts_late(motion) or is_tonal(motion))
            assert active_duration(motion) > USABLE_PERIOD_S
        assert 0.4 < t5_95(draw["H1"]) / median_duration(*corner) < 2.5


def test_a_draw_depends_on_its_own_numbers_alone():
    def first(scenario=HANOI, components=1, seed=3, index=5):
        return {"H1": simulate(amplitude_model(), scenario, components, seed, index)["H1"]}

    assert first(components=3)["H1"].checksum() == first()["H1"].checksum()
    for other in (first(seed=4), first(index=4), first(Scenario(6, 20.1, 255))):
        assert likeness(first(), other) < 0.5


def test_the_samples_have_the_fourier_amplitudes_asked_for():
    centres, excess = np.array([0.2, 0.5, 1, 2, 5, 10, 20]), []
    frequencies = np.fft.rfftfreq(2**14, 0.01)
    for index, draw in enumerate(draws(HANOI, 60, 1)):
        asked = np.interp(frequencies, FREQUENCIES_HZ, amplitude_model().horizontal(HANOI) + draw_scatter(0, index)[0])
        power = (np.abs(np.fft.rfft(draw["H1"].acceleration, 2**14)) * 0.01 / np.exp(asked)) ** 2
        excess.append([power[np.abs(frequencies / centre - 1) < 0.2].mean() for centre in centres])
    np.testing.assert_allclose(np.sqrt(np.mean(excess, axis=0)), 1, atol=0.15)


def test_long_periods_arrive_later_and_last_longer():
    motions = [draw["H1"] for draw in draws(Scenario(6.5, 50, 255), 20, 1)]

    def times(band):
        sections = signal.butter(4, band, "bandpass", fs=100, output="sos")
        passed = [Motion(signal.sosfiltfilt(sections, motion.acceleration), motion.dt) for motion in motions]
        return np.mean([np.searchsorted(husid(motion), (0.05, 0.5, 0.95)) for motion in passed], axis=0)

    slow, middling, fast = times((0.2, 0.5)), times((1, 2)), times((5, 15))
    assert (slow > middling).all() and (middling > fast).all()
    assert 1.3 < (slow[2] - slow[0]) / (fast[2] - fast[0]) < 2.2


def test_the_vertical_is_strong_before_the_horizontals():
    made = draws(Scenario(6.5, 50, 255), 10, 3)
    starts = {role: np.mean([np.searchsorted(husid(draw[role]), 0.05) for draw in made]) for role in ("H1", "V")}
    assert starts["H1"] - starts["V"] > 300
