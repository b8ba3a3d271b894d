"""Matching and generating records."""
