"""A suite's spectra against the target, over their ratio to it."""

from dataclasses import dataclass

import numpy as np
from PIL.Image import Image

from app.report.plots.chart import AMBER, BAND, GREEN, GREY, NAVY, RED, Panel, Pen, Picture, Scale, png
from app.report.readings import spectra_of
from app.report.wording import PERIOD, SPECTRAL_ACCELERATION, direction_name, short_verdict, target_name
from app.values.suites.review import cautions_of
from app.values.suites.suite import Suite
from engine.compliance.criteria import SPECTRUM_FLOOR, Requirement
from engine.compliance.verdict import Fit
from engine.motion import Floats
from engine.periods import Band, log_periods
from engine.site.target import TableSpectrum
from engine.text import Language, Text, text
from engine.units import G

TARGET = Pen(RED, 1.3)

_SMALLEST_LEGIBLE_SHARE = 0.04
_FLOOR = Pen(RED, 0.9, (3.3, 1.5))


@dataclass(frozen=True)
class SpectraPlots:
    """One PNG for each of the verdict's fits, and one with them all."""

    each: tuple[bytes, ...]
    together: bytes


def plot_spectra(suite: Suite, language: Language) -> SpectraPlots:
    pictures = [_picture(suite, found, language) for found in suite.verdict.fits]
    each = tuple(map(png, pictures))
    return SpectraPlots(each, each[0] if len(each) == 1 else png(*pictures))


def shown_periods(requirement: Requirement) -> Band:
    """The band with some of the spectrum on each side, as far as the target is known."""
    low, high = min(0.02, requirement.band[0] / 1.5), max(5.0, requirement.band[1] * 1.25)
    if isinstance(target := requirement.target, TableSpectrum):
        return max(low, target.periods_s[0]), min(high, target.periods_s[-1])
    return low, high


def ordinate_scale(requirement: Requirement, highest_g: float, most_steps: int) -> Scale:
    """From zero; or logarithmic where the band reaches periods so long that the target would vanish."""
    at_end = float(requirement.spectrum(np.array(requirement.band[1:]))[0]) / G
    if at_end > _SMALLEST_LEGIBLE_SHARE * highest_g:
        return Scale.linear(0, 1.04 * highest_g, most_steps)
    return Scale.log(at_end / 3, 1.2 * highest_g, most_steps)


def _picture(suite: Suite, found: Fit, language: Language) -> Image:
    requirement = found.requirement
    shown, (low, high) = shown_periods(requirement), requirement.band
    beyond = log_periods(shown, 60, requirement.target.corner_periods)
    beyond = beyond[(beyond < low) | (beyond > high)]
    # Within the band, the curves are the very ordinates that were judged.
    order = np.argsort(np.r_[found.periods, beyond])
    periods = np.r_[found.periods, beyond][order]
    spectra = np.hstack([found.spectra, spectra_of(suite, requirement, beyond)])[:, order] / G
    picture, abscissae = Picture(4.3, 180, language), Scale.log(*shown)
    _draw_title(picture, suite, requirement)
    _draw_spectra(picture, abscissae, requirement, periods, spectra)
    _draw_ratio(picture, abscissae, found, suite.basis.acceptance.max_ratio)
    return picture.image


def _draw_title(picture: Picture, suite: Suite, requirement: Requirement) -> None:
    title = text(
        "Response spectra at 5 % damping: {direction}",
        "Phổ phản ứng với tỷ số cản 5 %: {direction}",
        direction=direction_name(requirement.direction, suite.basis.acceptance.combination),
    )
    colour = RED if not suite.compliant else AMBER if cautions_of(suite) else GREEN
    picture.write(0.6, 0.1, title, size=8.5, bold=True)
    picture.write(0.6, 0.27, short_verdict(suite), colour=colour, bold=True)


def _draw_spectra(
    picture: Picture, abscissae: Scale, requirement: Requirement, periods: Floats, spectra: Floats
) -> None:
    target, (low, high) = requirement.spectrum(periods) / G, requirement.band
    ordinates = ordinate_scale(requirement, max(spectra.max(), target.max()), 9)
    panel = Panel(picture, (0.6, 0.58, 5.8, 2.1), abscissae, ordinates)
    panel.paper(requirement.band, numbers_below=False)
    panel.name_beside(SPECTRAL_ACCELERATION)
    entries = [(Pen(BAND, 6), text("Band {low:.4g}–{high:.4g} s", "Dải {low:.4g}–{high:.4g} s", low=low, high=high))]
    for pen, curves, name in (
        (Pen(GREY, 0.5), spectra, text("Records ({count})", "Từng giản đồ ({count})", count=len(spectra))),
        (TARGET, [target], target_name(requirement)),
        (_FLOOR, [SPECTRUM_FLOOR * target], Text("90 % of target", "90 % mục tiêu")),
        (Pen(NAVY, 1.5), [spectra.mean(axis=0)], Text("Mean", "Trung bình")),
    ):
        panel.draw(pen, periods, *curves)
        entries.append((pen, name))
    picture.legend(0.6, 0.46, entries)


def _draw_ratio(picture: Picture, abscissae: Scale, found: Fit, ceiling: float | None) -> None:
    ratio, lowest = found.ratio, found.ratio.argmin()
    bottom, top = min(ratio.min(), SPECTRUM_FLOOR), max(ratio.max(), 1.05)
    ceilings = [ceiling] if ceiling is not None and ceiling < 1.5 * top else []
    top = max([top, *ceilings])
    ordinates = Scale.linear(bottom - 0.1 * (top - bottom), top + 0.35 * (top - bottom))
    panel = Panel(picture, (0.6, 2.8, 5.8, 1.1), abscissae, ordinates)
    panel.paper(found.requirement.band)
    panel.name_below(PERIOD)
    panel.name_beside(Text("Mean / target", "Trung bình / mục tiêu"))
    panel.level(Pen(RED, 1.0), 1)
    panel.level(_FLOOR, SPECTRUM_FLOOR)
    panel.draw(Pen(NAVY, 1.2), found.periods, ratio)
    ring, dotted = Pen(NAVY, 0.9, is_ring=True), Pen("black", 0.9, (1, 1.5))
    panel.draw(ring, found.periods[[lowest]], ratio[[lowest]])
    label = text(
        "Lowest: {ratio:.4f} at {period:.3g} s",
        "Nhỏ nhất: {ratio:.4f} tại {period:.3g} s",
        ratio=float(ratio[lowest]),
        period=float(found.periods[lowest]),
    )
    entries = [(ring, label)]
    for each in ceilings:
        panel.level(dotted, each)
        entries.append((dotted, text("Ceiling {ceiling}", "Giới hạn trên {ceiling}", ceiling=each)))
    picture.legend(0.64, 2.9, entries)
