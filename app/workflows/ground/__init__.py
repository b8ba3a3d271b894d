"""From a borehole to what the ground does."""
