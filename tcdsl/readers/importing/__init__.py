"""Recognises the form in a table of cells, and writes it as `.tc`."""
