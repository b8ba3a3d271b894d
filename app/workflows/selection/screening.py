"""Which components may enter the suite, and how many recordings each filter leaves."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from app.values.suites.record_review import DURATION_RATIOS
from app.values.suites.suitability import Suitability
from app.workflows.selection.job import Job
from catalog.model.filters import Range
from catalog.records.queries import conditions
from engine.errors import InputError
from engine.motion import ROLES, Direction, Floats, Role
from engine.selection.problem import Indices, Mask
from engine.site.duration import median_duration
from engine.site.target import GROUND_TYPES
from engine.text import Text, option, text

_ROUNDING = 1 - 1e-9
SUITED_LABELS = {
    "magnitude": Text("of a magnitude that suits the site", "có độ lớn phù hợp với địa điểm"),
    "distance": Text("at a distance that suits the site", "có khoảng cách phù hợp với địa điểm"),
    "ground": Text("on ground like the site's", "có nền tương tự nền công trình"),
    "pulse": Text("not pulse-like", "không có dạng xung"),
    "scale": Text("with a factor from 0.2 to 5", "có hệ số tỷ lệ từ 0,2 đến 5"),
    "weak_record": Text("of at least half the target", "đạt ít nhất một nửa phổ mục tiêu"),
    "duration": Text("lasting as their scenario suggests", "có thời đoạn phù hợp với kịch bản"),
    "quality": Text(
        "approved, unflagged and of known usable period", "đã duyệt, không bị gắn cờ và rõ chu kỳ sử dụng được"
    ),
}


@dataclass(frozen=True)
class Stage:
    """`left` recordings pass this filter and those before it; `unknown` failed it only for want of a value."""

    label: Text
    left: int
    unknown: int = 0


@dataclass(frozen=True, eq=False)
class Candidates:
    """Each is a record, by its line in the pool, with one of its horizontals in X. A pair has the other in Y."""

    lines: Indices
    x_roles: Indices
    stages: tuple[Stage, ...] = ()

    def take(self, which: Indices | Mask) -> "Candidates":
        return Candidates(self.lines[which], self.x_roles[which], self.stages)

    def roles(self, candidate: int, directions: tuple[Direction, ...]) -> dict[Direction, Role]:
        x = int(self.x_roles[candidate])
        return dict(zip(directions, (ROLES[x], ROLES[1 - x], "V"), strict=False))


def within(values: Floats, bounds: Range) -> Mask:
    low, high = bounds
    return (values >= (-np.inf if low is None else low)) & (values <= (np.inf if high is None else high))


def screen(job: Job, as_seeds: bool = False) -> Candidates:
    """Pinned records pass the user's filters unasked. Seeds for matching need not reach the band's longest period.

    The stages count the catalog's records alone.
    """
    pool, paired = job.pool, job.request.components > 1
    horizontals = pool.rows[:, :2]
    pinned = np.isin(pool.record_ids, list(job.pins))[:, None]
    alive = np.ones(horizontals.shape, dtype=bool)
    simulated = pool.values["simulated"][horizontals] == 1
    stored = ~np.isin(pool.record_ids, list(job.memory.unstored))
    stages = [Stage(Text("in the catalog", "có trong thư viện"), int(stored.sum()))]

    def apply(label: Text, passing: Mask, unknown: Mask | None = None) -> None:
        nonlocal alive
        before = alive.any(axis=1) & stored
        alive = alive & (passing.all(axis=1, keepdims=True) if paired else passing)
        after = alive.any(axis=1) & stored
        if unknown is not None or (before != after).any():
            lacking = 0 if unknown is None else int((before & ~after & unknown.any(axis=1)).sum())
            stages.append(Stage(label, int(after.sum()), lacking))

    for label, passing in _requirements(job, as_seeds):
        if not as_seeds:
            _require_of_pins(job, label, np.asarray(passing.all(axis=1) if paired else passing.any(axis=1)))
        apply(label, passing)
    if not job.filters.origins or as_seeds:
        recorded = pool.values["recorded"][horizontals] == 1
        apply(Text("recorded, not artificial", "là bản ghi thực"), pinned | simulated | recorded)
    for condition in conditions(job.filters):
        values = pool.values[condition.field][horizontals]
        passing = within(values, job.filters.ranges.get(condition.field, (1, 1)))
        apply(option(condition.written), pinned | passing, np.isnan(values))
    families = pool.of_records("family")
    excluded = np.isin(families, families[np.isin(pool.record_ids, job.excluded_ids)])
    apply(Text("not excluded", "không bị loại trừ"), pinned | ~excluded[:, None])
    if scenarios := job.request.scenarios:
        magnitudes, distances = pool.of_records("magnitude")[:, None], pool.of_records("distance_km")[:, None]
        inside = np.any([within(magnitudes, s.magnitude) & within(distances, s.distance_km) for s in scenarios], axis=0)
        apply(Text("in a scenario", "thuộc một kịch bản"), pinned | inside, np.isnan(magnitudes + distances))
    apply(Text("sound, and no copy of another", "hợp lệ và không trùng bản ghi khác"), ~_unfit(job, "fault"))
    excused = np.isin(pool.record_ids, job.excused)[:, None]
    numbers = {name: each[horizontals] for name, each in pool.values.items() if job.forbidden}
    for key, label in SUITED_LABELS.items():
        if key in job.forbidden:
            apply(label, excused | (_suited(job, key, numbers, as_seeds) & ~_unfit(job, key)))
    for record_id, role in job.pins.items():
        line = np.searchsorted(pool.record_ids, record_id)
        alive[line] &= [role in (None, "H1"), role in (None, "H2")]
    lines, x_roles = np.nonzero(alive)
    return Candidates(lines, x_roles, tuple(stages))


def _requirements(job: Job, as_seeds: bool) -> Iterator[tuple[Text, Mask]]:
    """What no option waives."""
    pool, components = job.pool, job.request.components
    horizontals = pool.rows[:, :2]
    present = (pool.rows >= 0) & (pool.values["pga_g"][pool.rows] > 0)
    yield (
        (
            Text("with a horizontal component", "có thành phần nằm ngang"),
            Text("with two horizontal components", "có hai thành phần nằm ngang"),
            Text("with all three components", "có đủ ba thành phần"),
        )[components - 1],
        present[:, :2] & (present[:, 2:] | (components < 3)),
    )
    yield Text("not rejected or withdrawn", "không bị loại hay thu hồi"), pool.values["selectable"][horizontals] == 1
    yield Text("corrected or processed", "đã được hiệu chỉnh, xử lý"), pool.values["corrected"][horizontals] == 1
    yield (
        Text("from the ground, not from a structure", "ghi trên nền đất, không phải trên kết cấu"),
        pool.values["on_structure"][horizontals] != 1,
    )
    longest = job.longest_period_s
    yield (
        text("lasting {period:.4g} s or more", "dài từ {period:.4g} s trở lên", period=longest),
        pool.values["length_s"][horizontals] >= longest,
    )
    if not as_seeds:
        yield (
            text("usable to {period:.4g} s", "sử dụng được đến {period:.4g} s", period=longest),
            ~(pool.values["usable_period_s"][horizontals] < longest * _ROUNDING),
        )


def _unfit(job: Job, key: str) -> Mask:
    found = [record_id for record_id, cause in job.memory.unfit.items() if cause == key]
    return np.isin(job.pool.record_ids, found)[:, None]


def _suited(job: Job, key: str, values: dict[str, Floats], as_seeds: bool) -> Mask:
    """The review's test, as far as the stored numbers tell. What is unknown draws no caution."""
    suitability = Suitability.of(job.hazard, job.request)
    magnitudes, distances, grounds = values["magnitude"], values["distance_km"], values["ground"]
    if key in ("magnitude", "distance"):
        own = magnitudes if key == "magnitude" else distances
        ranges = [each.magnitude if key == "magnitude" else each.distance_km for each in suitability.windows]
        return np.asarray(np.isnan(own) | np.any([within(own, each or (None, None)) for each in ranges], axis=0))
    if key == "ground":
        return np.isnan(grounds) | np.isin(grounds, [GROUND_TYPES.index(each) for each in suitability.grounds])
    if key == "pulse":
        return np.asarray(suitability.allows_pulse | (values["pulse_like"] != 1))
    if key == "quality":
        doubted = (values["flagged"] == 1) | ((values["out_of_step"] == 1) & (job.request.components > 1))
        doubted |= (values["unreviewed"] == 1) & (values["recorded"] == 1)
        return np.asarray(~doubted & ~np.isnan(values["usable_period_s"]))
    suited = np.full(magnitudes.shape, key != "scale" or job.suited_scale is not None)
    if key == "duration":
        # A matched record lasts about as long as its seed.
        facts = np.stack([magnitudes, distances, values["vs30_m_s"], values["t5_95_s"]], axis=-1)
        judged = ~np.isnan(facts).any(axis=-1) & (as_seeds | (values["recorded"] != 1))
        ratios = np.array([lasting / median_duration(*scenario) for *scenario, lasting in facts[judged].tolist()])
        suited[judged] = within(ratios, DURATION_RATIOS)
    return suited


def _require_of_pins(job: Job, label: Text, passing: Mask) -> None:
    failing = job.pool.record_ids[np.isin(job.pool.record_ids, list(job.pins)) & ~passing]
    if failing.size:
        raise InputError(
            "{name} cannot be pinned: a suite takes only records that are {label}.",
            "Không ghim được {name}: bộ giản đồ chỉ nhận bản ghi {label}.",
            name=job.records(failing[:1])[0].name,
            label=label,
        )
