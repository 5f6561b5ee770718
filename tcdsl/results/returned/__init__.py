"""Reads what comes back from the field: filled forms and JUnit XML."""
