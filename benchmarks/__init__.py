"""Speed beside the peers, and validation runs too long for the tests. Run `python -m benchmarks`."""
