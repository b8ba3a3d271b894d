"""A suite's spectra against the target, over their ratio to it."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from app.report.plots.canvas import BAND, GREY, NAVY, RED, Pixels, Sheet, drawing, label_axes, log_ordinates, png
from app.report.readings import spectra_of
from app.report.wording import PERIOD, direction_name, target_name
from app.values.suites.suite import Suite
from engine.compliance.criteria import SPECTRUM_FLOOR, Requirement
from engine.compliance.verdict import Fit
from engine.motion import Floats
from engine.periods import Band, log_periods
from engine.site.target import TableSpectrum
from engine.text import Language, Text, text
from engine.units import G

_SMALLEST_LEGIBLE_SHARE = 0.04


@dataclass(frozen=True)
class SpectraPlots:
    """One PNG for each of the verdict's fits, and one with them all."""

    each: tuple[bytes, ...]
    together: bytes


def plot_spectra(suite: Suite, language: Language) -> SpectraPlots:
    pictures = [_picture(suite, found, language) for found in suite.verdict.fits]
    each = tuple(map(png, pictures))
    return SpectraPlots(each, each[0] if len(each) == 1 else png(np.vstack(pictures)))


def shown_periods(requirement: Requirement) -> Band:
    """The band with some of the spectrum on each side, as far as the target is known."""
    low, high = min(0.02, requirement.band[0] / 1.5), max(5.0, requirement.band[1] * 1.25)
    if isinstance(target := requirement.target, TableSpectrum):
        return max(low, target.periods_s[0]), min(high, target.periods_s[-1])
    return low, high


def scale_ordinates(axes: Axes, requirement: Requirement, highest_g: float, language: Language) -> None:
    """From zero; or logarithmic where the band reaches periods so long that the target would vanish."""
    at_end = float(requirement.spectrum(np.array(requirement.band[1:]))[0]) / G
    if at_end > _SMALLEST_LEGIBLE_SHARE * highest_g:
        axes.set_ylim(0, 1.04 * highest_g)
    else:
        log_ordinates(axes, language, (at_end / 3, 1.2 * highest_g))


def _picture(suite: Suite, found: Fit, language: Language) -> Pixels:
    requirement = found.requirement
    shown, (low, high) = shown_periods(requirement), requirement.band
    beyond = log_periods(shown, 60, requirement.target.corner_periods)
    beyond = beyond[(beyond < low) | (beyond > high)]
    # Within the band, the curves are the very ordinates that were judged.
    order = np.argsort(np.r_[found.periods, beyond])
    periods = np.r_[found.periods, beyond][order]
    spectra = np.hstack([found.spectra, spectra_of(suite, requirement, beyond)])[:, order] / G
    with drawing():
        sheet = Sheet(4.3, 180)
        upper, lower = sheet.axes(0.6, 1.62, 5.8, 2.2), sheet.axes(0.6, 0.4, 5.8, 1.1)
        for axes in (upper, lower):
            label_axes(axes, language, shown)
            axes.axvspan(low, high, color=BAND, zorder=0, label=_band_name(low, high).in_language(language))
        _draw_spectra(upper, requirement, periods, spectra, language)
        _draw_ratio(lower, found, suite.basis.acceptance.max_ratio, language)
        _draw_title(sheet, suite, requirement, language)
        return sheet.pixels()


def _band_name(low: float, high: float) -> Text:
    return text("Band {low:.4g}–{high:.4g} s", "Dải {low:.4g}–{high:.4g} s", low=low, high=high)


def _draw_title(sheet: Sheet, suite: Suite, requirement: Requirement, language: Language) -> None:
    title = text(
        "Response spectra at 5 % damping: {direction}",
        "Phổ phản ứng với tỷ số cản 5 %: {direction}",
        direction=direction_name(requirement.direction, suite.basis.acceptance.combination),
    )
    sheet.figure.text(0.6 / 6.5, 0.96, title.in_language(language), weight="bold", size=8.5)
    if not suite.compliant:
        failing = Text("NOT COMPLIANT", "KHÔNG ĐẠT").in_language(language)
        sheet.figure.text(6.4 / 6.5, 0.96, failing, weight="bold", size=8.5, color=RED, ha="right")


def _draw_spectra(axes: Axes, requirement: Requirement, periods: Floats, spectra: Floats, language: Language) -> None:
    target, mean = requirement.spectrum(periods) / G, spectra.mean(axis=0)
    records = text("Records ({count})", "Từng giản đồ ({count})", count=len(spectra))
    # One line with a gap after each record draws faster than a line for each.
    gapped = np.column_stack([spectra, np.full(len(spectra), np.nan)]).ravel()
    axes.plot(np.tile(np.r_[periods, np.nan], len(spectra)), gapped, GREY, lw=0.5, label=records.in_language(language))
    axes.plot(periods, target, RED, lw=1.3, label=target_name(requirement).in_language(language))
    floor = Text("90 % of target", "90 % mục tiêu").in_language(language)
    axes.plot(periods, SPECTRUM_FLOOR * target, RED, lw=0.9, ls="--", label=floor)
    axes.plot(periods, mean, NAVY, lw=1.5, label=Text("Mean", "Trung bình").in_language(language))
    scale_ordinates(axes, requirement, max(spectra.max(), target.max()), language)
    axes.set_ylabel(Text("Spectral acceleration (g)", "Gia tốc phổ (g)").in_language(language))
    axes.tick_params(labelbottom=False)
    axes.legend(loc="lower left", bbox_to_anchor=(-0.01, 0.99), ncols=5, columnspacing=1.2, handlelength=1.8)


def _draw_ratio(axes: Axes, found: Fit, ceiling: float | None, language: Language) -> None:
    ratio, lowest = found.ratio, found.ratio.argmin()
    axes.axhline(1, color=RED, lw=1.0)
    axes.axhline(SPECTRUM_FLOOR, color=RED, lw=0.9, ls="--")
    axes.plot(found.periods, ratio, NAVY, lw=1.2)
    bottom, top = min(ratio.min(), SPECTRUM_FLOOR), max(ratio.max(), 1.05)
    if ceiling is not None and ceiling < 1.5 * top:
        label = text("Ceiling {ceiling}", "Giới hạn trên {ceiling}", ceiling=ceiling)
        axes.axhline(ceiling, color="black", lw=0.9, ls=":", label=label.in_language(language))
        top = max(top, ceiling)
    label = text(
        "Lowest: {ratio:.4f} at {period:.3g} s",
        "Nhỏ nhất: {ratio:.4f} tại {period:.3g} s",
        ratio=float(ratio[lowest]),
        period=float(found.periods[lowest]),
    )
    axes.plot(found.periods[lowest], ratio[lowest], "o", ms=4, mfc="white", mec=NAVY, label=label.in_language(language))
    axes.set_ylim(bottom - 0.1 * (top - bottom), top + 0.35 * (top - bottom))
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.set_xlabel(PERIOD.in_language(language))
    axes.set_ylabel(Text("Mean / target", "Trung bình / mục tiêu").in_language(language))
    handles, labels = axes.get_legend_handles_labels()
    axes.legend(handles[1:], labels[1:], loc="upper left", ncols=2, borderaxespad=0.1)
