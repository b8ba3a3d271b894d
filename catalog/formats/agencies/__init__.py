"""The text formats of strong-motion agencies, one module each."""
