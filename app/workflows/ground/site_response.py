"""Rock motions through a borehole."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np

from app.values.ground.borehole import Borehole
from app.values.ground.site_response import (
    PERIODS,
    Analysis,
    DirectionResponse,
    RockMotion,
    SiteResponse,
    SiteResponseRequest,
)
from app.values.selection.command_line import command_line
from app.values.suites.suite import Suite
from app.values.suites.suite_files import SUITE_FILE
from app.workflows.ground.borehole import soil_column
from app.workflows.ground.borehole_sheet import read_layers
from app.workflows.ground.response_remarks import assumptions, faults, warnings
from app.workflows.ground.rock_motions import motions_of_files, motions_of_suite
from app.workflows.record_files import File
from app.workflows.suites.saved_suites import open_suite
from catalog.store.database import Catalog
from engine.errors import InputError, require_within
from engine.ground.column import Column
from engine.ground.response import column_response
from engine.ground.soil import DEPTH_M, depth_of
from engine.parallel import Progress, map_in_threads, no_progress
from engine.signals.similarity import SAME_MOTION_CORRELATION, correlation_with, traces
from engine.spectra import psa
from engine.structural.statistics import design_rule
from engine.units import G

DEEPEST_M = 1000.0


def site_response(
    rock: Suite | File | Sequence[File],
    borehole: File | Borehole,
    request: SiteResponseRequest | None = None,
    catalog: Catalog | Path | None = None,
    progress: Progress = no_progress,
) -> SiteResponse:
    """Send rock outcrop motions up through a borehole's layers, by the one-dimensional equivalent-linear method.

    `rock` is a suite for ground A, its folder, zip or saved name, or accelerogram files. The rock lies right under
    the borehole's last layer. Look at the result's `usable` and `warnings` before its numbers.
    """
    request = request or SiteResponseRequest()
    borehole = borehole if isinstance(borehole, Borehole) else read_layers(borehole)
    require_within("ΣH", depth_of(borehole.layers), 0.01, DEEPEST_M, "m")
    column = Column.of(borehole.layers, request.rock, request.water_table_m or 0.0)
    for depth in request.depths_m:
        require_within("--depths", depth, 0, column.depth, "m")
    files = [] if isinstance(rock, Suite) else [rock] if isinstance(rock, File) else list(rock)
    suite = rock if isinstance(rock, Suite) else _named_suite(files, catalog)
    given = motions_of_files(files, request) if suite is None else motions_of_suite(suite, request)
    periods, depths = np.union1d(PERIODS, request.periods_s), (*request.depths_m, column.depth)

    def analysed(motion: RockMotion) -> Analysis:
        response = column_response(
            column,
            motion.motion,
            depths,
            linear=request.linear,
            damping=request.soil_damping,
            most_iterations=request.iterations,
        )
        within = dict(zip(depths, response.within, strict=True))
        response = replace(response, at_depths=response.at_depths.first(len(request.depths_m)))
        return Analysis(motion, response, within, psa(motion.motion, periods) / G, psa(response.surface, periods) / G)

    analyses: list[Analysis] = []
    for analysis in map_in_threads(analysed, given.motions):
        analyses.append(analysis)
        progress(len(analyses), len(given.motions))
    directions = tuple(_by_direction(analyses))
    soil = soil_column(borehole) if column.depth >= DEPTH_M else None
    command = _command(files, borehole, request)
    result = SiteResponse(request, borehole, column, periods, tuple(analyses), directions, suite, soil, command)
    return replace(
        result,
        faults=tuple(faults(result)),
        warnings=tuple(dict.fromkeys([*warnings(result), *given.warnings, *borehole.warnings])),
        assumptions=(*assumptions(result), *given.notes, *borehole.notes),
    )


def _named_suite(files: Sequence[File], catalog: Catalog | Path | None) -> Suite | None:
    """One name that is no accelerogram's file is a suite's."""
    if len(files) != 1 or not isinstance(files[0], Path | str):
        return None
    path = Path(files[0])
    if path.is_dir() and not (path / SUITE_FILE).is_file():
        raise InputError(
            "{path} holds no suite.json: give a suite's folder, or the accelerograms' files themselves.",
            "Thư mục {path} không có suite.json: hãy chọn thư mục của một bộ giản đồ, hoặc các tệp giản đồ.",
            path=path,
        )
    if path.is_dir() or path.name == SUITE_FILE or (path.suffix.lower() == ".zip" and path.is_file()):
        return open_suite(path, catalog)
    # A mistyped file is told apart from a saved suite's name by its ending.
    return None if path.exists() or re.fullmatch(r"\.[A-Za-z]\w{1,4}", path.suffix) else open_suite(files[0], catalog)


def _by_direction(analyses: Sequence[Analysis]) -> Iterator[DirectionResponse]:
    for direction in sorted({each.rock.direction for each in analyses}):
        own = tuple(each for each in analyses if each.rock.direction == direction)
        pairs = combinations(enumerate(traces(each.rock.motion for each in own)), 2)
        copies = {
            later for (_, one), (later, other) in pairs if correlation_with(one, [other]) >= SAME_MOTION_CORRELATION
        }
        yield DirectionResponse(direction, own, design_rule(len(own) - len(copies)), len(copies))


def _command(files: Sequence[File], borehole: Borehole, request: SiteResponseRequest) -> str:
    usual = SiteResponseRequest()

    def changed(name: str, scale: float = 1) -> object:
        value = getattr(request, name)
        return None if value == getattr(usual, name) else round(scale * value, 9)

    names = [str(file) if isinstance(file, Path | str) else file.name for file in files] or ["SUITE"]
    return command_line(
        "site-response",
        [
            *(("", name) for name in names),
            ("--borehole", borehole.name or "FILE"),
            ("--rock-vs", request.rock_vs_m_s),
            ("--water-table", request.water_table_m),
            ("--depths", ",".join(f"{depth:g}" for depth in request.depths_m) or None),
            ("--periods", ",".join(f"{period:g}" for period in request.periods_s) or None),
            ("--linear", request.linear),
            ("--soil-damping", changed("soil_damping", 100)),
            ("--rock-damping", changed("rock_damping", 100)),
            ("--rock-unit-weight", changed("rock_unit_weight_kn_m3")),
            ("--iterations", changed("iterations")),
            ("--as-rock", request.as_rock),
            ("--unit", request.unit),
            ("--dt", request.dt),
            ("--scale-pga", request.scale_pga_g),
        ],
    )
