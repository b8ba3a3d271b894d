"""The site, the structure, and the design basis that they make."""
