"""Inelastic spectra of a suite, direction by direction, or of one record, component by component."""

from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from app.values.structural.excitation import Excitation, compliance_warnings, directions_in, one_direction
from app.values.structural.inelastic import TABLE_PERIODS, DirectionSpectra, InelasticRequest, InelasticResult
from app.values.suites.suite import Suite
from app.values.suites.suite_files import SUITE_FILE
from app.workflows.catalogs import open_catalog
from app.workflows.library.browsing import get_records
from app.workflows.record_files import read_record_files
from app.workflows.suites.saved_suites import list_suites, open_suite
from catalog.formats.common.components import file_stem
from catalog.formats.common.reading import Reading
from catalog.model.record import Record
from engine.errors import InputError
from engine.motion import Motion
from engine.parallel import Progress, map_in_threads, no_progress
from engine.structural.inelastic import InelasticSpectrum, inelastic_spectrum
from engine.text import Text, fold, text
from engine.units import G

Shaking = Suite | Record | Reading

_BAND_TOLERANCE = 1.001


def open_shaking(
    reference: str, unit: str | None = None, dt: float | None = None, catalog: Path | None = None
) -> Shaking:
    """An accelerogram's file, a suite's folder, a saved suite or a catalog record: the first that `reference` names."""
    path = Path(reference)
    if path.is_file() and path.name != SUITE_FILE:
        return read_record_files([path], unit, dt)[0]
    if unit is not None or dt is not None:
        raise InputError(
            "{--unit} and {--dt} go with an accelerogram's file, and “{reference}” is none.",
            "{--unit} và {--dt} chỉ dùng với tệp giản đồ gia tốc, mà “{reference}” không phải tệp đó.",
            reference=reference,
        )
    if path.exists():
        return open_suite(path, catalog)
    store = open_catalog(catalog)
    if any(fold(reference) in (fold(saved.name), fold(saved.reference)) for saved in list_suites(store)):
        return open_suite(reference, store)
    try:
        return get_records(store, [reference])[0]
    except InputError as error:
        raise InputError(
            "“{reference}” is no file, folder or saved suite. {cause}",
            "“{reference}” không phải là tệp, thư mục hay bộ giản đồ đã lưu. {cause}",
            reference=reference,
            cause=error.text,
        ) from None


def inelastic_spectra(
    shaking: Shaking, request: InelasticRequest | None = None, progress: Progress = no_progress
) -> InelasticResult:
    """The inelastic spectra of a suite or a record. Periods are in s, and the result's tables name their units."""
    request = request or InelasticRequest()
    excitations, warnings = _excitations(shaking, request.direction)
    fundamental, longest = [], 0.0
    if isinstance(shaking, Suite):
        basis = shaking.basis
        fundamental = [period for each in basis.directions if (period := basis.structure.t1(each))]
        longest = max(basis.structure.band(each)[1] for each in basis.directions)
        warnings += _band_warnings(shaking, excitations, request.periods_s or ())
    periods = request.periods(longest, fundamental)
    levels = np.array(request.levels) * (G if request.constant == "strength" else 1.0)

    def analyse(motion: Motion) -> InelasticSpectrum:
        return inelastic_spectrum(motion, periods, request.constant, levels, request.hardening, request.damping)

    motions = [motion for excitation in excitations for motion in excitation.motions]
    spectra = []
    for spectrum in map_in_threads(analyse, motions):
        spectra.append(spectrum)
        progress(len(spectra), len(motions))
    if collapses := sum(int(np.isinf(each.displacement).sum()) for each in spectra):
        warnings.append(
            text(
                "{count} of the softening oscillators collapse: they, and the means over them, have no displacement.",
                "Có {count} hệ suy giảm cường độ bị sụp đổ: chúng và giá trị trung bình liên quan không có chuyển vị.",
                count=collapses,
            )
        )
    remaining = iter(spectra)
    return InelasticResult(
        request,
        periods,
        request.periods_s or (*TABLE_PERIODS, *fundamental),
        tuple(DirectionSpectra(each, tuple(islice(remaining, len(each.motions)))) for each in excitations),
        shaking.compliant if isinstance(shaking, Suite) else None,
        tuple(warnings),
    )


def _band_warnings(suite: Suite, excitations: Sequence[Excitation], asked: Sequence[float]) -> Iterator[Text]:
    for direction in suite.basis.directions:
        low, high = suite.basis.structure.band(direction)
        outside = [period for period in asked if not low / _BAND_TOLERANCE <= period <= high * _BAND_TOLERANCE]
        if outside and any(each.label == direction for each in excitations):
            yield text(
                "In {direction} the suite was judged from {low:.3g} to {high:.3g} s. At {count} of the periods asked "
                "for, it may be weaker than the target.",
                "Theo phương {direction}, bộ giản đồ được kiểm tra từ {low:.3g} đến {high:.3g} s. Tại {count} chu kỳ "
                "được yêu cầu, bộ giản đồ có thể yếu hơn phổ mục tiêu.",
                direction=direction,
                low=low,
                high=high,
                count=len(outside),
            )


def _excitations(shaking: Shaking, direction: str | None) -> tuple[list[Excitation], list[Text]]:
    if isinstance(shaking, Suite):
        directions = [one_direction(shaking, direction)] if direction else directions_in(shaking)
        return [Excitation.of(shaking, each) for each in directions], compliance_warnings(shaking)
    if direction:
        raise InputError("{--direction} goes with a suite.", "Chỉ chọn phương khi phân tích một bộ giản đồ.")
    if isinstance(shaking, Record):
        return [Excitation(role, (shaking.name,), (each.motion,)) for role, each in shaking.channels.items()], []
    name = file_stem(shaking.source.name)
    return [
        Excitation(each.role or each.label or str(number), (name,), (each.motion,))
        for number, each in enumerate(shaking.channels, 1)
    ], list(shaking.warnings)
