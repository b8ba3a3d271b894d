"""Editing, merging, undoing and verifying what is stored."""
