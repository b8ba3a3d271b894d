"""A report as blocks of content, and its rendering to Word and HTML."""
