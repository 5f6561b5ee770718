"""The folder that `report` writes and `verify` checks."""
