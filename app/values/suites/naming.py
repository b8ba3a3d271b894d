"""What to call a suite that nobody has named."""

import hashlib

from app.values.suites.suite import Suite
from app.values.suites.suite_files import safe_name
from engine.text import Text, join_texts, text


def suite_title(suite: Suite) -> Text:
    """Such as "Quận 1, ground D, T1 = 3 s, 7 × XY"."""
    hazard, structure = suite.basis.hazard, suite.basis.structure
    parts = [text("{place}", "{place}", place=_place(suite))]
    if hazard.site.ground:
        parts.append(text("ground {ground}", "nền {ground}", ground=hazard.site.ground))
    if structure.t1_s:
        parts.append(text("T1 = {t1} s", "T1 = {t1} s", t1=structure.t1_s))
    size = f"{len(suite.records)} × {''.join(suite.basis.directions)}"
    return join_texts([*parts, Text(size, size)], ", ")


def suite_file_stem(suite: Suite, name: str = "") -> str:
    """Such as "Quan_1_2025_D_T3s_7XY_4f09c2". The last part differs wherever the samples or the basis do."""
    hazard, structure = suite.basis.hazard, suite.basis.structure
    periods = structure.band_s or [each for each in (structure.t1_s, structure.t1_y_s) if each]
    samples = [series.motion.checksum() for record in suite.records for series in record.series]
    parts = (
        safe_name(name) if name else "",
        safe_name(_place(suite).replace(".", "p"), 32),
        str(hazard.site.edition),
        hazard.site.ground or "",
        f"I{hazard.importance_factor:g}" if hazard.importance_factor != 1 else "",
        f"T{'-'.join(f'{period:g}' for period in periods)}s",
        f"{len(suite.records)}{''.join(suite.basis.directions)}",
        hashlib.sha256(ascii((samples, suite.basis.criteria)).encode()).hexdigest()[:6],
    )
    return "_".join(filter(None, parts))


def _place(suite: Suite) -> str:
    hazard = suite.basis.hazard
    if hazard.site.target:
        return hazard.site.target.source
    return hazard.district.split(",")[0] if hazard.district else f"agR {hazard.agr_g:g} g"
