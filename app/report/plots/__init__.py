"""The report's plots, as PNG. They show no text of the user's: names go in the captions."""
