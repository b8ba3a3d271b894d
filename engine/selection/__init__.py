"""Choosing records and their factors. Nothing here calls a suite compliant."""
