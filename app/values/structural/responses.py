"""The statistics of one peak response over a suite."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from app.values.structural.modal import RULES
from app.values.structural.tables import Table
from engine.motion import Floats
from engine.structural.statistics import DesignRule, Regression, design_rule
from engine.text import Text, text

_INFLUENCE_COLUMNS = {
    "measure": Text("Measure", "Tham số"),
    "correlation": Text("Correlation r", "Hệ số tương quan r"),
    "beta": Text("Standardised β", "Hệ số chuẩn hóa β"),
    "share": Text("Share of Σ|β|", "Tỷ phần trong Σ|β|"),
    "p_value": Text("p-value", "Giá trị p"),
    "vif": Text("VIF", "VIF"),
}
_PLACE_COLUMNS = {
    "place": Text("Place", "Vị trí"),
    "design_value": Text("Design value", "Giá trị thiết kế"),
    "mean": Text("Mean", "Trung bình"),
    "most_unfavourable": Text("Most unfavourable", "Bất lợi nhất"),
}
_INCOMPLETE = Text("the most unfavourable, as analyses are missing", "giá trị bất lợi nhất, vì còn thiếu phân tích")
_MOST_PLACES_SHOWN = 60


@dataclass(frozen=True, eq=False)
class PlacePeaks:
    """The peaks at several storeys, joints or members: one row an analysis, one column a place."""

    names: tuple[str, ...]
    peaks: Floats
    rule: DesignRule
    lower_is_worse: bool

    @property
    def design_values(self) -> Floats:
        return np.asarray(self.peaks.mean(axis=0)) if self.rule == "mean" else self._worst(self.peaks)

    @property
    def governing(self) -> int:
        """The place with the most unfavourable design value."""
        return int(np.argmax(self._severity(self.design_values)))

    @property
    def mean_of_worst(self) -> float:
        """The mean of each analysis's most unfavourable peak, wherever it is."""
        return float(self._worst(self.peaks.T).mean())

    def table(self, most: int | None = None) -> Table:
        """In the sheet's order; or of more than `most` places, those that are most unfavourable."""
        rows = list(zip(self.names, self.design_values, self.peaks.mean(axis=0), self._worst(self.peaks), strict=True))
        if most is None or len(rows) <= most:
            return Table.of(Text("Each place", "Từng vị trí"), _PLACE_COLUMNS, rows)
        title = text("The {n} most unfavourable of {all} places", "{n} trong {all} vị trí", n=most, all=len(rows))
        order = np.argsort(-self._severity(self.design_values), kind="stable")[:most]
        return Table.of(title, _PLACE_COLUMNS, (rows[index] for index in order))

    def _severity(self, values: Floats) -> Floats:
        return -values if self.lower_is_worse else np.abs(values)

    def _worst(self, values: Floats) -> Floats:
        return np.asarray(values[self._severity(values).argmax(axis=0), np.arange(values.shape[1])])


@dataclass(frozen=True, eq=False)
class ResponseResult:
    """Values are in the unit of the sheet's column, `response`. `suite_compliant` is None where no suite was given.

    The most unfavourable value is the largest in magnitude, or the smallest where `lower_is_worse`. It is not
    `complete` where a run failed or a record of the suite has none. Of several `places`, `values` are those of the
    one that governs.
    """

    response: str
    names: tuple[str, ...]
    values: Floats
    regression: Regression
    lower_is_worse: bool = False
    direction: str | None = None
    suite_compliant: bool | None = None
    warnings: tuple[Text, ...] = ()
    complete: bool = True
    places: PlacePeaks | None = None

    @property
    def rule(self) -> DesignRule:
        return design_rule(self.values.size, self.complete)

    @property
    def place(self) -> str | None:
        return self.places.names[self.places.governing] if self.places else None

    @property
    def mean(self) -> float:
        return float(self.values.mean())

    @property
    def std(self) -> float | None:
        """Of the sample, with n − 1."""
        return float(self.values.std(ddof=1)) if self.values.size > 1 else None

    @property
    def two_sigma_range(self) -> tuple[float, float] | tuple[None, None]:
        spread = self.std
        return (None, None) if spread is None else (self.mean - 2 * spread, self.mean + 2 * spread)

    @property
    def worst_row(self) -> int:
        return int(np.argmin(self.values) if self.lower_is_worse else np.argmax(np.abs(self.values)))

    @property
    def design_value(self) -> float:
        return self.mean if self.rule == "mean" else float(self.values[self.worst_row])

    def summary(self) -> list[Table]:
        shown = {"results_places": self.places.table(_MOST_PLACES_SHOWN)} if self.places else {}
        return list((self.tables() | shown).values())

    def tables(self) -> dict[str, Table]:
        low, high = self.two_sigma_range
        rule, worst = RULES[self.rule] if self.complete else _INCOMPLETE, self.names[self.worst_row]
        rows: list[tuple[Text, float | None]] = [
            (Text("Analyses", "Số phân tích"), self.values.size),
            (Text("Mean", "Trung bình"), self.mean),
            (Text("Standard deviation σ", "Độ lệch chuẩn σ"), self.std),
            (Text("Mean − 2σ", "Trung bình − 2σ"), low),
            (Text("Mean + 2σ", "Trung bình + 2σ"), high),
            (text("Most unfavourable ({name})", "Bất lợi nhất ({name})", name=worst), self.values[self.worst_row]),
            (text("Design value: {rule}", "Giá trị thiết kế: {rule}", rule=rule), self.design_value),
        ]
        columns = {"statistic": Text("Statistic", "Đại lượng"), "value": Text(self.response, self.response)}
        title = Text("Response over the suite", "Phản ứng trên cả bộ")
        if self.places:
            title = text(
                "{title}, where it governs: {place}",
                "{title}, tại vị trí khống chế: {place}",
                title=title,
                place=self.place,
            )
            anywhere = Text(
                "Mean of each analysis's peak at any place", "Trung bình cực trị của từng phân tích trên mọi vị trí"
            )
            rows.insert(-1, (anywhere, self.places.mean_of_worst))
        tables = {"results_statistics": Table.of(title, columns, rows)}
        if self.places:
            tables["results_places"] = self.places.table()
        if influences := [list(asdict(each).values()) for each in self.regression.influences]:
            tables["results_ranking"] = Table.of(self.ranking_title, _INFLUENCE_COLUMNS, influences)
        each = {"analysis": Text("Analysis", "Phân tích"), "value": columns["value"]}
        counted = zip(self.names, self.values.tolist(), strict=True)
        tables["results_analyses"] = Table.of(Text("The analyses counted", "Các phân tích được tính"), each, counted)
        return tables

    @property
    def ranking_title(self) -> Text:
        if self.regression.r_squared is None:
            return Text("Measures, each taken alone", "Các tham số, xét riêng từng tham số")
        return text(
            "Standardised regression: R² = {plain:.3f}, adjusted {adjusted:.3f}",
            "Hồi quy chuẩn hóa: R² = {plain:.3f}, R² điều chỉnh = {adjusted:.3f}",
            plain=self.regression.r_squared,
            adjusted=self.regression.adjusted_r_squared,
        )

    def document(self) -> dict[str, Any]:
        low, high = self.two_sigma_range
        return {
            "response": self.response,
            "count": self.values.size,
            "mean": self.mean,
            "std": self.std,
            "mean_minus_2_std": low,
            "mean_plus_2_std": high,
            "most_unfavourable": float(self.values[self.worst_row]),
            "most_unfavourable_record": self.names[self.worst_row],
            "design_value": self.design_value,
            "design_rule": self.rule,
            "r_squared": self.regression.r_squared,
            "adjusted_r_squared": self.regression.adjusted_r_squared,
            "ranking": [asdict(each) for each in self.regression.influences],
            "direction": self.direction,
            "suite_compliant": self.suite_compliant,
            "warnings": [str(warning) for warning in self.warnings],
            "complete": self.complete,
            "analyses": [
                {"name": name, "value": value} for name, value in zip(self.names, self.values.tolist(), strict=True)
            ],
            "place": self.place,
            "places": self.places.table().entries() if self.places else [],
            "mean_of_peaks_at_any_place": self.places.mean_of_worst if self.places else self.mean,
        }
