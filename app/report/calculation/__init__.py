"""The calculation report of a suite, a module for each section."""
