"""The frozen values that travel between front ends, workflows and reports."""
