"""Accelerograms in the layouts of analysis programs."""
