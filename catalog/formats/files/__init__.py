"""Folders and archives as lists of files."""
