"""Stochastic simulation: windowed noise with the Fourier amplitudes of an earthquake at a site."""
