"""The README.txt that goes with each export."""
