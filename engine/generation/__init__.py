"""Artificial accelerograms: by Fourier phase differences, and by the wavelet packets of Yamamoto and Baker."""
