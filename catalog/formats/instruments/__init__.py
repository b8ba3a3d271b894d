"""Seismologists' binary formats, read through ObsPy."""
