"""How the numbers of a table are written, so that each column has one number of decimals."""

import math

from app.values.structural.tables import Table


def column_formats(table: Table) -> list[str]:
    """A format for each column: two decimals for forces, none added to what was given, else about four digits."""
    formats = []
    for key, values in zip(table.columns, zip(*table.rows, strict=True), strict=True):
        numbers = [abs(value) for value in values if isinstance(value, float)]
        if key.endswith(("_kn", "_knm")):
            formats.append(".2f")
        elif all(value == round(value, 3) for value in numbers):
            formats.append("g")
        else:
            formats.append(f".{min(max(3 - math.floor(math.log10(max(numbers))), 0), 4 + (max(numbers) < 0.01))}f")
    return formats
