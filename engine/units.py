"""Units of acceleration. Inside the program everything is in m/s²."""

from engine.errors import require_one_of

G = 9.80665
CM_PER_M = 100.0

ACCELERATION_UNITS = {"g": G, "m/s2": 1.0, "cm/s2": 0.01, "gal": 0.01, "mm/s2": 0.001}


def unit_in_si(unit: str) -> float:
    """How many m/s² one `unit` is."""
    name = unit.strip().lower().replace("²", "2").replace("^", "")
    require_one_of("--unit", name, tuple(ACCELERATION_UNITS))
    return ACCELERATION_UNITS[name]
