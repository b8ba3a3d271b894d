"""Use cases, and the command line, web pages and reports over them."""
