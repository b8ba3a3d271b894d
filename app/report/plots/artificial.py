"""A matched or generated component's response spectrum and Fourier amplitudes, over its seed's."""

from collections.abc import Sequence

import numpy as np
from matplotlib.ticker import MaxNLocator

from app.report.plots.canvas import BAND, GREY, NAVY, RED, Sheet, drawing, label_axes, log_ordinates, png
from app.report.plots.spectra import scale_ordinates, shown_periods
from app.report.wording import PERIOD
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
    with drawing():
        sheet = Sheet(1.75, 160)
        left, right = sheet.axes(0.48, 0.38, 2.7, 1.18), sheet.axes(3.67, 0.38, 2.7, 1.18)
        label_axes(left, language, shown_periods(requirement))
        label_axes(right, language, _FREQUENCIES_HZ)
        left.axvspan(*requirement.band, color=BAND, zorder=0)
        left.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        scale_ordinates(left, requirement, highest, language)
        left.set_xlabel(PERIOD.in_language(language))
        left.set_title(Text("Spectral acceleration (g)", "Gia tốc phổ (g)").in_language(language))
        log_ordinates(right, language, (2 * strongest / 10**_DECADES_OF_AMPLITUDE, 2 * strongest))
        right.set_xlabel(Text("Frequency (Hz)", "Tần số (Hz)").in_language(language))
        right.set_title(Text("Fourier amplitude (cm/s)", "Biên độ Fourier (cm/s)").in_language(language))
        left.plot(periods, target, RED, lw=1.3)
        lines = [
            (left.plot([], [], colour, lw=0.8, animated=True)[0], right.plot([], [], colour, lw=0.4, animated=True)[0])
            for colour in (GREY, NAVY)
        ][::-1]
    pictures = []
    for pair in curves:
        for line in lines[1]:
            line.set_data([], [])
        for (spectrum_line, fourier_line), (spectrum, frequencies, amplitudes) in zip(lines, pair, strict=False):
            spectrum_line.set_data(periods, spectrum)
            fourier_line.set_data(frequencies, amplitudes)
        with drawing():
            pixels = sheet.pixels()
        pictures.append(png(pixels))
    return pictures


def _amplitudes(motion: Motion) -> tuple[Floats, Floats]:
    """In Hz and cm/s: the lowest and the highest amplitude within each column of pixels."""
    frequencies, amplitudes = fourier_amplitude(motion)
    edges = np.unique(np.searchsorted(frequencies, np.geomspace(*_FREQUENCIES_HZ, 450)).clip(1, frequencies.size - 1))
    extremes = np.column_stack([reduce.reduceat(amplitudes, edges) for reduce in (np.minimum, np.maximum)])
    return np.repeat(frequencies[edges[:-1]], 2), extremes[:-1].ravel() * CM_PER_M
