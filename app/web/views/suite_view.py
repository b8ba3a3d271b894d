"""A suite on a page: the verdict and margins, then spectra and records."""

import streamlit as st

from app.report.wording import design_value_line, verdict_line
from app.values.site.site import Hazard
from app.values.suites.review import warnings_of
from app.values.suites.suite import Suite, SuiteRecord
from app.web.common import labels
from app.web.common.elements import notice, number, table
from app.web.common.session import tr
from app.web.views import charts
from engine.site.target import CodeSpectrum
from engine.text import Text
from engine.units import G


def hazard_line(hazard: Hazard) -> str:
    target = hazard.horizontal
    if not isinstance(target, CodeSpectrum):
        return tr(
            "Target from {source}; PGA {pga:.4g} g.",
            "Phổ mục tiêu từ {source}; PGA {pga:.4g} g.",
            source=hazard.source,
            pga=target.pga / G,
        )
    other = f"; {tr(hazard.other_source)}: {number(hazard.other_agr_g)} g" if hazard.other_source else ""
    return tr(
        "{place}agR = {agr} g ({source}{other}); γI = {importance}; ground {ground}; Type {type}; ag·S = {pga:.4f} g.",
        "{place}agR = {agr} g ({source}{other}); γI = {importance}; nền {ground}; phổ loại {type}; ag·S = {pga:.4f} g.",
        place=f"{hazard.district}: " if hazard.district else "",
        agr=hazard.agr_g,
        source=hazard.source,
        other=other,
        importance=hazard.importance_factor,
        ground=target.ground,
        type=target.spectrum_type,
        pga=target.pga / G,
    )


def show_verdict(suite: Suite) -> None:
    summary = f"{hazard_line(suite.basis.hazard)} {tr(design_value_line(suite))}"
    if artificial := sum(chosen.record.is_artificial for chosen in suite.records):
        summary += " " + tr(
            "Artificial records: {count} of {total}.",
            "Giản đồ nhân tạo: {count} trên {total}.",
            count=artificial,
            total=len(suite.records),
        )
    notice("good" if suite.compliant else "bad", *suite.verdict.faults, summary, title=verdict_line(suite))


def show_suite(suite: Suite, key: str) -> None:
    """All that follows the verdict."""
    _rules(suite)
    _spectra(suite, key)
    _records(suite)
    if warnings := [*warnings_of(suite), *suite.basis.hazard.notes]:
        notice("warning", *warnings)


def _rules(suite: Suite) -> None:
    rules = suite.verdict.rules
    table(
        [
            *(Text("Direction", "Phương"), Text("Rule", "Yêu cầu"), Text("Clause", "Điều")),
            *(Text("Required", "Giới hạn"), Text("Actual", "Thực tế"), Text("Margin", "Dự trữ")),
            Text("Result", "Kết quả"),
        ],
        (
            [
                rule.direction,
                tr(rule.label) + (f" (T = {number(rule.period_s, '.3g')} s)" if rule.period_s else ""),
                rule.clause,
                number(rule.required, before="≥ " if rule.is_minimum else "≤ ", after=f" {rule.unit}"),
                number(rule.actual, after=f" {rule.unit}"),
                number(100 * rule.margin, "+.2f", after=" %"),
                Text("Pass", "Đạt") if rule.passed else Text("FAIL", "KHÔNG ĐẠT"),
            ]
            for rule in rules
        ),
        marked=(index for index, rule in enumerate(rules) if not rule.passed),
    )


def _spectra(suite: Suite, key: str) -> None:
    for fit in suite.verdict.fits:
        direction, (low, high) = fit.requirement.direction, fit.requirement.band
        st.markdown(
            tr(
                "**Direction {direction}**, {low:.4g} to {high:.4g} s: the mean is {lowest:.2f} to {highest:.2f} "
                "of the target, with a misfit δ of {delta:.1f} %.",
                "**Phương {direction}**, từ {low:.4g} đến {high:.4g} s: phổ trung bình bằng {lowest:.2f} đến "
                "{highest:.2f} lần phổ mục tiêu, độ lệch δ = {delta:.1f} %.",
                direction=direction,
                low=low,
                high=high,
                lowest=float(fit.ratio.min()),
                highest=float(fit.ratio.max()),
                delta=100 * fit.delta,
            )
        )
        left, right = st.columns([3, 2])
        with left:
            charts.show(charts.suite_spectra(fit), f"{key}_spectra_{direction}", 300)
        with right:
            ratio = charts.ratio_to_target(fit, suite.basis.acceptance.max_ratio)
            charts.show(ratio, f"{key}_ratio_{direction}", 300)


def _records(suite: Suite) -> None:
    rows = [{"#": place} | _record_row(suite, record) for place, record in enumerate(suite.records, 1)]
    headings = [heading for heading in rows[0] if any(row[heading] not in (None, "–") for row in rows)]
    table(headings, ([row[heading] for heading in headings] for row in rows))


def _record_row(suite: Suite, chosen: SuiteRecord) -> dict[str, object]:
    known, first = chosen.record.metadata, chosen.series[0]
    vertical = next((series.scale_factor for series in chosen.series[1:] if series.direction == "Z"), None)
    return {
        tr("Record", "Bản ghi"): chosen.name,
        labels.label("--origin"): None if suite.kind == "checked" else labels.ORIGINS[chosen.record.origin],
        tr("Earthquake", "Động đất"): known.event,
        "M": number(known.magnitude, ".1f"),
        "R (km)": number(known.distance and known.distance[0], ".1f"),
        "Vs30 (m/s)": number(known.vs30_m_s, ".0f"),
        tr("Uses", "Sử dụng"): " ".join(f"{series.direction}={series.role}" for series in chosen.series),
        tr("Factor", "Hệ số"): number(chosen.scale_factor, ".6g"),
        tr("Factor Z", "Hệ số Z"): number(vertical, ".6g"),
        f"PGA {suite.basis.directions[0]} (g)": number(first.motion.pga / G, ".3f"),
        tr("Correlation", "Tương quan"): number(chosen.correlation, "+.2f"),
        "f1": number(chosen.two_step.f1 if chosen.two_step else None),
        "f2": number(chosen.two_step.f2 if chosen.two_step else None),
    }
