"""The shipped tables of places and coefficients."""
