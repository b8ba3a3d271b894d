"""A suite on the terminal."""

from typing import TYPE_CHECKING

from app.cli.common.console import cell, print_table, say, warn
from app.values.site.site import Hazard
from engine.site.target import CodeSpectrum
from engine.units import G

if TYPE_CHECKING:
    from app.values.suites.suite import Suite


def print_hazard(hazard: Hazard) -> None:
    target = hazard.horizontal
    if isinstance(target, CodeSpectrum):
        say(f"{hazard.standard}{', ' + hazard.district if hazard.district else ''}")
        other = f"; {hazard.other_source} gives {hazard.other_agr_g:g} g" if hazard.other_agr_g else ""
        say(f"agR {hazard.agr_g:g} g ({hazard.source}{other})")
        say(
            f"Importance {hazard.importance_factor:g}, ground {target.ground}, "
            f"Type {target.spectrum_type} spectrum, ag·S {target.pga / G:.4f} g"
        )
    else:
        say(f"{hazard.standard}, target from {hazard.source}, PGA {target.pga / G:.4f} g")
    for note in hazard.notes:
        say(note)


def print_suite(suite: "Suite") -> None:
    from app.report.wording import design_value_line
    from app.values.suites.review import headline

    print_hazard(suite.basis.hazard)
    say()
    _print_records(suite)
    _print_files(suite)
    if any(record.two_step for record in suite.records):
        say()
        print_table(
            ["Record", "Mean ratio", "Std. dev.", "Variation", "f1", "f2"],
            ([record.name, *vars(record.two_step).values()] for record in suite.records if record.two_step),
        )
    say()
    _print_rules(suite)
    say()
    for fault in suite.verdict.faults:
        say(f"Fault: {fault}")
    say(f"{headline(suite)}.")
    say(design_value_line(suite))
    _print_review(suite)
    for note in suite.notes:
        warn(note, "Note")


def print_warnings(suite: "Suite") -> None:
    """Beside JSON, on standard error."""
    from app.values.suites.review import review_of

    for finding in review_of(suite):
        if finding.noteworthy:
            warn(finding.advice, "Caution" if finding.caution else "Note")
    for note in suite.notes:
        warn(note, "Note")


def _print_review(suite: "Suite") -> None:
    from app.values.suites.review import review_of

    say("\nReview, by giatoc's own figures")
    review = review_of(suite)
    for finding in review:
        if finding.noteworthy:
            say(f"  {'Caution' if finding.caution else 'Note'} ({finding.key}): {finding.advice}")
    for title, reviewed in (("Not reviewed, or only in part, as facts are unknown", False), ("No caution", True)):
        if keys := [each.key for each in review if not each.noteworthy and each.reviewed == reviewed]:
            say(f"  {title}: {', '.join(keys)}.")


def _print_files(suite: "Suite") -> None:
    """How each checked file was read: a wrong unit or step shows here."""
    rows = [
        [
            number,
            series.direction,
            source.file,
            f"{source.unit} ({'--unit' if source.unit_from == 'option' else source.unit_from})",
            f"{series.motion.dt:g} ({'--dt' if source.step_from == 'option' else source.step_from})",
            f"{series.motion.duration:.2f}",
            f"{series.scale_factor:.6g} ({source.factor_from})" if source.factor_from else "none",
            f"{series.motion.pga / G:.4g}",
        ]
        for number, chosen in enumerate(suite.records, 1)
        for series in chosen.series
        if (source := series.source)
    ]
    if rows:
        say()
        print_table(["#", "Dir.", "File", "Unit (from)", "Step s (from)", "Length s", "Factor", "Peak g"], rows)


def _print_records(suite: "Suite") -> None:
    rows = []
    for number, chosen in enumerate(suite.records, 1):
        known, distance = chosen.record.metadata, chosen.record.metadata.distance
        vertical = [series.scale_factor for series in chosen.series[1:] if series.direction == "Z"]
        rows.append(
            {
                "#": number,
                "Record": chosen.name,
                "Origin": None if chosen.is_from_files and not known.origin else chosen.record.origin,
                "Event": known.event,
                "M": known.magnitude,
                "R km": distance and f"{distance[0]:.1f} {distance[1]}",
                "Vs30": known.vs30_m_s and round(known.vs30_m_s),
                "Uses": " ".join(f"{series.direction}={series.role}" for series in chosen.series),
                "Factor": cell(chosen.scale_factor, ".6g"),
                "Factor Z": cell(vertical[0], ".6g") if vertical else None,
                "PGA g": f"{chosen.series[0].motion.pga / G:.3f}",
                "Corr.": None if chosen.correlation is None else f"{chosen.correlation:+.2f}",
                "Scenario": chosen.scenario,
            }
        )
    headings = [heading for heading in rows[0] if any(row[heading] is not None for row in rows)]
    print_table(headings, ([row[heading] for heading in headings] for row in rows))


def _print_rules(suite: "Suite") -> None:
    print_table(
        ["Dir.", "Rule", "Clause", "Required", "Actual", "Margin", "Result"],
        (
            [
                rule.direction,
                str(rule.label) + (f" (at {rule.period_s:.3g} s)" if rule.period_s else ""),
                rule.clause,
                f"{'≥' if rule.is_minimum else '≤'} {rule.required:.4g} {rule.unit}".strip(),
                f"{rule.actual:.4g} {rule.unit}".strip(),
                f"{rule.margin * 100:+.2f} %",
                "pass" if rule.passed else "FAIL",
            ]
            for rule in suite.verdict.rules
        ),
    )
    say()
    for found in suite.verdict.fits:
        low, high = found.requirement.band
        say(
            f"{found.requirement.direction}, {low:.4g} to {high:.4g} s: mean/target {found.ratio.min():.3f} to "
            f"{found.ratio.max():.3f}; misfit δ {found.delta:.1%} for the mean, "
            f"{found.record_deltas.mean():.1%} for single records."
        )
