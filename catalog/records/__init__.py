"""Finding and loading what is stored: records, their files and saved suites."""
