"""The statistics of one peak response over a suite."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from app.values.structural.modal import RULES
from app.values.structural.tables import Table
from engine.motion import Floats
from engine.structural.statistics import Regression, design_rule
from engine.text import Text, text

_INFLUENCE_COLUMNS = {
    "measure": Text("Measure", "Tham số"),
    "correlation": Text("Correlation r", "Hệ số tương quan r"),
    "beta": Text("Standardised β", "Hệ số chuẩn hóa β"),
    "share": Text("Share of Σ|β|", "Tỷ phần trong Σ|β|"),
    "p_value": Text("p-value", "Giá trị p"),
    "vif": Text("VIF", "VIF"),
}


@dataclass(frozen=True, eq=False)
class ResponseResult:
    """Values are in the unit of the sheet's column, `response`. `suite_compliant` is None where no suite was given.

    The most unfavourable value is the largest in magnitude, or the smallest where `lower_is_worse`.
    """

    response: str
    names: tuple[str, ...]
    values: Floats
    regression: Regression
    lower_is_worse: bool = False
    direction: str | None = None
    suite_compliant: bool | None = None
    warnings: tuple[Text, ...] = ()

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
        return self.mean if design_rule(self.values.size) == "mean" else float(self.values[self.worst_row])

    def summary(self) -> list[Table]:
        return list(self.tables().values())

    def tables(self) -> dict[str, Table]:
        low, high = self.two_sigma_range
        rule, worst = RULES[design_rule(self.values.size)], self.names[self.worst_row]
        rows = [
            (Text("Analyses", "Số phân tích"), self.values.size),
            (Text("Mean", "Trung bình"), self.mean),
            (Text("Standard deviation σ", "Độ lệch chuẩn σ"), self.std),
            (Text("Mean − 2σ", "Trung bình − 2σ"), low),
            (Text("Mean + 2σ", "Trung bình + 2σ"), high),
            (text("Most unfavourable ({name})", "Bất lợi nhất ({name})", name=worst), self.values[self.worst_row]),
            (text("Design value: {rule}", "Giá trị thiết kế: {rule}", rule=rule), self.design_value),
        ]
        columns = {"statistic": Text("Statistic", "Đại lượng"), "value": Text(self.response, self.response)}
        tables = {"results_statistics": Table.of(Text("Response over the suite", "Phản ứng trên cả bộ"), columns, rows)}
        if influences := [list(asdict(each).values()) for each in self.regression.influences]:
            tables["results_ranking"] = Table.of(self.ranking_title, _INFLUENCE_COLUMNS, influences)
        return tables

    @property
    def ranking_title(self) -> Text:
        if self.regression.r_squared is None:
            return Text("Measures, each taken alone", "Các tham số, xét riêng từng tham số")
        return text(
            "Standardised regression: R² = {plain:.3f}, adjusted {adjusted:.3f}",
            "Hồi quy chuẩn hóa: R² = {plain:.3f}, hiệu chỉnh {adjusted:.3f}",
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
            "design_rule": design_rule(self.values.size),
            "r_squared": self.regression.r_squared,
            "adjusted_r_squared": self.regression.adjusted_r_squared,
            "ranking": [asdict(each) for each in self.regression.influences],
            "direction": self.direction,
            "suite_compliant": self.suite_compliant,
            "warnings": [str(warning) for warning in self.warnings],
        }
