"""The record store and the file formats."""
