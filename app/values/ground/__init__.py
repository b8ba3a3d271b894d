"""Boreholes, site response and tunnel linings: what is asked, and what comes of it."""
