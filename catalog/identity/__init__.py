"""Telling the same earthquake, the same station and the same motion."""
