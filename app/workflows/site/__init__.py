"""From an address or a site study to target spectra and sources."""
