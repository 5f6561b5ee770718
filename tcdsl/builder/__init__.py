"""Checks a catalogue and writes its outputs: what is stale, by several workers, each file whole."""
