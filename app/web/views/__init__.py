"""Records and suites as several pages show them."""
