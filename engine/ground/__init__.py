"""The soil under a site."""
