"""The options, parsing and printing that commands share."""
