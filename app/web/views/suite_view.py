"""A suite on a page: the verdict with its review, then spectra, records and rules."""

from collections import Counter

import streamlit as st

from app.report.wording import design_value_line
from app.values.site.site import Hazard
from app.values.suites.naming import suite_title
from app.values.suites.review import cautions_of, headline, review_of
from app.values.suites.suite import Suite, SuiteRecord
from app.web.common import address, labels
from app.web.common.elements import Advice, Link, Tone, choice_table, chosen_row, note, notice, number, table
from app.web.common.fingerprint import fingerprint
from app.web.common.session import computed, tr
from app.web.views import charts
from app.workflows.suites.whole_spectra import whole_spectra
from engine.compliance.verdict import Rule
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
    cautions = [Advice(each.text, each.remedy) for each in cautions_of(suite)]
    summary = f"{_fit_line(suite)} {tr(design_value_line(suite))}"
    faults = [Advice(fault, None) for fault in suite.verdict.faults]
    faults += [Advice(_broken(rule), None) for rule in suite.verdict.rules if not rule.passed]
    lines: list[str | Advice] = [*cautions]
    if faults:
        lines = [tr("It fails because:", "Không đạt vì:"), *faults]
        lines += [tr("Cautions:", "Cảnh báo:"), *cautions] if cautions else []
    notice(verdict_tone(suite), hazard_line(suite.basis.hazard), summary, *lines, title=headline(suite))


def verdict_tone(suite: Suite) -> Tone:
    """Green is for a compliant suite with no caution."""
    return "bad" if not suite.compliant else "warning" if cautions_of(suite) else "good"


def suite_line(suite: Suite) -> None:
    """For the pages that analyse a suite, where a green banner would read as a verdict on the structure."""
    said = tr(
        "Accelerograms used: {title}. {verdict}.",
        "Bộ giản đồ được dùng: {title}. {verdict}.",
        title=suite_title(suite),
        verdict=headline(suite),
    )
    lines: list[str | Advice] = [said, *(Advice(each.text, None) for each in cautions_of(suite))]
    if suite.compliant:
        note(*lines)
    else:
        notice("bad", *lines)


def chosen_record(suite: Suite, key: str) -> int | None:
    """The place, from 0, of the record that is chosen in the table. Call it once in a run, before `show_records`."""
    chosen = chosen_row(f"chosen_{key}")
    return next((place for place in range(len(suite.records)) if _row_name(suite, place) == chosen), None)


def show_suite(suite: Suite, key: str) -> None:
    """All that follows the verdict."""
    chosen = chosen_record(suite, key)
    show_records(suite, key, chosen)
    if chosen is not None:
        show_histories(suite.records[chosen], key)
    show_details(suite, key)


def show_records(suite: Suite, key: str, chosen: int | None) -> None:
    names = [record.name for record in suite.records]
    spectra = computed(f"{key}_whole", fingerprint(suite), lambda: whole_spectra(suite))
    for whole, column in zip(spectra, st.columns(len(spectra) or 1), strict=False):
        with column:
            charts.show(charts.suite_spectra(whole, names, chosen), f"{key}_spectra_{whole.requirement.direction}", 270)
    rows = [{"#": place} | _record_row(suite, record) for place, record in enumerate(suite.records, 1)]
    headings = [heading for heading in rows[0] if any(row[heading] not in (None, "–") for row in rows)]
    cells = {_row_name(suite, place): [row[heading] for heading in headings] for place, row in enumerate(rows)}
    choice_table(headings, cells, f"chosen_{key}")
    if chosen is None:
        note(
            tr("Click a record to see it, or to work on it.", "Bấm vào một bản ghi để xem hoặc thao tác với nó."),
            labels.DELTA_MEANING,
        )


def show_histories(chosen: SuiteRecord, key: str) -> None:
    motions = {f"{series.direction} = {series.role} {series.label}": series.motion for series in chosen.series}
    charts.show(charts.histories(motions, husid_too=False), f"{key}_histories", 330)
    if chosen.record.id is not None:
        words = tr("Open {name} in the catalog", "Mở {name} trong thư viện", name=chosen.name)
        note(Link(words, address.link("browse", {"record": str(chosen.record.id)})))


def show_details(suite: Suite, key: str) -> None:
    st.subheader(tr("The code's rules", "Các yêu cầu của tiêu chuẩn"))
    _rules(suite)
    for fit, column in zip(suite.verdict.fits, st.columns(len(suite.verdict.fits) or 1), strict=False):
        with column:
            ratio = charts.ratio_to_target(fit, suite.basis.acceptance.max_ratio)
            charts.show(ratio, f"{key}_ratio_{fit.requirement.direction}", 240)
    st.subheader(tr("The rest of the review", "Các nhận xét khác"))
    table(["", ""], ([each.label, each.text] for each in review_of(suite) if not each.caution))
    note(*(Advice(each, None) for each in dict.fromkeys([*suite.notes, *suite.basis.hazard.notes])))


def _row_name(suite: Suite, place: int) -> str:
    return f"{place + 1}.{suite.records[place].name}"


def _fit_line(suite: Suite) -> str:
    origins = Counter(record.record.origin for record in suite.records)
    kinds = {
        origin: tr("", "" if origin == "recorded" else "giản đồ ") + tr(labels.ORIGINS[origin]).lower()
        for origin in origins
    }
    counts = ", ".join(f"{count} {kinds[origin]}" for origin, count in origins.items())
    fits = (
        tr(
            "In {direction}, from {low:.3g} to {high:.3g} s, the mean is {lowest:.2f}–{highest:.2f} of the target "
            "(misfit δ = {delta:.1f} %).",
            "Phương {direction}, từ {low:.3g} đến {high:.3g} s, phổ trung bình bằng {lowest:.2f}–{highest:.2f} lần "
            "mục tiêu (độ lệch δ = {delta:.1f} %).",
            direction=fit.requirement.direction,
            low=fit.requirement.band[0],
            high=fit.requirement.band[1],
            lowest=float(fit.ratio.min()),
            highest=float(fit.ratio.max()),
            delta=100 * fit.delta,
        )
        for fit in suite.verdict.fits
    )
    return " ".join(fits if suite.kind == "checked" else [f"{counts}.", *fits])


def _broken(rule: Rule) -> str:
    limit = number(rule.required, before="≥ " if rule.is_minimum else "≤ ", after=f" {rule.unit}".rstrip())
    actual = number(rule.actual, after=f" {rule.unit}".rstrip())
    return f"{tr(rule.label)} ({rule.direction}): {actual}; {tr('required', 'yêu cầu')} {limit}."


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
        tr("Scale factor", "Hệ số tỷ lệ"): number(chosen.scale_factor, ".4g"),
        tr("Factor Z", "Hệ số Z"): number(vertical, ".4g"),
        f"PGA {suite.basis.directions[0]} (g)": number(first.motion.pga / G, ".3f"),
        tr("Correlation", "Tương quan"): number(chosen.correlation, "+.2f"),
        "f1": number(chosen.two_step.f1 if chosen.two_step else None),
        "f2": number(chosen.two_step.f2 if chosen.two_step else None),
    }
