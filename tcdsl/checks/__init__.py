"""The rules of `tcdsl check`, one family a file."""
