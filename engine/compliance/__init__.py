"""What a suite must meet, and the verdict on it."""
