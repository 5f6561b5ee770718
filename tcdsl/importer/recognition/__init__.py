"""Recognises the parts of a case in a table of cells."""
