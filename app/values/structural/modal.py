"""A modal pushover analysis: the building, and its demands under a suite."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from app.values.structural.tables import MM_PER_M, Table, Value, known, listed
from engine.motion import Floats
from engine.structural.modal import Demands, Mode, ModeResponse, combined
from engine.structural.statistics import DesignRule, design_rule, design_values
from engine.text import Text, text
from engine.units import G

METHODS = {"modal": Text("Modal", "Nhiều dạng"), "first_mode": Text("First mode", "Dạng 1")}
RULES: dict[DesignRule, Text] = {
    "mean": Text("the mean of seven or more analyses", "giá trị trung bình của từ bảy phân tích trở lên"),
    "worst": Text("the most unfavourable of fewer than seven analyses", "giá trị bất lợi nhất của dưới bảy phân tích"),
}

_MODE_COLUMNS = {
    "mode": Text("Mode", "Dạng"),
    "period_s": Text("T (s)", "T (s)"),
    "roof_participation": Text("Γ·φ roof", "Γ·φ đỉnh"),
    "effective_mass_t": Text("M* (t)", "M* (t)"),
    "damping_percent": Text("ξ (%)", "ξ (%)"),
    "yield_shear_kN": Text("Vy (kN)", "Vy (kN)"),
    "yield_roof_mm": Text("uy (mm)", "uy (mm)"),
    "hardening_percent": Text("Hardening (%)", "Độ cứng sau chảy (%)"),
    "yield_strength_g": Text("Vy/M* (g)", "Vy/M* (g)"),
    "fitted_to_mm": Text("Fitted to (mm)", "Lý tưởng hóa đến (mm)"),
    "curve_end_mm": Text("Curve ends (mm)", "Cuối đường cong (mm)"),
}
_STOREY_QUANTITIES = {
    "floor_mm": Text("floor (mm)", "chuyển vị sàn (mm)"),
    "drift_mm": Text("drift (mm)", "chuyển vị lệch tầng (mm)"),
    "drift_percent": Text("drift (%)", "chuyển vị lệch tầng (%)"),
}


@dataclass(frozen=True, eq=False)
class Building:
    """Storey heights in m from the ground up, and the modes of one direction from the longest period down."""

    heights: Floats
    modes: tuple[Mode, ...]
    warnings: tuple[Text, ...] = ()


@dataclass(frozen=True, eq=False)
class PushoverResult:
    building: Building
    direction: str
    names: tuple[str, ...]
    responses: tuple[ModeResponse, ...]
    extrapolate: bool
    suite_compliant: bool
    warnings: tuple[Text, ...]

    @cached_property
    def demands(self) -> dict[str, Demands]:
        """By the keys of METHODS."""
        modes = [response.demands(self.extrapolate) for response in self.responses]
        return {"modal": combined(modes), "first_mode": combined(modes[:1])}

    @property
    def complete(self) -> bool:
        """False where a demand is not known: it lies beyond a curve's end, or the system collapses."""
        return bool(np.isfinite(self.demands["modal"].floors).all())

    @property
    def extrapolated(self) -> bool:
        return self.extrapolate and any(map(self.modes_beyond_curve, range(len(self.names))))

    def roofs(self, method: str) -> Floats:
        """Each record's target roof displacement in mm. It needs no floors, so it is given beyond a curve's end too."""
        used = self.responses if method == "modal" else self.responses[:1]
        return np.asarray(np.linalg.norm([response.roof for response in used], axis=0) * MM_PER_M)

    def profiles(self, method: str) -> dict[str, Floats]:
        """floor_mm, drift_mm and drift_percent, with one row a record and one column a storey."""
        found = self.demands[method]
        values = (found.floors * MM_PER_M, found.drifts * MM_PER_M, 100 * found.drifts / self.building.heights)
        return dict(zip(_STOREY_QUANTITIES, values, strict=True))

    def modes_beyond_curve(self, record: int) -> list[int]:
        return [each.mode.number for each in self.responses if each.roof[record] > each.mode.pushover.end]

    def summary(self) -> list[Table]:
        return [self._modes_table(), self._records_table(), self._design_table()]

    def tables(self) -> dict[str, Table]:
        profiles = [values for method in METHODS for values in self.profiles(method).values()]
        rows: Iterable[list[str | float]] = (
            [name, storey + 1, *(values[record, storey] for values in profiles)]
            for record, name in enumerate(self.names)
            for storey in range(self.building.heights.size)
        )
        columns = {"record": Text("Record", "Bản ghi"), **_storey_columns()}
        each_record = Table.of(Text("Each record", "Từng bản ghi"), columns, rows)
        names = ("mpa_modes", "mpa_roof", "mpa_design", "mpa_records")
        return dict(zip(names, [*self.summary(), each_record], strict=True))

    def document(self) -> dict[str, Any]:
        values = {method: {"roof_mm": self.roofs(method), **self.profiles(method)} for method in METHODS}

        def reduced(pick: Any) -> dict[str, Any]:
            return {
                method: {key: _plain(pick(rows)) for key, rows in quantities.items()}
                for method, quantities in values.items()
            }

        return {
            "direction": self.direction,
            "suite_compliant": self.suite_compliant,
            "complete": self.complete,
            "extrapolated": self.extrapolated,
            "warnings": [str(warning) for warning in self.warnings],
            "storey_heights_m": self.building.heights.tolist(),
            "modes": self._modes_table().entries(),
            "design_rule": design_rule(len(self.names)),
            "design_value": reduced(design_values),
            "mean": reduced(lambda rows: rows.mean(axis=0)),
            "largest": reduced(lambda rows: rows.max(axis=0)),
            "records": [
                {
                    "name": name,
                    "roof_by_mode_mm": listed(each.roof[index] * MM_PER_M for each in self.responses),
                    "modes_beyond_curve": self.modes_beyond_curve(index),
                    **reduced(lambda rows, index=index: rows[index]),
                }
                for index, name in enumerate(self.names)
            ],
        }

    def _modes_table(self) -> Table:
        def row(response: ModeResponse) -> tuple[float, ...]:
            mode, fit = response.mode, response.bilinear
            return (
                *(mode.number, response.period, mode.roof_participation, mode.effective_mass / 1e3, 100 * mode.damping),
                *(fit.yield_shear / 1e3, fit.yield_roof * MM_PER_M, 100 * fit.hardening),
                *(fit.yield_shear / mode.effective_mass / G, fit.end * MM_PER_M, mode.pushover.end * MM_PER_M),
            )

        title = Text("Bilinear idealisation of each mode", "Lý tưởng hóa song tuyến tính của từng dạng dao động")
        return Table.of(title, _MODE_COLUMNS, map(row, self.responses))

    def _records_table(self) -> Table:
        numbers = [response.mode.number for response in self.responses]
        columns = {
            "record": Text("Record", "Bản ghi"),
            **{f"mode_{number}_roof_mm": text("Mode {n}", "Dạng {n}", n=number) for number in numbers},
            "modal_roof_mm": Text("Modal (SRSS)", "Nhiều dạng (SRSS)"),
            "modes_beyond_curve": Text("Beyond the curve of mode", "Vượt đường cong của dạng"),
        }
        roofs = np.column_stack([*(response.roof * MM_PER_M for response in self.responses), self.roofs("modal")])
        beyond = [" ".join(map(str, self.modes_beyond_curve(index))) for index in range(len(self.names))]
        rows: list[tuple[Value, ...]] = [(name, *roofs[index], beyond[index]) for index, name in enumerate(self.names)]
        rows.append((Text("Design value", "Giá trị thiết kế"), *design_values(roofs), ""))
        title = text(
            "Target roof displacement in {direction} (mm)",
            "Chuyển vị đỉnh mục tiêu theo phương {direction} (mm)",
            direction=self.direction,
        )
        return Table.of(title, columns, rows)

    def _design_table(self) -> Table:
        profiles = [design_values(values) for method in METHODS for values in self.profiles(method).values()]
        rows = [(number, *values) for number, values in enumerate(zip(*profiles, strict=True), 1)]
        title = text(
            "Design values: {rule} (4.3.3.4.3)",
            "Giá trị thiết kế: {rule} (4.3.3.4.3)",
            rule=RULES[design_rule(len(self.names))],
        )
        return Table.of(title, _storey_columns(), rows[::-1])


def _storey_columns() -> dict[str, Text]:
    return {"storey": Text("Storey", "Tầng")} | {
        f"{method}_{key}": text("{name}: {label}", "{name}: {label}", name=name, label=label)
        for method, name in METHODS.items()
        for key, label in _STOREY_QUANTITIES.items()
    }


def _plain(values: Any) -> Any:
    return listed(values) if np.ndim(values) else known(float(values))
