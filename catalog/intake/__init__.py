"""Analysing and storing new records, and bundles between catalogs."""
