"""Users' tables in CSV and xlsx, and the metadata in them."""
