"""The DuckDB file: its tables, schema, change log and backups."""
