"""One module for each page, each with a `page()` that draws it."""
