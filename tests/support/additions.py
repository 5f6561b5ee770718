"""Additions in full. Comparing them directly would pass over `place` and `was`."""


def row_of(addition):
    return addition.kind, addition.text, addition.step, addition.place, addition.was
