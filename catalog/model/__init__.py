"""Records and what is said of them, as values with no database."""
