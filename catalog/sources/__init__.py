"""Open collections of recordings, and the flatfiles that describe them."""
