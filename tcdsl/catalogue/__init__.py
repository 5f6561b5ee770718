"""Finds and loads the files of a catalogue."""
