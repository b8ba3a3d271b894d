"""The command line: options in, one workflow call, tables out."""
