"""What a site is designed for: target spectra and earthquake sources."""
