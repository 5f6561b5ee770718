"""The cab form: one HTML file that is filled in offline, in a browser."""
