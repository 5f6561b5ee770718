"""Turns cases into files. `form.py` decides what a form holds; the others only draw it."""
