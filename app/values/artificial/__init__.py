"""Requests for artificial records, and what comes of them."""
