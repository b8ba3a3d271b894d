"""An artificial component's response spectrum and Fourier amplitudes, over its seed's."""

from collections.abc import Sequence

import numpy as np

from app.report.plots.chart import GREY, NAVY, Panel, Pen, Picture, Scale, png
from app.report.plots.spectra import TARGET, ordinate_scale, shown_periods
from app.report.wording import PERIOD, SPECTRAL_ACCELERATION
from engine.compliance.criteria import Requirement
from engine.motion import Floats, Motion
from engine.periods import log_periods
from engine.signals.measures import fourier_amplitude
from engine.spectra import psa
from engine.text import Language, Text
from engine.units import CM_PER_M, G

_FREQUENCIES_HZ = (0.05, 50.0)
_DECADES_OF_AMPLITUDE = 4


def plot_artificial(
    components: Sequence[tuple[Motion, Motion | None]], requirement: Requirement, language: Language
) -> list[bytes]:
    """One PNG for each motion of one direction, with its seed if it has one, all on the same axes."""
    periods = log_periods(shown_periods(requirement), 100, requirement.target.corner_periods)
    target = requirement.spectrum(periods) / G
    curves = [[(psa(each, periods) / G, *_amplitudes(each)) for each in pair if each] for pair in components]
    highest = max(target.max(), *(spectrum.max() for pair in curves for spectrum, _, _ in pair))
    strongest = max(1e-3, *(amplitudes.max() for pair in curves for _, _, amplitudes in pair))
    spectrum_scales = Scale.log(*shown_periods(requirement), 8), ordinate_scale(requirement, highest, 5)
    weakest = 2 * strongest / 10**_DECADES_OF_AMPLITUDE
    fourier_scales = Scale.log(*_FREQUENCIES_HZ), Scale.log(weakest, 2 * strongest, 5)
    pictures = []
    for pair in curves:
        picture = Picture(1.75, 160, language)
        left = Panel(picture, (0.48, 0.19, 2.7, 1.18), *spectrum_scales)
        right = Panel(picture, (3.67, 0.19, 2.7, 1.18), *fourier_scales)
        left.paper(requirement.band)
        left.title(SPECTRAL_ACCELERATION)
        left.name_below(PERIOD)
        left.draw(TARGET, periods, target)
        right.paper()
        right.title(Text("Fourier amplitude (cm/s)", "Biên độ Fourier (cm/s)"))
        right.name_below(Text("Frequency (Hz)", "Tần số (Hz)"))
        for colour, (spectrum, frequencies, amplitudes) in reversed(list(zip((NAVY, GREY), pair, strict=False))):
            left.draw(Pen(colour, 0.8), periods, spectrum)
            right.draw(Pen(colour, 0.4), frequencies, amplitudes)
        pictures.append(png(picture.image))
    return pictures


def _amplitudes(motion: Motion) -> tuple[Floats, Floats]:
    """In Hz and cm/s: the lowest and the highest amplitude within each column of pixels."""
    frequencies, amplitudes = fourier_amplitude(motion)
    edges = np.unique(np.searchsorted(frequencies, np.geomspace(*_FREQUENCIES_HZ, 450)).clip(1, frequencies.size - 1))
    extremes = np.column_stack([reduce.reduceat(amplitudes, edges) for reduce in (np.minimum, np.maximum)])
    return np.repeat(frequencies[edges[:-1]], 2), extremes[:-1].ravel() * CM_PER_M
