"""Inelastic spectra of a suite or a record: the request and the result."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from app.values.structural.excitation import Excitation
from app.values.structural.modal import RULES
from app.values.structural.tables import MM_PER_M, Table, Value, listed
from engine.errors import InputError, require_one_of, require_within
from engine.motion import Floats
from engine.periods import LONGEST_PERIOD_S, log_periods
from engine.structural.inelastic import CONSTANTS, LARGEST_LEVEL, Constant, InelasticSpectrum
from engine.structural.oscillator import SHORTEST_PERIOD_S
from engine.structural.statistics import DesignRule, design_rule
from engine.text import Text, text
from engine.units import G

MOST_LEVELS = 8
MOST_PERIODS = 500
TABLE_PERIODS = (0.1, 0.2, 0.3, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0)

QUANTITIES = {
    "yield_strength_g": Text("Yield strength (g)", "Cường độ chảy dẻo (g)"),
    "displacement_mm": Text("Peak displacement (mm)", "Chuyển vị lớn nhất (mm)"),
    "ductility": Text("Ductility μ", "Độ dẻo μ"),
    "reduction": Text("Strength reduction R", "Hệ số giảm cường độ R"),
}
_SYMBOLS: dict[Constant, str] = {"ductility": "μ", "reduction": "R", "strength": "Fy/W"}


@dataclass(frozen=True)
class InelasticRequest:
    """Spectra of a bilinear oscillator, at constant ductility, strength reduction or strength.

    `levels` are ductilities, reductions R, or yield strengths in g. `hardening` and `damping` are fractions.

    Without `periods_s`, the spectra run from 0.05 to 4 s, or further where a suite's band does.
    """

    constant: Constant = "ductility"
    levels: tuple[float, ...] = (1.0, 2.0, 4.0)
    periods_s: tuple[float, ...] | None = None
    hardening: float = 0.0
    damping: float = 0.05
    direction: str | None = None

    def __post_init__(self) -> None:
        require_one_of("constant", self.constant, CONSTANTS)
        if not (0 < len(self.levels) <= MOST_LEVELS and len(self.periods_s or ()) <= MOST_PERIODS):
            raise InputError(
                "Give 1 to {levels} levels, and at most {periods} periods.",
                "Hãy nhập từ 1 đến {levels} mức, và không quá {periods} chu kỳ.",
                levels=MOST_LEVELS,
                periods=MOST_PERIODS,
            )
        bounds = (0.0001, 10.0, "g") if self.constant == "strength" else (1.0, LARGEST_LEVEL, "")
        for level in self.levels:
            require_within(f"--{self.constant}", level, *bounds)
        for period in self.periods_s or ():
            require_within("--periods", period, SHORTEST_PERIOD_S, LONGEST_PERIOD_S, "s")
        require_within("--hardening", 100 * self.hardening, -50, 100, "%")

    def periods(self, longest: float, including: list[float]) -> Floats:
        if self.periods_s:
            return np.unique(np.array(self.periods_s, dtype=np.float64))
        return log_periods((0.05, max(longest, TABLE_PERIODS[-1])), 25, [*TABLE_PERIODS, *including])

    def level_name(self, level: float) -> Text:
        return text("{symbol} = {level}", "{symbol} = {level}", symbol=_SYMBOLS[self.constant], level=float(level))


@dataclass(frozen=True, eq=False)
class DirectionSpectra:
    excitation: Excitation
    spectra: tuple[InelasticSpectrum, ...]

    def quantities(self) -> dict[str, Floats]:
        """By the keys of QUANTITIES, indexed by record, level and period. A collapse is infinite."""
        rows = [
            (each.strength / G, each.displacement * MM_PER_M, each.ductility, each.reduction) for each in self.spectra
        ]
        return dict(zip(QUANTITIES, np.array(rows).swapaxes(0, 1), strict=True))

    def means(self) -> dict[str, Floats]:
        return {key: values.mean(axis=0) for key, values in self.quantities().items()}

    @property
    def rule(self) -> DesignRule:
        return design_rule(len(self.spectra))

    def design_values(self) -> dict[str, Floats]:
        """The means; or of fewer than seven records, the most unfavourable, which for R is the smallest."""
        if self.rule == "mean":
            return self.means()
        return {
            key: values.min(axis=0) if key == "reduction" else values.max(axis=0)
            for key, values in self.quantities().items()
        }


@dataclass(frozen=True, eq=False)
class InelasticResult:
    """`suite_compliant` is None for a single record. `key_periods` are those worth a line in a short table."""

    request: InelasticRequest
    periods: Floats
    key_periods: tuple[float, ...]
    directions: tuple[DirectionSpectra, ...]
    suite_compliant: bool | None
    warnings: tuple[Text, ...]

    def summary(self) -> list[Table]:
        """The means at the key periods, and the design values where they are not the means."""
        return [
            replace(table, rows=tuple(row for row in table.rows if row[2] in self.key_periods))
            for table in self._suite_tables().values()
        ]

    def tables(self) -> dict[str, Table]:
        by_record = (
            (name, *row)
            for found in self.directions
            for name, *values in zip(found.excitation.names, *found.quantities().values(), strict=True)
            for row in self._rows(found.excitation.label, values)
        )
        columns = {"record": Text("Record", "Bản ghi"), **self._columns()}
        return {
            **self._suite_tables(),
            "inelastic_records": Table.of(Text("Each record", "Từng bản ghi"), columns, by_record),
        }

    def document(self) -> dict[str, Any]:
        def by_level(values: dict[str, Floats]) -> dict[str, Any]:
            return {key: [listed(row) for row in rows] for key, rows in values.items()}

        def records(found: DirectionSpectra) -> Iterator[dict[str, Any]]:
            quantities = found.quantities()
            for index, name in enumerate(found.excitation.names):
                yield {"name": name, **by_level({key: values[index] for key, values in quantities.items()})}

        return {
            "constant": self.request.constant,
            "levels": list(self.request.levels),
            "hardening_percent": round(100 * self.request.hardening, 9),
            "damping_percent": round(100 * self.request.damping, 9),
            "periods_s": self.periods.tolist(),
            "suite_compliant": self.suite_compliant,
            "warnings": [str(warning) for warning in self.warnings],
            "directions": [
                {
                    "direction": found.excitation.label,
                    "mean": by_level(found.means()),
                    "records": list(records(found)),
                    "design_rule": found.rule,
                    "design_value": by_level(found.design_values()),
                }
                for found in self.directions
            ],
        }

    def _suite_tables(self) -> dict[str, Table]:
        tables = {"inelastic_mean": Table.of(self._title(), self._columns(), self._mean_rows())}
        if self.suite_compliant is not None and any(found.rule == "worst" for found in self.directions):
            rows = (
                row
                for found in self.directions
                for row in self._rows(found.excitation.label, list(found.design_values().values()))
            )
            title = text(
                "Design values: {rule} (4.3.3.4.3)", "Giá trị thiết kế: {rule} (4.3.3.4.3)", rule=RULES["worst"]
            )
            tables["inelastic_design"] = Table.of(title, self._columns(), rows)
        return tables

    def _title(self) -> Text:
        return text(
            "{what}, with {hardening:.4g} % hardening and {damping:.4g} % damping",
            "{what}, với độ cứng sau chảy {hardening:.4g} % và tỷ số cản {damping:.4g} %",
            what=Text("Inelastic spectra", "Phổ phi đàn hồi")
            if self.suite_compliant is None
            else Text("Mean inelastic spectra", "Phổ phi đàn hồi trung bình"),
            hardening=100 * self.request.hardening,
            damping=100 * self.request.damping,
        )

    def _columns(self) -> dict[str, Text]:
        return {
            "direction": Text("Direction", "Phương"),
            "level": text("Given {symbol}", "{symbol} cho trước", symbol=_SYMBOLS[self.request.constant]),
            "period_s": Text("Period (s)", "Chu kỳ (s)"),
            **QUANTITIES,
        }

    def _mean_rows(self) -> Iterator[tuple[Value, ...]]:
        for found in self.directions:
            yield from self._rows(found.excitation.label, list(found.means().values()))

    def _rows(self, label: str, quantities: list[Floats]) -> Iterator[tuple[Value, ...]]:
        for row, level in enumerate(self.request.levels):
            for column, period in enumerate(self.periods):
                yield label, level, period, *(values[row, column] for values in quantities)
