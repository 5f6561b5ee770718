"""The catalogue as a web site."""
