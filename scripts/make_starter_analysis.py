"""Work out the starter records' spectra, measures and flags. Run it when they, or `analyse`, have changed.

uv run python scripts/make_starter_analysis.py
"""

from catalog.intake.analysis import analyse
from catalog.intake.starter_analysis import FILE, write_starter_analysis
from catalog.records.starter import starter_records
from catalog.resources import shipped

if __name__ == "__main__":
    write_starter_analysis(shipped("data") / FILE, map(analyse, starter_records()))
