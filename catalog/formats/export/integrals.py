"""Ground velocity and displacement, for models that are driven by them."""

from collections.abc import Sequence

from catalog.formats.export.layout import TIME, VALUE, Trace, for_windows, rows, with_times
from engine.units import unit_in_si


def integral_files(traces: Sequence[Trace], unit: str | None) -> dict[str, bytes]:
    """Trapezoidal integrals from rest, with no correction, in the length of `unit`; in metres where it has none."""
    length = unit.removesuffix("/s2") if unit and unit != "g" else "m"
    files = {}
    for trace in traces:
        motion = trace.motion
        for quantity, label, values in (
            ("velocity", f"{length}/s", motion.velocity()),
            ("displacement", length, motion.displacement()),
        ):
            points = rows(with_times(motion, values / unit_in_si(f"{length}/s2")), f"{TIME}\t{VALUE}")
            heading = trace.with_remark(f"time (s)\t{quantity} ({label})")
            files[f"{trace.name}_{quantity}.txt"] = for_windows(f"{heading}\n{points}")
    return files
