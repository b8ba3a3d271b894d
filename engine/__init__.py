"""Numerical methods on plain arrays, in SI units. No database, no printing."""
