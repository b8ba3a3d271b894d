"""What a site response hands on: its mean surface spectrum as a target, and its surface motions as a suite."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from app.values.ground.site_response import Analysis, SiteResponse
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Series, Suite, SuiteRecord
from app.workflows.site.hazard import design_basis
from catalog.model.record import Derivation, Record
from engine.motion import USUAL_ROLES, Floats
from engine.site.target import TableSpectrum
from engine.text import text

SPECTRUM_FILE = "mean_surface_spectrum.csv"
_BAND_OF_FILES_S = (0.1, 2.0)


def surface_target(result: SiteResponse) -> TableSpectrum:
    """The mean 5 % surface spectrum of all the analyses, from 0 to 20 s, for `Site(target=...)`."""
    return _as_target(result.periods_s, result.mean_surface_psa_g, SPECTRUM_FILE)


def surface_suite(result: SiteResponse) -> Suite:
    """The surface motions, for the rock suite's structure.

    Its target is its own mean spectrum, so its verdict rests on the rock suite and the analysis: it has their faults.
    """
    lowest = np.min([each.surface_psa_g for each in result.directions], axis=0)
    source = SPECTRUM_FILE + " (the lower of X and Y)" * (len(result.directions) > 1)
    structure = result.suite.basis.structure if result.suite else Structure(band_s=_BAND_OF_FILES_S)
    site = Site(target=_as_target(result.periods_s, lowest, source))
    if result.suite:
        site = replace(site, edition=result.suite.basis.hazard.site.edition)
    together = groupby(result.analyses, lambda each: each.rock.number)
    note = text(
        "These are ground surface motions, computed from rock motions through the borehole {name}. Their target is "
        "their own mean spectrum.",
        "Đây là chuyển động tại mặt đất, tính từ chuyển động đá gốc qua hố khoan {name}. Phổ mục tiêu là phổ trung "
        "bình của chính các giản đồ này.",
        name=result.borehole.name,
    )
    return Suite(
        "checked",
        design_basis(site, structure, tuple(each.direction for each in result.directions)),
        tuple(_surface_record(result, list(analyses)) for _, analyses in together),
        result.command,
        (note, *result.warnings),
        result.faults,
        stated_suitability=result.suite.suitability if result.suite else None,
    )


def _as_target(periods: Floats, psa_g: Floats, source: str) -> TableSpectrum:
    """Rounded down to five digits, so that rounding never fails the motions that it is the mean of."""
    digit = 10.0 ** (np.floor(np.log10(psa_g)) - 4)
    ordinates = [max(float(f"{each:.5g}"), 1e-7) for each in np.floor(psa_g * (1 - 1e-7) / digit) * digit]
    return TableSpectrum(tuple(periods.tolist()), tuple(ordinates), ordinates[0], source)


def _surface_record(result: SiteResponse, analyses: list[Analysis]) -> SuiteRecord:
    rock = analyses[0].rock.record
    parameters = {
        "borehole": result.borehole.name,
        "rock_origin": rock.origin,
        "rock_vs_m_s": result.request.rock_vs_m_s,
        "linear": result.request.linear,
        "rock_checked": result.suite is not None,
    }
    # The usable period is a rule only for records that giatoc chose.
    metadata = replace(
        rock.metadata,
        name=f"{rock.name} surface",
        origin="simulated",
        vs30_m_s=round(result.soil.vs30_m_s, 1) if result.soil else None,
        ground_type=result.soil.ground if result.soil else None,
        usable_period_s=rock.metadata.usable_period_s if result.suite and result.suite.kind != "checked" else None,
    )
    series = tuple(
        Series(
            each.rock.direction,
            each.response.surface,
            each.rock.scale_factor,
            USUAL_ROLES[each.rock.direction],
            each.rock.label,
            each.response.surface.checksum(),
        )
        for each in analyses
    )
    derivation = Derivation("site-response", parameters, parent_name=rock.name)
    return SuiteRecord(Record(metadata, {}, derivation, flags=rock.flags), series)
