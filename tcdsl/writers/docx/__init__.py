"""Word documents, written as WordprocessingML: ten times as fast as through an object API."""
