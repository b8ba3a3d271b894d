"""Filling the catalog from open collections: what is worth downloading, and downloading it."""
