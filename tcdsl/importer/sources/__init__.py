"""Word, PDF, Excel, CSV and text, each read into the same plain table of cells."""
