"""Word, PDF and text, each read into the same plain table of cells."""
