"""Reads what comes back from the field, and documents written elsewhere."""
