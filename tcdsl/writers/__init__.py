"""Turns cases into files. `form` and `reports` decide what is said; the others draw it."""
