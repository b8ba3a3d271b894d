"""Checking, comparing, saving and delivering suites."""
