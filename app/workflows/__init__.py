"""Each use case once. The command line, the web pages and Python callers all come through here."""
