"""The command line that reproduces a result, whichever front end asked for it."""

import re
from collections.abc import Iterable
from dataclasses import astuple

from app.values.selection.request import SelectionRequest
from app.values.site.site import Site
from app.values.site.structure import Structure
from catalog.model.filters import QUANTITIES, Filters, written_range
from engine.compliance.criteria import Acceptance

Option = tuple[str, object]
"""An option and its value. None and False leave it out, True makes it a switch, and no name makes an argument."""


def command_line(name: str, options: Iterable[Option]) -> str:
    words = ["giatoc", name]
    for option, value in options:
        if value is not None and value is not False:
            words += [option] * bool(option) + ([] if value is True else [_quoted(value)])
    return " ".join(words)


def basis_options(site: Site, structure: Structure, acceptance: Acceptance | None = None) -> list[Option]:
    acceptance = acceptance or Acceptance()
    return [
        ("--site", site.name),
        ("--agr", site.agr_g),
        ("--ground", site.ground),
        ("--importance", site.importance_class or _unless(site.importance_factor, 1)),
        ("--edition", _unless(site.edition, 2012)),
        ("--spectrum-type", site.spectrum_type),
        ("--target", site.target and site.target.source),
        ("--pga", site.target and site.target.pga_g),
        ("--target-z", site.vertical_target and site.vertical_target.source),
        ("--pga-z", site.vertical_target and site.vertical_target.pga_g),
        ("--t1", structure.t1_s),
        ("--t1-y", structure.t1_y_s),
        ("--t90", structure.t90_s),
        ("--band", structure.band_s and written_range(structure.band_s)),
        ("--band-z", structure.vertical_band_s and written_range(structure.vertical_band_s)),
        ("--combine", _unless(acceptance.combination, "each")),
        ("--multiple", acceptance.multiple),
        ("--max-ratio", acceptance.max_ratio),
    ]


def select_command(request: SelectionRequest) -> str:
    source = request.source
    return command_line(
        "select",
        [
            *basis_options(request.site, request.structure, request.acceptance),
            ("--count", request.count),
            ("--components", _unless(request.components, 1)),
            *_filter_options(request.filters),
            ("--scale", request.limits.scale and written_range(request.limits.scale)),
            ("--max-per-event", request.limits.max_per_event),
            *(("--scenario", scenario) for scenario in request.scenarios),
            ("--source", source and ",".join(f"{number:g}" for number in astuple(source)[1:])),
            *(("--pin", record) for record in request.pinned),
            *(("--exclude", record) for record in request.excluded),
            ("--method", _unless(request.method, "optimal")),
            ("--f2-each", request.f2_each),
            ("--suited", request.suited),
            ("--fill", _unless(request.fill, "none")),
            ("--seed", _unless(request.seed, 0)),
            ("--out", "suite"),
        ],
    )


def _filter_options(filters: Filters) -> list[Option]:
    return [
        *((QUANTITIES[name].option, written_range(bounds)) for name, bounds in filters.ranges.items()),
        ("--search", filters.search or None),
        ("--origin", ",".join(filters.origins) or None),
        ("--status", ",".join(filters.statuses) or None),
        ("--record-ground", ",".join(filters.grounds) or None),
        ("--mechanism", ",".join(filters.mechanisms) or None),
        ("--pulse" if filters.pulse else "--no-pulse", filters.pulse is not None),
        *(("--tag", tag) for tag in filters.tags),
        *(("--collection", collection) for collection in filters.collections),
        *(("--only", name) for name in filters.records),
    ]


def _unless(value: object, default: object) -> object:
    return None if value == default else value


def _quoted(value: object) -> str:
    """Double quotes serve every shell for plain words; anything a shell would act on goes in single quotes."""
    written = f"{value:.10g}" if isinstance(value, float) else str(value)
    if re.fullmatch(r"[\w.:/+-]+", written):
        return written
    if re.fullmatch(r"[\w.:/+, ()#-]+", written):
        return f'"{written}"'
    return "'" + written.replace("'", "'\"'\"'") + "'"
