"""What a motion does to a structure: yielding oscillators, modal pushover analysis and statistics of responses."""
