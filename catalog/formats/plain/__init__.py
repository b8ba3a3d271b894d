"""Columns of numbers, as people and analysis programs write them."""
