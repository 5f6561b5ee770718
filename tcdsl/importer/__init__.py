"""Turns test descriptions that were written elsewhere into `.tc` files."""
