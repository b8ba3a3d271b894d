"""Suites side by side."""

from collections.abc import Sequence
from typing import Any

from app.values.suites.suite import Suite


def compare_suites(suites: Sequence[Suite]) -> dict[str, Any]:
    """For each suite its verdict and fits; and for each record its factor in each suite, or None.

    Misfits and ratios are fractions of the target, and `agr_g` is in g.
    """
    names = dict.fromkeys(record.name for suite in suites for record in suite.records)
    factors = [{record.name: record.scale_factor for record in suite.records} for suite in suites]
    return {
        "suites": [
            {
                "compliant": suite.compliant,
                "count": len(suite.records),
                "district": suite.basis.hazard.district,
                "agr_g": suite.basis.hazard.agr_g,
                "ground": suite.basis.hazard.site.ground,
                "fits": [fit.summary for fit in suite.verdict.fits],
            }
            for suite in suites
        ],
        "scale_factors": {name: [each.get(name) for each in factors] for name in names},
    }
