"""A suite, its review and its files."""
