"""One accelerogram: its measures, quality and processing, and whether another repeats it."""
