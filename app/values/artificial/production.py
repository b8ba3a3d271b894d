"""Requests for artificial records, and what comes of them."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from app.values.artificial.recipes import FourierRecipe, Recipe, WaveletRecipe
from app.values.selection.request import LARGEST_SEED
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Suite, SuiteRecord
from catalog.formats.common.reading import ReadOptions, SourceFile
from catalog.model.record import Record
from engine.errors import InputError, require_one_of, require_within
from engine.matching import TOLERANCE, Method, Misfit, misfit
from engine.motion import Direction, Role
from engine.text import Text

MOST_ARTIFICIAL_RECORDS = 300
ANY_STRUCTURE = Structure(band_s=(0.05, 4.0))
COMPARED_MEASURES = ("pga_g", "pgv_cm_s", "pgd_cm", "arias_m_s", "t5_95_s")

SeedSource = Path | SourceFile | int | str
"""Only a Path is read from disk. A number or a string names a catalog record; a string may end in :H1, :H2 or :V."""


@dataclass(frozen=True)
class MatchRequest:
    """Recordings to match to a site's spectrum. A seed is a Path, or a catalog record's id or name. `dt` is in s.

    With one component, every file is matched by itself. `unit` and `dt` serve files that state none.
    """

    seeds: tuple[SeedSource, ...]
    site: Site
    structure: Structure
    components: int = 1
    method: Method = "time"
    unit: str | None = None
    dt: float | None = None

    def __post_init__(self) -> None:
        if not self.seeds:
            raise InputError("Give a file or a record to match.", "Hãy chọn tệp hoặc bản ghi cần khớp phổ.")
        require_one_of("--components", self.components, (1, 2, 3))
        require_one_of("--method", self.method, tuple(TOLERANCE))


@dataclass(frozen=True)
class GenerationRequest:
    """So many artificial records, of 1 to 3 components, for a site. The same `seed` gives the same samples.

    Where `phases` names recordings, each gives one Fourier record, in place of `count` drawn from an envelope.
    """

    site: Site
    structure: Structure = ANY_STRUCTURE
    recipe: Recipe = field(default_factory=FourierRecipe)
    count: int = 7
    components: int = 1
    seed: int = 0
    phases: tuple[SeedSource, ...] = ()
    unit: str | None = None
    dt: float | None = None

    def __post_init__(self) -> None:
        require_within("--count", self.count, 1, MOST_ARTIFICIAL_RECORDS)
        require_one_of("--components", self.components, (1, 2, 3))
        require_within("--seed", self.seed, 0, LARGEST_SEED)
        if self.phases and self.recipe != FourierRecipe():
            raise InputError(
                "{--phases} goes with {--method fourier}, and takes the place of an envelope.",
                "Pha của bản ghi chỉ dùng với phương pháp Fourier, và thay cho đường bao.",
            )
        if isinstance(self.recipe, WaveletRecipe) and not self.recipe.matched and self.components == 3:
            raise InputError(
                "The wavelet-packet model is for horizontal motion, so {--unmatched} gives no verticals.",
                "Mô hình gói wavelet chỉ dành cho chuyển động ngang, nên phải khớp phổ mới có thành phần thẳng đứng.",
            )


@dataclass(frozen=True)
class Seed:
    """The components of `record` that act together, and the name they go by. `files` were read with `options`."""

    name: str
    record: Record
    roles: dict[Direction, Role]
    files: tuple[SourceFile, ...] = ()
    options: ReadOptions = field(default_factory=ReadOptions)


@dataclass(frozen=True)
class Made:
    """A new record. `faults` is empty only where every component met its tolerance; otherwise it is "rejected"."""

    chosen: SuiteRecord
    faults: tuple[Text, ...] = ()


@dataclass(frozen=True)
class Comparison:
    """One component's misfit and COMPARED_MEASURES. With a seed: its first scale, and its measures before scaling."""

    name: str
    direction: Direction
    misfit: Misfit
    after: dict[str, float]
    before: dict[str, float] | None
    seed_factor: float | None
    husid_gap: float | None


@dataclass(frozen=True)
class Production:
    """Matched or generated records, as a suite.

    `failures` tells of every record that missed its tolerance or could not be made. They fail the suite too.

    `parents` has, for each of the suite's records, its seed, if it has one and met its tolerance.
    """

    suite: Suite
    failures: tuple[Text, ...]
    parents: tuple[Seed | None, ...]

    @property
    def succeeded(self) -> bool:
        return not self.failures

    @property
    def comparisons(self) -> list[Comparison]:
        return comparisons(self.suite)


def comparisons(suite: Suite) -> list[Comparison]:
    """For each component of the suite's matched and generated records, from the samples that the suite holds."""
    rows = []
    for chosen in suite.records:
        derivation = chosen.record.derivation
        fitted: dict[str, Any] = derivation.parameters.get("components", {}) if derivation else {}
        for series in chosen.series:
            if entry := fitted.get(series.role):
                requirement = suite.basis.criteria.of(series.direction)
                found = misfit(series.motion, requirement.target, requirement.band)
                after = {name: getattr(series.measures, name) for name in COMPARED_MEASURES}
                facts = {name: entry.get(name) for name in ("seed_factor", "husid_gap", "before")}
                rows.append(Comparison(chosen.name, series.direction, found, after, **facts))
    return rows
