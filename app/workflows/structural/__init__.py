"""What a suite does to a structure: inelastic spectra, modal pushover analysis, and design values of responses."""
