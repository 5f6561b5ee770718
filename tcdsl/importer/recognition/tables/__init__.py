"""Recognises the cases and steps in documents that do not follow the ESC form."""
