"""A request for a suite, and the command that repeats it."""
